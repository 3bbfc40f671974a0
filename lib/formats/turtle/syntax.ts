import type * as RDF from '@rdfjs/types'
import type { Prefixes } from '../../model/dataset.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { NTriplesSyntax } from '../n-triples/syntax.js'
import { NAME_CHARACTERS, NAME_LETTERS } from '../../model/name-characters.js'
import { PrefixTable } from '../writing/terms/prefix-table.js'
import { canStandBare, hasShorthand } from '../writing/terms/shorthands.js'
import { quoteLongString, quoteString } from '../writing/terms/strings.js'
import type { Spelling } from '../writing/terms/term-syntax.js'
import type { WriteOptions } from '../writing/write-options.js'

const PREFIX = new RegExp(`^(?:[${NAME_LETTERS}](?:\\.?[${NAME_CHARACTERS}])*)?$`, 'u')
const ASCII_LOCAL_NAME = /^(?:\w[\w-]*)?$/
/** PN_LOCAL of Turtle §6.5 without backslash escapes, which read worse than a full IRI. */
const LOCAL_NAME = new RegExp(
  `^(?:[${NAME_LETTERS}_0-9]|%[0-9A-Fa-f]{2})(?:\\.?(?:[${NAME_CHARACTERS}]|%[0-9A-Fa-f]{2}))*$`,
  'u',
)
/** Nobody reads a longer name, and matching one could exhaust the stack of the regex engine. */
const MAX_LOCAL_NAME_LENGTH = 1024

function isLocalName(name: string): boolean {
  if (name.length > MAX_LOCAL_NAME_LENGTH) return false
  return ASCII_LOCAL_NAME.test(name) || LOCAL_NAME.test(name)
}

/** Terms with Turtle's abbreviations. */
export class TurtleSyntax extends NTriplesSyntax {
  override readonly prefixes: PrefixTable
  #isInTripleTerm = false
  #isWatchingPrefixes = false

  constructor(prefixes: Prefixes, options?: WriteOptions) {
    super(options)
    this.prefixes = new PrefixTable(prefixes, prefix => PREFIX.test(prefix))
  }

  override get settings(): string {
    return `${this.prefixes.givenText} ${super.settings}`
  }

  override reusable(term: RDF.Term): Spelling {
    this.prefixes.lastUse = undefined
    this.#isWatchingPrefixes = true
    const { text } = super.reusable(term)
    this.#isWatchingPrefixes = false
    return { text, prefixUse: this.prefixes.lastUse }
  }

  override mayOmitQuotes(datatype: string): boolean {
    return hasShorthand(datatype)
  }

  override shortened(iri: string): [prefix: string, name: string] | undefined {
    return this.prefixes.shorten(iri, isLocalName)
  }

  /** A cached datatype would hide the prefix that it relies on. */
  override iri(iri: string): string {
    return this.#isWatchingPrefixes ? this.spelledIri(iri) : super.iri(iri)
  }

  /** The `@prefix` lines for the prefixes first used since the last call. */
  takeDeclarations(): string {
    let lines = ''
    for (const [prefix, namespace] of this.prefixes.takeUndeclared()) {
      lines += `@prefix ${prefix}: <${namespace}> .\n`
    }
    return lines
  }

  override predicate(term: RDF.Term): string {
    return RDF_TYPE.equals(term) ? 'a' : super.predicate(term)
  }

  protected override spellIri(iri: string): string {
    const short = this.shortened(iri)
    return short ? `${short[0]}:${short[1]}` : `<${iri}>`
  }

  override quoted(text: string): string {
    return text.includes('\n') && !this.#isInTripleTerm ? quoteLongString(text) : quoteString(text)
  }

  /** The grammar allows a long string in a triple term, but Oxigraph does not read one there. */
  protected override spellTriple(triple: RDF.BaseQuad): string {
    this.#isInTripleTerm = true
    const text = super.spellTriple(triple)
    this.#isInTripleTerm = false
    return text
  }

  protected override spellTyped(text: string, datatype: string): string {
    return canStandBare(text, datatype) ? text : super.spellTyped(text, datatype)
  }
}
