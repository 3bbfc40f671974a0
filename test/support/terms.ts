import assert from 'node:assert/strict'
import * as oxigraph from 'oxigraph'
import { fromQuad, literal, quad } from '../../lib/model/factory.js'
import { isomorphic } from '../../lib/model/isomorphism.js'
import { namespace } from '../../lib/model/namespace.js'

export const ex = namespace('http://example.org/')

const PREFIXES = `
  @prefix : <http://example.org/> .
  @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
  @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
`

/** Reads a document with Oxigraph, a parser that shares no code with ours. */
export function readIndependently(text, mediaType) {
  return oxigraph.parse(text, { format: mediaType.split(';')[0] }).map(fromQuad)
}

/** Quads from TriG, in which `:`, `rdf:`, `rdfs:` and `xsd:` are declared. */
export function trig(text) {
  return readIndependently(PREFIXES + text, 'application/trig')
}

export function* generateQuads(count) {
  for (let at = 0; at < count; at++) {
    yield quad(ex(`s${Math.floor(at / 4)}`), ex(`p${at % 4}`), literal(`value ${at}`))
  }
}

export function assertIsomorphic(actual, expected, message?) {
  const show = quads =>
    JSON.stringify([...quads].slice(0, 20), [
      'subject',
      'predicate',
      'object',
      'graph',
      'value',
      'language',
      'direction',
      'datatype',
    ])
  if (isomorphic(actual, expected)) return
  assert.fail(
    `${message ?? 'The graphs differ'}\n  actual: ${show(actual)}\nexpected: ${show(expected)}`,
  )
}

export function rejectsWith(promise, code, message?: RegExp) {
  return assert.rejects(promise, { name: 'RdfError', code, ...(message && { message }) })
}
