import { pipeline, Readable } from 'node:stream'
import { createGunzip } from 'node:zlib'
import type * as RDF from '@rdfjs/types'
import { defaultGraph } from '../../model/factory.js'
import { BlankNode, Literal, NamedNode, Quad } from '../../model/terms.js'
import type { Batches } from '../../support/batches.js'
import { gzipped } from '../../support/compression/gzip.js'
import type { Blobs } from '../store.js'

/** The members are those by which `verify` knows that a record names a blob. */
export interface QuadCopy {
  readonly blob: string
  readonly size: number
}

/**
 * An IRI, the default graph, or an array that starts with the first letter of the term's type. It
 * is not N-Quads, as a store holds terms that no syntax can spell. Stores on disk keep this form.
 */
type TermJson =
  | string
  | null
  | ['B', label: string]
  | ['L', value: string, datatype: string, language: string, direction: Literal['direction']]
  | ['Q', ...TermJson[]]

const FASTEST = 1

/** Keeps quads in a blob: gzip, with a JSON array on each line, of four terms for each quad. */
export async function writeCopy(blobs: Blobs, batches: Batches<RDF.Quad>): Promise<QuadCopy> {
  async function* lines(): AsyncGenerator<string> {
    for await (const batch of batches) {
      const terms: TermJson[] = []
      for (const quad of batch) terms.push(...quadToJson(quad))
      yield `${JSON.stringify(terms)}\n`
    }
  }
  const { id, size } = await blobs.write(gzipped(lines(), FASTEST))
  return { blob: id, size }
}

export async function* readCopy(blobs: Blobs, { blob }: QuadCopy): AsyncGenerator<RDF.Quad[]> {
  // A failure reaches the loop, through the last stream.
  const text = pipeline(Readable.from(await blobs.read(blob)), createGunzip(), () => {})
  let unfinished = ''
  for await (const piece of text.setEncoding('utf8') as AsyncIterable<string>) {
    const lines = piece.split('\n')
    lines[0] = unfinished + lines[0]
    unfinished = lines.pop()!
    for (const line of lines) {
      const terms = JSON.parse(line) as TermJson[]
      yield Array.from({ length: terms.length / 4 }, (_, at) => quadAt(terms, 4 * at))
    }
  }
}

function quadToJson({ subject, predicate, object, graph }: RDF.BaseQuad): TermJson[] {
  return [toJson(subject), toJson(predicate), toJson(object), toJson(graph)]
}

function toJson(term: RDF.Term): TermJson {
  switch (term.termType) {
    case 'NamedNode':
      return term.value
    case 'BlankNode':
      return ['B', term.value]
    case 'Literal':
      return ['L', term.value, term.datatype.value, term.language, term.direction ?? '']
    case 'Quad':
      return ['Q', ...quadToJson(term)]
    default:
      return null
  }
}

function quadAt(terms: readonly TermJson[], start: number): Quad {
  const parts = terms.slice(start, start + 4).map(fromJson)
  return new Quad(...(parts as ConstructorParameters<typeof Quad>))
}

function fromJson(json: TermJson): RDF.Term {
  if (json === null) return defaultGraph()
  if (typeof json === 'string') return new NamedNode(json)
  if (json[0] === 'B') return new BlankNode(json[1])
  if (json[0] === 'L') return new Literal(json[1], new NamedNode(json[2]), json[3], json[4])
  return quadAt(json, 1)
}
