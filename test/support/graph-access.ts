import assert from 'node:assert/strict'
import fc from 'fast-check'
import { MemoryStore } from '../../lib/store/memory/memory-store.js'
import { graphStore, linkedData, sparqlEndpoint } from '../../middleware/adapters/fetch/index.js'
import { PREFIX } from './protocols.js'
import { randomQueries } from './random-queries.js'

const ORIGIN = 'http://example.org'
/** The empty name is the default graph's. */
const NAMES = ['', 'a', 'g', 'h']

const node = fc.constantFrom(':a', ':b', ':c', ':d', ':g', '<http://example.org/b#it>')
const fact = fc
  .tuple(node, fc.constantFrom(':p', ':q'), fc.oneof(node, fc.constantFrom('1', '2', '"x"')))
  .map(terms => `${terms.join(' ')} .`)
const world = fc.record({
  facts: fc.tuple(...NAMES.map(() => fc.array(fact, { maxLength: 10, size: 'max' }))),
  hidden: fc.subarray(NAMES, { minLength: 1, maxLength: 3 }),
  unionDefaultGraph: fc.boolean(),
})

const FIXED_QUERIES = [
  'SELECT ?g { GRAPH ?g {} }',
  'SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g',
  'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }',
  'SELECT * FROM :a FROM :h FROM NAMED :g FROM NAMED :h { { ?s ?p ?o } UNION { GRAPH ?g {} } }',
  'SELECT * { GRAPH ?g { ?s :p* ?o } }',
  'SELECT * { VALUES ?s { :secret } GRAPH ?g { ?s :p? ?o } }',
  'SELECT * { GRAPH ?g { :secret ?p ?o } }',
  'SELECT * { GRAPH ?g { ?s ?p ?o } FILTER(?s IN (:secret, :a)) }',
  'SELECT * { ?s ?p ?o FILTER(STR(?s) = STR(:secret) || ?o = :secret) }',
  'ASK { GRAPH :h {} }',
  'DESCRIBE :a :secret',
  'CONSTRUCT { ?s ?p ?g } { GRAPH ?g { ?s ?p ?o } }',
]

const graph = fc.constantFrom(':a', ':g', ':h', ':new')
const target = fc.oneof(
  graph.map(name => `GRAPH ${name}`),
  fc.constant('DEFAULT'),
)
const words = (...parts) =>
  fc.tuple(...parts.map(part => (part.map ? part : fc.constant(part)))).map(all => all.join(' '))
const silent = fc.constantFrom('', 'SILENT')
const update = fc.oneof(
  words(
    fc.constantFrom('INSERT', 'DELETE'),
    'DATA { GRAPH',
    graph,
    '{',
    fc.oneof(fact, fc.constant(':secret :p :a')),
    '} }',
  ),
  words(
    fc.constantFrom('CLEAR', 'DROP'),
    silent,
    fc.oneof(target, fc.constantFrom('ALL', 'NAMED')),
  ),
  words('CREATE', silent, 'GRAPH', graph),
  words(fc.constantFrom('ADD', 'COPY', 'MOVE'), silent, target, 'TO', target),
  words('INSERT { GRAPH', graph, '{ ?s ?p ?g } } WHERE { GRAPH ?g { ?s ?p ?o } }'),
  words('DELETE { GRAPH ?g { :secret :p :a } } WHERE { BIND(', graph, 'AS ?g) }'),
  words('DELETE WHERE { GRAPH ?g { ?s', fc.constantFrom(':p', '?p'), '?o } }'),
)

async function storeOf({ facts, hidden }, names) {
  const store = new MemoryStore()
  for (const name of names) {
    const secret = hidden.includes(name) ? ':secret :p :a .' : ''
    const triples = facts[NAMES.indexOf(name)].join(' ') + secret
    const text = name
      ? `CREATE GRAPH :${name}; INSERT DATA { GRAPH :${name} { ${triples} } }`
      : `INSERT DATA { ${triples} }`
    await store.update(PREFIX + text)
  }
  return store
}

