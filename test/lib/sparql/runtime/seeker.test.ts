import assert from 'node:assert/strict'
import { MemoryStore, quad, type Solutions } from '../../../../lib/index.js'
import { rowsOf } from '../../../support/sparql.js'
import { ex } from '../../../support/terms.js'

const PREFIX = 'PREFIX : <http://example.org/> '
const SUBJECTS = 140

/** Each asks so often that a table is built, in one of the ways that a scan can use it. */
const QUERIES = [
  'SELECT * { ?s a :All ; :p ?o }',
  'SELECT * { ?o a :All OPTIONAL { ?s :p ?o } }',
  'SELECT * { ?s :p ?o . ?o :p ?s }',
  'SELECT * { ?s :p ?o . ?o a :Even }',
  'SELECT ?s { ?s a :All FILTER EXISTS { ?s :p ?o } }',
  'SELECT ?s { ?s a :All FILTER NOT EXISTS { ?s :p ?o } }',
  'SELECT DISTINCT ?s { ?s a :All ; :p ?o }',
  'SELECT ?s (COUNT(*) AS ?n) { ?s a :All OPTIONAL { ?s :p ?o } } GROUP BY ?s',
  'SELECT (COUNT(*) AS ?n) { ?s a :Even ; :p ?one, ?two }',
]

async function filledStore() {
  const store = new MemoryStore()
  const triples = Array.from({ length: SUBJECTS }, (_, at) => {
    const links = Array.from({ length: at % 5 }, (_, n) => `; :p :s${(at * (n + 1)) % SUBJECTS}`)
    return `:s${at} a :All ${at % 2 ? '' : ', :Even'} ${links.join(' ')} .`
  })
  // In the union of the graphs, the links of :s9 do not come in the order of their ids.
  const named = 'GRAPH :g { :s0 :p :s1 . :s9 :p :s1 . :s1 :p :s9 }'
  await store.update(`${PREFIX} INSERT DATA { ${triples.join('\n')} ${named} }`)
  return store
}

async function assertRight(store: Pick<MemoryStore, 'query'>, options = {}) {
  for (const query of QUERIES) {
    const rows = async (optimize: boolean) => {
      const result = await store.query(PREFIX + query, { ...options, optimize })
      return (await (result as Solutions).toArray()).map(row => Object.values(row).join()).sort()
    }
    assert.deepEqual(await rows(true), await rows(false), query)
  }
}

describe('Tables that queries share', () => {
  it('give the same answers to the query that builds one and to later ones', async () => {
    const store = await filledStore()
    await assertRight(store)
    await assertRight(store)
  })

  it('leave the order of rows as it is, so that pages fit together', async () => {
    // One run seeks too little to earn a table, and two runs enough.
    const links = Array.from({ length: 16_000 }, (_, at) =>
      quad(ex(`s${at}`), ex.p, ex(`o${at % 10}`), ex.g),
    )
    const list = links.slice(0, 1100).map(({ subject }) => quad(subject, ex.in, ex.list))
    const store = new MemoryStore([...links, ...list], { unionDefaultGraph: true })
    for (const path of [':p', '^:p?']) {
      const query = `SELECT * { ?s :in :list ; ${path} ?o OPTIONAL { ?s :in ?l FILTER(STRENDS(STR(?s), "1")) } }`
      const first = await rowsOf(store, query)
      assert.deepEqual(await rowsOf(store, query), first)
      assert.deepEqual(await rowsOf(store, query), first)
    }
  })

  it('leave the order of rows as it is in a merge of chosen graphs too', async () => {
    // The later graph has the earlier objects.
    const links = Array.from({ length: 2000 }, (_, at) =>
      quad(ex(`s${at >> 1}`), ex.p, ex(`o${at % 2}`), at % 2 ? ex.g : ex.h),
    )
    const list = Array.from({ length: 50 }, (_, at) => quad(ex(`s${at}`), ex.in, ex.list, ex.g))
    const store = new MemoryStore([...list, ...links])
    for (const path of [':p', ':p+']) {
      const query = `SELECT * FROM :g FROM :h { ?s :in :list ; ${path} ?o }`
      const first = await rowsOf(store, query, { alwaysPlan: true })
      for (let run = 0; run < 5; run++) {
        assert.deepEqual(await rowsOf(store, query, { alwaysPlan: true }), first)
      }
    }
  })

  it('are not used after a write, also within its transaction', async () => {
    const store = await filledStore()
    await assertRight(store)
    await store.transaction(
      async transaction => {
        await transaction.update(`${PREFIX} DELETE WHERE { :s4 :p ?o }`)
        await assertRight(transaction)
        await transaction.update(`${PREFIX} INSERT DATA { :s5 :p :s6 }`)
        await assertRight(transaction)
      },
      { writable: true },
    )
    await assertRight(store)
  })

  it('are not shared between the default graph, the union of all, and chosen graphs', async () => {
    const store = await filledStore()
    await assertRight(store)
    await assertRight(store, { unionDefaultGraph: true })
    await store.update(`${PREFIX} COPY DEFAULT TO :h`)
    for (const defaultGraphs of [[ex.h], [ex.h], [ex.h, ex.g], [ex.h]]) {
      await assertRight(store, { dataset: { defaultGraphs, namedGraphs: [] } })
      await assertRight(store, { unionDefaultGraph: true })
    }
    await assertRight(store)
  })
})
