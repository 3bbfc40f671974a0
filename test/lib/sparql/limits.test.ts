import assert from 'node:assert/strict'
import { mock } from 'node:test'
import { setTimeout } from 'node:timers/promises'
import { literal, quad } from '../../../lib/model/factory.js'
import { MemoryStore } from '../../../lib/store/memory/memory-store.js'
import { PROLOGUE, rowsOf, storeWith } from '../../support/sparql.js'
import { ex, generateQuads, rejectsWith } from '../../support/terms.js'

const times = (count, make, separator = ' ') =>
  Array.from({ length: count }, (_, at) => make(at)).join(separator)

const CUBE = '?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l'

describe('the limits of a query', () => {
  const store = new MemoryStore(generateQuads(1000))
  const ring = Array.from({ length: 20_000 }, (_, at) =>
    quad(ex(`n${at}`), ex.next, ex(`n${(at + 1) % 20_000}`)),
  )
  const ringStore = new MemoryStore(ring)

  const never = 'FILTER(STRLEN(CONCAT(STR(?c), STR(?f), STR(?i), STR(?l))) < 0)'
  const endless = {
    'a join': [store, `SELECT (COUNT(*) AS ?n) { ${CUBE} }`],
    'a filter': [store, `ASK { ${CUBE} ${never} }`],
    EXISTS: [store, `ASK { FILTER EXISTS { ${CUBE} ${never} } }`],
    'a top-k': [store, `SELECT * { ${CUBE} } ORDER BY ?l LIMIT 1`],
    'a path': [ringStore, 'SELECT (COUNT(*) AS ?n) { ?a :next+ ?b }'],
  }
  for (const [name, [source, query]] of Object.entries(endless)) {
    it(`stops ${name} at the deadline`, () =>
      rejectsWith(source.query(PROLOGUE + query, { timeout: 30 }), 'TIMEOUT', /30 ms.*"timeout"/))

    it(`answers others during ${name}, and stops that when its signal aborts`, async () => {
      const controller = new AbortController()
      const slow = source.query(PROLOGUE + query, { signal: controller.signal })
      await setTimeout(20)
      assert.equal(await source.ask('ASK {}'), true)
      controller.abort()
      await rejectsWith(slow, 'ABORTED')
    })
  }

  it('stops inside one runaway match at the deadline', async () => {
    const query = String.raw`ASK { FILTER REGEX("${'a'.repeat(60)}!", "^(a+)+\\1$") }`
    await rejectsWith(store.query(query, { timeout: 50 }), 'TIMEOUT', /50 ms.*"timeout"/)
  })

  it('leaves the data as it was when an update runs out of time', async () => {
    const update = `CLEAR DEFAULT ; INSERT DATA { ${times(300, n => `:s :p ${n} .`)} } ;
      INSERT { :s :q ?c } WHERE { ${CUBE} FILTER(?c + ?f + ?i + ?l < 0) }`
    await rejectsWith(store.update(PROLOGUE + update, { timeout: 30 }), 'TIMEOUT')
    assert.equal(await store.countQuads(), 1000)
  })

  it('does not count the time that the reader takes', async () => {
    const { now } = performance
    const solutions = await store.select('SELECT * { ?a ?b ?c . ?d ?e ?f } LIMIT 8000')
    const anHourLater = mock.method(performance, 'now', () => now.call(performance) + 3_600_000)
    const rows = await solutions.toArray().finally(() => anHourLater.mock.restore())
    assert.equal(rows.length, 8000)
  })

  const hungry = {
    'a sort': `SELECT * { ${CUBE} } ORDER BY ?c`,
    DISTINCT: `SELECT (COUNT(DISTINCT *) AS ?n) { ${CUBE} }`,
    groups: `SELECT (COUNT(*) AS ?n) { ${CUBE} } GROUP BY ?c ?f ?i ?l`,
    'a hash join': `ASK { ${CUBE} MINUS { { ${CUBE} } UNION {} } }`,
    GROUP_CONCAT: `SELECT (GROUP_CONCAT(?l) AS ?all) { ${CUBE} }`,
    'a string that doubles': `SELECT ?v40 { BIND("x" AS ?v0)
      ${times(40, n => `BIND(CONCAT(?v${n}, ?v${n}) AS ?v${n + 1})`)} }`,
  }
  for (const [name, query] of Object.entries(hungry)) {
    it(`refuses ${name} past the memory limit`, () =>
      rejectsWith(store.query(query, { maxMemory: 2 ** 21 }), 'MEMORY_LIMIT', /"maxMemory"/))
  }

  it('streams a result that is far larger than its memory limit', async () => {
    let count = 0
    const solutions = await store.select('SELECT ?c ?f { ?a ?b ?c . ?d ?e ?f } LIMIT 200000', {
      maxMemory: 2 ** 17,
    })
    for await (const rows of solutions.rows()) count += rows.length
    assert.equal(count, 200_000)
  })

  it('lets go of computed terms that have been written out, or have missed a top-k', async () => {
    const select = `SELECT (CONCAT(?f, ", ", ?c) AS ?pair) (STRLEN(?c) / 2 AS ?half)
      { ?a :p0 ?c . ?d ?e ?f }`
    const options = { maxMemory: 2 ** 22 }
    assert.equal(new Set(await rowsOf(store, `${select} LIMIT 30000`, options)).size, 30_000)
    assert.deepEqual(await rowsOf(store, `${select} ORDER BY DESC(?pair) LIMIT 2`, options), [
      '"value 999, value 996" 4.5',
      '"value 999, value 992" 4.5',
    ])
  })

  it('decodes a repeated huge literal a little at a time', async () => {
    const huge = new MemoryStore([
      quad(ex.s, ex.huge, literal('x'.repeat(2 ** 20))),
      ...generateQuads(5000),
    ])
    const solutions = await huge.select(`${PROLOGUE} SELECT ?text { :s :huge ?text . ?a ?b ?c }`)
    for await (const rows of solutions.rows()) {
      assert.equal(rows.length, 1)
      break
    }
  })

  describe('long requests', () => {
    const items = times(3000, n => n)
    let long
    before(
      async () =>
        (long = await storeWith(`:s :list (${items}) ; :p ${times(3000, n => n, ',')} ; :q 1`)),
    )
    const count = async body => Number(await rowsOf(long, `SELECT (COUNT(*) AS ?n) { ${body} }`))

    it('matches a long list', async () => assert.equal(await count(`?s :list (${items})`), 1))

    it('takes long VALUES, IN and UNION', async () => {
      assert.equal(await count(`?s :p ?o VALUES ?o { ${items} }`), 3000)
      assert.equal(await count(`?s :p ?o FILTER(?o IN (${times(3000, n => n * 2, ',')}))`), 1500)
      assert.equal(await count(times(3000, n => `{ ?s :p ${n} }`, ' UNION ')), 3000)
    })

    it('takes the longest chains that the parser does', async () => {
      assert.equal(
        await count(`?s :q 1 ${times(1000, n => `OPTIONAL { ?s :q ?v${n} }`)} ?s :q 1`),
        1,
      )
      assert.equal(await count(`?s :q ?o FILTER(${times(1000, () => '?o', '+')} = 1000)`), 1)
      const mixed = `1 - 2 ${times(500, () => '+ ?o * 3 - 1')}`
      assert.equal(await count(`?s :q ?o FILTER(${mixed} = 999)`), 1)
    })
  })
})
