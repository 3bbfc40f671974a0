import assert from 'node:assert/strict'
import { defaultGraph, quad } from '../../lib/model/factory.js'
import { DiskStore } from '../../lib/store/disk/index.js'
import { MemoryStore } from '../../lib/store/memory/memory-store.js'
import { temporaryPaths } from '../support/directories.js'
import { PROLOGUE, rowsOf, show } from '../support/sparql.js'
import { ex } from '../support/terms.js'

const GRAPHS = [defaultGraph(), ex.g1, ex.g2]

/** Groups that span several pages beside groups of one. Some triples are in several graphs. */
const QUADS = GRAPHS.flatMap((graph, at) =>
  Array.from({ length: 2600 }, (_, index) => {
    const n = index + at * 2000
    const object = n % 9 === 0 ? ex(`s${n % 50}`) : ex.hub
    return quad(ex(`s${n}`), ex(n % 11 === 0 ? `p${n % 4}` : 'p'), object, graph)
  }),
)

const CASES = [
  ['?s ?p ?o', ['', '?p', '?o', '?p ?o', '?g', '?g ?p']],
  ['?s :p ?o', ['', '?o', '?g', '?g ?o']],
  ['?s ?p :hub', ['', '?p', '?g ?p']],
  [':s2002 ?p ?o', ['', '?p']],
  ['?s ?p ?s', ['', '?p']],
] as const

/** What a pattern matches, found without an index, as objects like `{ '?s': ':s1' }`. */
function solutions(rows, pattern) {
  const names = pattern.split(' ')
  return rows.flatMap(row => {
    const solution = {}
    const fits = (name, at) => (name[0] === '?' ? (solution[name] ??= row[at]) : name) === row[at]
    return names.every(fits) ? [solution] : []
  })
}

function counted(matches, keys) {
  const counts = new Map(keys === '' ? [['', 0]] : [])
  const names = keys.match(/\S+/g) ?? []
  for (const match of matches) {
    const key = names.map(name => `${match[name]} `).join('')
    counts.set(key, (counts.get(key) ?? 0) + 1)
  }
  return [...counts].map(([key, count]) => key + count).sort()
}

/** @param merged The graphs that make up the default graph, which has the name `-`. */
async function assertCounts(store, quads, { merged = ['-'], from = '', options = {} } = {}) {
  const rows = quads.map(({ subject, predicate, object, graph }) =>
    [subject, predicate, object, graph.value ? graph : undefined].map(show),
  )
  const inMerged = rows.filter(row => merged.includes(row[3]))
  const triples = [...new Map(inMerged.map(row => [row.slice(0, 3).join(), row])).values()]
  const named = rows.filter(row => row[3] !== '-' && (!from || from.includes(`NAMED ${row[3]}`)))
  const answer = async query => (await rowsOf(store, query, options)).sort()
  for (const [pattern, keyLists] of CASES) {
    const bodies = [
      [pattern, solutions(triples, pattern)],
      [`GRAPH ?g { ${pattern} }`, solutions(named, `${pattern} ?g`)],
    ]
    for (const [body, matches] of bodies) {
      for (const keys of keyLists.filter(each => !each.includes('?g') || body !== pattern)) {
        const expected = counted(matches, keys)
        const where = `${from} { ${body} }`
        const count = `SELECT ${keys} (COUNT(*) AS ?n) ${where} ${keys && `GROUP BY ${keys}`}`
        assert.deepEqual(await answer(count), expected, count)
        if (keys === '') continue
        const distinct = `SELECT DISTINCT ${keys} ${where}`
        const values = expected.map(line => line.replace(/ \d+$/, ''))
        assert.deepEqual(await answer(distinct), values, distinct)
      }
    }
  }
}

describe('counts and distinct values from the indexes', () => {
  const newPath = temporaryPaths()
  const store = new MemoryStore(QUADS)
  const union = { merged: ['-', ':g1', ':g2'], options: { unionDefaultGraph: true } }

  it('are right in the default graph and in named graphs', () => assertCounts(store, QUADS))

  it('count a triple once in a union of graphs', async () => {
    await assertCounts(store, QUADS, union)
    const apart = QUADS.map(({ subject, predicate, object, graph }) =>
      quad(subject, graph.equals(ex.g1) ? ex.own : predicate, object, graph),
    )
    await assertCounts(new MemoryStore(apart), apart, union)
    const from = 'FROM :g1 FROM :g2 FROM NAMED :g2'
    await assertCounts(store, QUADS, { merged: [':g1', ':g2'], from })
  })

  it('leave out hidden graphs', async () => {
    const view = store.restrictedTo(graph => !graph.equals(ex.g1))
    const readable = QUADS.filter(({ graph }) => !graph.equals(ex.g1))
    await assertCounts(view, readable, union)
  })

  it('do not show in a plan where hidden quads lie', async () => {
    const isReadable = graph => !graph.equals(ex.g1)
    const without = new MemoryStore(QUADS.filter(({ graph }) => isReadable(graph)))
    const rowsIn = async (source, keys) => {
      const query = `SELECT (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } ${keys}`
      return (await source.explain(query)).children[0].actualRows
    }
    for (const keys of ['', 'GROUP BY ?p', 'GROUP BY ?o']) {
      assert.equal(await rowsIn(store.restrictedTo(isReadable), keys), await rowsIn(without, keys))
    }
  })

  it('see what a transaction has changed on disk', async () => {
    const disk = await DiskStore.open(newPath())
    await disk.load(QUADS)
    const added = GRAPHS.map(graph => quad(ex.s5, ex.new, ex.hub, graph))
    const isDeleted = (_, at) => at % 500 === 1
    try {
      await disk.transaction(
        async data => {
          for (const each of added) await data.add(each)
          for (const each of QUADS.filter(isDeleted)) await data.delete(each)
          await assertCounts(data, [...added, ...QUADS.filter((each, at) => !isDeleted(each, at))])
        },
        { writable: true },
      )
    } finally {
      await disk.close()
    }
  })

  it('take one row from the index for each group', async () => {
    const scans = {
      'SELECT (COUNT(?s) AS ?n) { ?s ?p ?o }': ['count scan', 1],
      'SELECT ?p (COUNT(*) AS ?n) { ?s ?p :hub } GROUP BY ?p': ['count scan', 5],
      'SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s :p ?o } } GROUP BY ?g': ['count scan', 2],
      'SELECT ?o (COUNT(DISTINCT ?s) AS ?n) { ?s :p1 ?o } GROUP BY ?o': ['count scan', 7],
      'SELECT DISTINCT ?p { ?s ?p ?o }': ['distinct scan', 5],
      'SELECT (COUNT(DISTINCT ?p) AS ?n) { GRAPH ?g { ?s ?p ?o } }': ['distinct scan', 5],
    }
    for (const [query, expected] of Object.entries(scans)) {
      const [{ operator, actualRows }] = (await store.explain(PROLOGUE + query)).children
      assert.deepEqual([operator, actualRows], expected, query)
    }
  })

  it('multiply in a join, up to the greatest exact number', async () => {
    const links = QUADS.filter(each => !each.graph.value && each.object.equals(ex.hub)).length
    const star = arms =>
      `SELECT (COUNT(*) AS ?n) { VALUES ?o { :hub } ${[...arms].map(arm => `?${arm} ?p${arm} ?o .`).join(' ')} }`
    assert.deepEqual(await rowsOf(store, star('abcd')), [`${links ** 4}`])
    await assert.rejects(rowsOf(store, star('abcde')), { code: 'MEMORY_LIMIT', message: /2\^53/ })
  })
})