function serve(store, { unionDefaultGraph }, graphAccess?) {
  const options = { store, graphAccess, writable: true }
  const routes = {
    sparql: sparqlEndpoint({ ...options, unionDefaultGraph, explain: true }),
    graphs: graphStore({ ...options, mountPath: '/graphs' }),
  }
  const rest = linkedData({ ...options, incoming: true })
  /** The status and the lines, sorted, since neither store promises an order. */
  return async (path, init = {}) => {
    const headers = { accept: 'text/tab-separated-values, application/n-quads, */*;q=0.1' }
    const handle = routes[/\w*/.exec(path)[0]] ?? rest
    const response = await handle(new Request(`${ORIGIN}/${path}`, { headers, ...init }))
    const text = (await response.text()).replace(/_:(named|graph)\d+/g, '_:$1')
    return [response.status, ...text.split('\n').sort()]
  }
}

const nameOf = ({ value }) => value.slice(`${ORIGIN}/`.length)
const queryPath = text => `sparql?query=${encodeURIComponent(PREFIX + text)}`
const READS = [
  ...['sparql', 'graphs', 'graphs?default', 'a', 'b', 'secret'],
  ...['a', 'g', 'h'].map(name => `graphs?graph=${ORIGIN}/${name}`),
]

/** Adds tests that compare a guarded store with one that never held the hidden graphs. */
export function testHiddenGraphs({ runs, seed }) {
  const { FUZZ_RUNS = runs, FUZZ_SEED = seed } = process.env
  const settings = { numRuns: Number(FUZZ_RUNS), seed: Number(FUZZ_SEED) }
  const timeout = settings.numRuns * 8000
  const queries = fc.array(randomQueries({ paths: true, scopes: true, errors: false }), {
    minLength: 6,
    maxLength: 6,
  })

  it('gives the same answers and the same plans', () =>
    fc.assert(
      fc.asyncProperty(world, queries, fc.boolean(), async (data, generated, hiddenFirst) => {
        const { hidden } = data
        const visible = NAMES.filter(name => !hidden.includes(name))
        const whole = await storeOf(
          data,
          hiddenFirst ? [...hidden, ...visible] : [...visible, ...hidden],
        )
        const owner = serve(whole, data)
        const guarded = serve(whole, data, () => name => !hidden.includes(nameOf(name)))
        const reference = serve(await storeOf(data, visible), data)
        for (const path of [...FIXED_QUERIES, ...generated].map(queryPath)) {
          assert.deepEqual(await guarded(path), await reference(path), decodeURIComponent(path))
          // Samples follow the order in which terms were first stored.
          if (hiddenFirst) continue
          const plan = `${path}&explain=true`
          await owner(plan)
          assert.deepEqual(await guarded(plan), await reference(plan), decodeURIComponent(plan))
        }
        for (const path of READS) assert.deepEqual(await guarded(path), await reference(path), path)
      }),
      settings,
    )).timeout(timeout)

  it('answers updates alike, and changes only what may be written', () =>
    fc.assert(
      fc.asyncProperty(
        world,
        fc.subarray([...NAMES, 'new']),
        fc.array(update, { minLength: 8, maxLength: 8 }),
        async (data, writable, updates) => {
          const visible = NAMES.filter(name => !data.hidden.includes(name))
          const graphAccess = () => (name, action) =>
            action === 'read'
              ? !data.hidden.includes(nameOf(name))
              : writable.includes(nameOf(name))
          const whole = await storeOf(data, NAMES)
          const owner = serve(whole, data)
          const guarded = serve(whole, data, graphAccess)
          const reference = serve(await storeOf(data, visible), data, graphAccess)
          const contents = name => owner(name ? `graphs?graph=${ORIGIN}/${name}` : 'graphs?default')
          for (const text of updates) {
            const before = await Promise.all(NAMES.map(contents))
            const post = { method: 'POST', body: new URLSearchParams({ update: PREFIX + text }) }
            const answer = await guarded('sparql', post)
            const expected = await reference('sparql', post)
            // Of several graphs that it may not write, a 403 names the one that came first.
            if (expected[0] === 403) assert.equal(answer[0], 403, text)
            else assert.deepEqual(answer, expected, text)
            assert.deepEqual(await guarded('graphs'), await reference('graphs'), text)
            for (const [at, name] of NAMES.entries()) {
              const after = await contents(name)
              if (answer[0] !== 204 || !writable.includes(name))
                assert.deepEqual(after, before[at], text)
              else if (!visible.includes(name))
                assert.ok(
                  before[at].every(line => after.includes(line)),
                  text,
                )
            }
          }
        },
      ),
      settings,
    )).timeout(timeout)
}
