import assert from 'node:assert/strict'
import type * as RDF from '@rdfjs/types'
import { literal, namedNode, quad } from '../../../lib/model/factory.js'
import { quadKey } from '../../../lib/model/terms.js'
import type { Guarantees, Store, Transaction } from '../../../lib/store/store.js'

type Test = (title: string, body: (store: Store) => Promise<unknown>) => void

export interface Contract {
  test: Test
  given(...needs: (keyof Guarantees)[]): { test: Test }
}

export const PREFIX = 'PREFIX : <http://example.org/> '

export const ex = (name: string) => namedNode(`http://example.org/${name}`)

/** A quad from local names, such as `s p o g`. A name in quotes is a literal. */
export function q(names: string): RDF.Quad {
  const [subject, predicate, object, graph] = names.split(' ')
  const value = object.startsWith('"') ? literal(object.slice(1, -1)) : ex(object)
  return quad(ex(subject), ex(predicate), value, graph ? ex(graph) : undefined)
}

export const quads = (...lines: string[]) => lines.map(q)

export const numbered = (count: number, graph = '') =>
  Array.from({ length: count }, (_, at) => q(`s${at % 97} p${at % 5} "${at}" ${graph}`))

export function write<Result>(
  store: Store,
  callback: (transaction: Transaction) => Result | Promise<Result>,
) {
  return store.transaction(callback, { writable: true })
}

/** The same quads in any order, each as often. */
export async function assertQuads(
  actual: { toArray(): Promise<RDF.Quad[]> } | readonly RDF.Quad[],
  expected: readonly RDF.Quad[],
) {
  const found = 'toArray' in actual ? await actual.toArray() : actual
  assert.deepEqual(found.map(quadKey).sort(), expected.map(quadKey).sort())
}

export function deferred() {
  let resolve!: () => void
  const promise = new Promise<void>(settle => (resolve = settle))
  return { promise, resolve }
}
