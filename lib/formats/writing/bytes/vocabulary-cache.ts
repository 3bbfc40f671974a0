import { Literal, NamedNode } from '../../../model/terms.js'
import { RDF_LANG_STRING } from '../../../model/well-known.js'
import type { Spelling, TermSyntax } from '../terms/term-syntax.js'
import { type Share, type SharedPiece, SharedByteCache } from './shared-byte-cache.js'

/** What stands around a literal's text, with the quotes. */
export interface Wrapping {
  readonly before: SharedPiece
  readonly after: SharedPiece
}

/** An object, not a Map: V8 finds a name sooner, and keeps no longer string that it was cut from. */
type ByName<Value> = Record<string, Value | undefined>

class Tables {
  readonly iris = Object.create(null) as ByName<SharedPiece>
  readonly languages = Object.create(null) as ByName<Wrapping>
  readonly datatypes = Object.create(null) as ByName<Wrapping | null>
}

const newCache = (): SharedByteCache<Tables> => new SharedByteCache(() => new Tables())
const shared = newCache()

/**
 * The bytes of what recurs even in data that is new: predicates, classes, datatypes and languages.
 * The syntax checks and spells each once. A look-up gives null for what there is no room to keep.
 */
export class VocabularyCache {
  readonly #syntax: TermSyntax
  readonly #share: Share<Tables>
  readonly #tables: Tables

  /** A document whose prefixes may still change shares with no other. */
  constructor(syntax: TermSyntax, isShared: boolean) {
    this.#syntax = syntax
    this.#share = (isShared ? shared : newCache()).open(syntax.settings)
    this.#tables = this.#share.table
  }

  iri(iri: string): SharedPiece | null {
    const known = this.#tables.iris[iri]
    if (known !== undefined && this.#syntax.adopts(known.prefixUse)) return known
    if (!this.#share.takes(iri)) return null
    return (this.#tables.iris[iri] = this.#share.pieceOf(this.#syntax.reusable(new NamedNode(iri))))
  }

  tagged(language: string): Wrapping | null {
    const known = this.#tables.languages[language]
    if (known !== undefined) return known
    if (!this.#share.takes(language)) return null
    const empty = new Literal('', RDF_LANG_STRING, language)
    return (this.#tables.languages[language] = this.#wrapping(this.#syntax.reusable(empty)))
  }

  typed(datatype: string): Wrapping | null {
    const known = this.#tables.datatypes[datatype]
    if (known === null || (known && this.#syntax.adopts(known.after.prefixUse))) return known
    if (!this.#syntax.alwaysQuotes(datatype)) return (this.#tables.datatypes[datatype] = null)
    if (!this.#share.takes(datatype)) return null
    const empty = new Literal('', new NamedNode(datatype))
    return (this.#tables.datatypes[datatype] = this.#wrapping(this.#syntax.reusable(empty)))
  }

  #wrapping({ text, prefixUse }: Spelling): Wrapping {
    const inside = text.indexOf('""') + 1
    return {
      before: this.#share.pieceOf({ text: text.slice(0, inside), prefixUse: undefined }),
      after: this.#share.pieceOf({ text: text.slice(inside), prefixUse }),
    }
  }
}
