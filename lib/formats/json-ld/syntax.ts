import type * as RDF from '@rdfjs/types'
import { RdfError } from '../../support/errors.js'
import { RDF_JSON } from '../../model/well-known.js'
import { quoteString } from '../writing/terms/strings.js'
import { describeTerm } from '../writing/terms/term-checks.js'
import { TermSyntax } from '../writing/terms/term-syntax.js'
import type { WriteOptions } from '../writing/write-options.js'
import { NATIVE_DATATYPES, nativeValueOf } from './native-values.js'

export function jsonLdCannotCarry({ object }: RDF.Quad): string | undefined {
  return object.termType === 'Quad' ? `it has no syntax for ${describeTerm(object)}` : undefined
}

/** Terms in expanded JSON-LD. */
export class JsonLdSyntax extends TermSyntax {
  override readonly iriMarks = '""'
  readonly #nativeTypes: boolean

  constructor(options: WriteOptions) {
    super(options)
    this.#nativeTypes = options.nativeTypes ?? false
  }

  override get settings(): string {
    return this.#nativeTypes ? `${super.settings} native` : super.settings
  }

  override mayOmitQuotes(datatype: string): boolean {
    return datatype === RDF_JSON.value || (this.#nativeTypes && NATIVE_DATATYPES.has(datatype))
  }

  protected spellIri(iri: string): string {
    return `"${iri}"`
  }

  protected spellBlankNode(label: string): string {
    return `"_:${label}"`
  }

  protected spellString(text: string): string {
    return `{"@value":${quoteString(text)}}`
  }

  protected spellTagged(text: string, language: string, direction: string): string {
    const directed = direction && `,"@direction":"${direction}"`
    return `{"@value":${quoteString(text)},"@language":"${language}"${directed}}`
  }

  protected spellTyped(text: string, datatype: string): string {
    const native = this.#nativeTypes ? nativeValueOf(text, datatype) : undefined
    if (native !== undefined) return `{"@value":${native}}`
    if (datatype === RDF_JSON.value && isCanonicalJson(text)) {
      return `{"@value":${text},"@type":"@json"}`
    }
    return `{"@value":${quoteString(text)},"@type":${this.iri(datatype)}}`
  }

  protected spellTriple(triple: RDF.BaseQuad): never {
    throw new RdfError('CANNOT_CARRY', `JSON-LD has no syntax for ${describeTerm(triple)}`)
  }
}

/** Deeper JSON stays a string, so that it cannot push the document past a reader's limit. */
const MAX_JSON_DEPTH = 32

/** Readers turn `@json` into RFC 8785 text, so only such text comes back as it went in. */
function isCanonicalJson(text: string): boolean {
  try {
    const value: unknown = JSON.parse(text)
    return JSON.stringify(value) === text && hasSortedKeys(value, MAX_JSON_DEPTH)
  } catch {
    return false
  }
}

function hasSortedKeys(value: unknown, depthLeft: number): boolean {
  if (typeof value !== 'object' || value === null) return true
  if (depthLeft === 0) return false
  const keys = Array.isArray(value) ? [] : Object.keys(value)
  return (
    keys.every((key, at) => at === 0 || keys[at - 1] < key) &&
    Object.values(value).every(member => hasSortedKeys(member, depthLeft - 1))
  )
}
