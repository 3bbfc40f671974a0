import assert from 'node:assert/strict'
import { parse, parseResults, serialize } from '../../lib/formats/index.js'

export const BASE = 'http://example.org/'
export const RDF_XMLNS =
  'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="http://example.org/"'

export function rdfXml(body, prolog = '') {
  return `${prolog}<rdf:RDF ${RDF_XMLNS}>${body}</rdf:RDF>`
}

export function read(input, format?, options = {}) {
  return parse(input, { format, baseIRI: BASE, ...options }).toArray()
}

/** The quads, and the code and line of each warning. */
export async function readWithWarnings(input, format?, options = {}) {
  const warnings = []
  const quads = await read(input, format, {
    ...options,
    onWarning: warning => warnings.push(warning),
  })
  return { quads, warnings, places: warnings.map(({ code, line }) => `${code} ${line}`) }
}

export async function objectsOf(input, format?, options?) {
  return (await read(input, format, options)).map(quad => quad.object.value)
}

/** Results as TSV, which shows every term in full. */
export async function readTable(input, format?, options = {}) {
  return serialize(await parseResults(input, { format, blankNodePrefix: '', ...options }), 'tsv')
}

export function failsAt(promise, line, column, message = /./, code = 'SYNTAX_ERROR') {
  return assert.rejects(promise, { name: 'RdfError', code, line, column, message })
}

export function byteByByte(input) {
  return [...Buffer.from(input)].map(byte => Uint8Array.of(byte))
}
