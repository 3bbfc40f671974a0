import type * as RDF from '@rdfjs/types'
import { Literal, NamedNode } from '../../../model/terms.js'
import { detach } from '../../../support/detach.js'
import type { TermSyntax } from '../terms/term-syntax.js'
import { type Share, type SharedPiece, SharedByteCache } from './shared-byte-cache.js'

/** What stands around a literal's text, with the quotes. */
interface Wrapping {
  readonly before: SharedPiece
  readonly after: SharedPiece
}

/** An object, not a Map: V8 finds a name sooner, and keeps no longer string that it was cut from. */
type ByName<Value> = Record<string, Value | undefined>

class Tables {
  readonly iris = Object.create(null) as ByName<SharedPiece>
  readonly languages = Object.create(null) as ByName<Wrapping>
  readonly datatypes = Object.create(null) as ByName<Wrapping | string>
}

const newCache = (): SharedByteCache<Tables> => new SharedByteCache(() => new Tables())
const shared = newCache()

/**
 * The bytes of what recurs even in data that is new: predicates, classes, datatypes and languages.
 * The syntax checks and spells each once. Null leaves a term to the syntax.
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
    const spelling = this.#syntax.reusable(new NamedNode(iri))
    return (this.#tables.iris[iri] = this.#share.pieceOf(spelling, iri))
  }

  /** Where the text decides whether there are quotes, it gives the datatype. */
  wrappingOf(literal: RDF.Literal): Wrapping | string | null {
    const { language } = literal
    if (language && literal.direction) return null
    const table = language ? this.#tables.languages : this.#tables.datatypes
    const name = language || literal.datatype.value
    const known = table[name]
    if (typeof known === 'string' || (known && this.#syntax.adopts(known.after.prefixUse)))
      return known
    if (!this.#share.takes(name)) return null
    const mayOmitQuotes = !language && this.#syntax.mayOmitQuotes?.(name)
    return (table[name] = mayOmitQuotes ? detach(name) : this.#wrap(literal, name))
  }

  /** Spells a literal of the same kind with no text, and cuts that between its quotes. */
  #wrap(literal: RDF.Literal, name: string): Wrapping {
    // An error should name the app's literal, not the empty one.
    this.#syntax.object(literal)
    const empty = new Literal('', literal.datatype, literal.language)
    const { text, prefixUse } = this.#syntax.reusable(empty)
    const inside = text.indexOf('""') + 1
    return {
      before: this.#share.pieceOf({ text: text.slice(0, inside), prefixUse: undefined }),
      after: this.#share.pieceOf({ text: text.slice(inside), prefixUse }, name),
    }
  }
}
