import assert from 'node:assert/strict'
import { IncomingMessage } from 'node:http'
import { DiskStore } from '../../lib/store/disk/index.js'
import * as forFetch from '../../middleware/adapters/fetch/index.js'
import {
  applyPatch,
  Dataset,
  formats,
  graphStore,
  ldp,
  linkedData,
  MemoryStore,
  namedNode,
  parse,
  quad,
  rdf,
  RemoteStore,
  respond,
  serialize,
  sparql,
  sparqlEndpoint,
  toJs,
} from '../../middleware/index.js'
import { withRdf } from '../../middleware/adapters/next.js'
import { site } from '../../middleware/site.js'
import { workbench } from '../../middleware/workbench.js'

const store = new MemoryStore()
const iri = namedNode('urn:example:a')
const handler = () => true

async function warningsOf(setUp) {
  const messages = []
  const { emitWarning } = process
  process.emitWarning = message => messages.push(message)
  try {
    await setUp()
  } finally {
    process.emitWarning = emitWarning
  }
  return messages
}

describe('a misspelt option', () => {
  const protocols = { sparqlEndpoint, graphStore, linkedData, ldp }
  const makers = {
    rdf,
    sparql,
    workbench,
    respond: options => respond(handler, options),
    withRdf: options => withRdf(handler, options),
    'respond for Fetch': options => forFetch.respond(handler, options),
    MemoryStore: options => new MemoryStore([], options),
    DiskStore: options => DiskStore.open('never-made', { create: false, ...options }),
    RemoteStore: options => new RemoteStore('https://data.example/sparql', options),
  }
  for (const [name, make] of Object.entries(protocols)) {
    makers[name] = options => make({ store, ...options })
    makers[`${name} for Fetch`] = options => forFetch[name]({ store, ...options })
  }

  for (const [name, make] of Object.entries(makers)) {
    it(`is refused by ${name}, with the likely name`, () =>
      assert.rejects(async () => make({ maxdeph: 5 }), {
        code: 'INVALID_OPTION',
        message: /has no option "maxdeph". Did you mean "maxDepth"\?$/,
      }))
  }

  it('cannot leave a service open', () => {
    assert.throws(() => ldp({ store, writable: true, authorise: handler }), /"authorize"/)
    assert.throws(() => ldp({ store, remote: { maxsize: 1 } }), /"remote.maxSize"/)
  })

  it('gets a warning if it is like no known name', async () => {
    assert.deepEqual(await warningsOf(() => rdf({ authorize: handler })), [
      'rdf() has no option "authorize"',
    ])
    assert.deepEqual(await warningsOf(() => sparqlEndpoint({ store, graph: iri })), [
      'sparqlEndpoint() has no option "graph"',
    ])
  })

  it('is not seen in one object that serves every protocol', async () => {
    const shared = {
      store,
      writable: true,
      timeout: 5000,
      cors: ['https://app.example'],
      unset: undefined,
    }
    assert.deepEqual(await warningsOf(() => Object.values(protocols).map(make => make(shared))), [])
  })
})

describe('a store in place of the options', () => {
  const remote = new RemoteStore('https://data.example/sparql')
  const stores = [store, remote, new Dataset(), Promise.resolve(store)]

  for (const [name, make] of Object.entries({
    sparqlEndpoint,
    graphStore,
    linkedData,
    ldp,
    site,
  })) {
    it(`gets one error from ${name}, and no warnings`, async () => {
      const message = `${name}() takes an object of options, so write ${name}({ store })`
      const warnings = await warningsOf(() => {
        for (const factory of [make, forFetch[name] ?? make]) {
          for (const bare of stores) {
            assert.throws(() => factory(bare), { code: 'INVALID_OPTION', message })
          }
        }
      })
      assert.deepEqual(warnings, [])
    })
  }
})

describe('a mistaken argument', () => {
  const mistakes = [
    [() => rdf(new IncomingMessage(null)), /so call it: app.use\(rdf\(\)\)/],
    [() => sparqlEndpoint({ store: Promise.resolve(store) }), /is a promise, so await it/],
    [() => store.load('test/support'), /^Cannot read test\/support: it is a directory$/],
    [() => store.load(['a.ttl', 'b.ttl']), /not "a.ttl".*call load\(\) once for each/],
    [() => new DiskStore('data'), /await DiskStore.open/],
    [() => serialize([]), /no format "undefined".*Use one of: ntriples/],
    [() => serialize([quad('Ann', iri, iri)], 'turtle'), /A quad is made of terms/],
    [() => parse('', 'turtle').toArray(), /must be an object/],
    [() => formats.clone('turtle'), /takes an array/],
    [() => new Dataset().match(iri.value), /A pattern takes terms/],
    [() => toJs(undefined), /needs a term, but got undefined/],
    [() => applyPatch('Add {} .', store), /applies to a dataset/],
  ]
  for (const [mistake, message] of mistakes) {
    it(`is named in ${mistake}`, () =>
      assert.rejects(async () => mistake(), { name: 'RdfError', message }))
  }
})
