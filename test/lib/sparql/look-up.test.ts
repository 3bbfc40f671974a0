import assert from 'node:assert/strict'
import fc from 'fast-check'
import { literal } from '../../../lib/model/factory.js'
import { assertRows, PROLOGUE, rowsOf, storeWith } from '../../support/sparql.js'
import { ex } from '../../support/terms.js'

describe('a small query, which needs no plan', () => {
  const data = ':a :p :b, :c ; :q 1 . :b :p :b ; :q 2 . GRAPH :g { :a :p :d }'

  for (const [query, expected] of [
    ['SELECT ?o ?none { :a :p ?o }', [':b -', ':c -']],
    ['SELECT ?o ?n { ?o :q ?n . :a :p ?o }', [':b 2']],
    ['SELECT ?o ?n { :a :p ?o OPTIONAL { ?o :q ?n } }', [':b 2', ':c -']],
    ['SELECT ?x { { :a :q ?x } UNION { ?x :q 2 } }', ['1', ':b']],
    ['SELECT ?o { GRAPH :g { :a :p ?o } }', [':d']],
    ['SELECT ?o { GRAPH :a {} }', []],
    ['SELECT ?x { :a :p ?x . ?x :p ?x }', [':b']],
    ['SELECT ?x { :a :p* ?x }', [':a', ':b', ':c']],
    ['SELECT ?x ?n { ?x :p+ :b . ?x :q ?n }', [':a 1', ':b 2']],
    ['SELECT ?x { :new :p* ?x }', [':new']],
    ['SELECT ?o { :a :unknown ?o }', []],
    ['SELECT ?n { :a :p [] ; :q ?n }', ['1', '1']],
  ] as const) {
    it(query, () => assertRows(data, query, [...expected]))
  }

  it('takes bindings as constants', () => {
    const bindings = { s: ex.b, extra: literal('new') }
    return assertRows(data, 'SELECT ?s ?n ?extra { ?s :q ?n }', [':b 2 "new"'], { bindings })
  })

  it('is answered in full when it turns out not to be small', async () => {
    const numbers = Array.from({ length: 1000 }, (_, at) => String(at))
    await assertRows(`:a :p :b . :b :q ${numbers.join()}`, 'SELECT ?n { :a :p [ :q ?n ] }', numbers)
  })

  it('gives the answers that a plan gives', () => {
    const node = fc.constantFrom(':a', ':b', ':c')
    const link = fc.constantFrom(':p', ':q')
    const variable = fc.constantFrom('?x', '?y', '?z')
    const triples = (end, middle, maxLength) =>
      fc
        .array(fc.tuple(end, middle, end), { maxLength })
        .map(list => list.map(triple => triple.join(' ')).join(' . '))
    const block = triples(
      fc.oneof(node, variable),
      fc.oneof(link, variable, fc.constantFrom(':p+', ':q*')),
      2,
    )
    const pattern = fc
      .tuple(block, block, block)
      .chain(([a, b, c]) =>
        fc.constantFrom(
          `${a} OPTIONAL { ${b} } OPTIONAL { ${c} }`,
          `${a} OPTIONAL { ${b} OPTIONAL { ${c} } }`,
          `${a} OPTIONAL { { ${b} } UNION { ${c} } }`,
          `${a} { ${b} } UNION { ${c} }`,
          `{ ${a} } UNION { ${b} } OPTIONAL { ${c} }`,
        ),
      )
    const property = fc.asyncProperty(triples(node, link, 12), pattern, async (stored, where) => {
      const store = await storeWith(stored)
      const query = `SELECT ?x ?y ?z { ${where} }`
      const planned = await rowsOf(store, query, { optimize: false })
      assert.deepEqual((await rowsOf(store, query)).sort(), planned.sort())
      assert.equal(await store.ask(`${PROLOGUE} ASK { ${where} }`), planned.length > 0)
    })
    return fc.assert(property, { seed: 1, numRuns: 300 })
  })
})
