import { Store as N3Store } from 'n3'
import { DiskStore } from '../../lib/store/disk/index.js'
import { MemoryStore, quad, RemoteStore, sparqlEndpoint } from '../../middleware/index.js'
import { temporaryPaths } from '../support/directories.js'
import { listen } from '../support/servers.js'
import { testManyLinks, testThesaurus } from '../support/site-contract.js'
import { ex } from '../support/terms.js'

/** Each triple is in one named graph, and every other one in a second. */
const inGraphs = quads =>
  quads.flatMap(({ subject, predicate, object }, at) =>
    [ex.g1, ex.g2].slice(0, 1 + (at % 2)).map(graph => quad(subject, predicate, object, graph)),
  )

describe('the pages of a site over named graphs', () => {
  const opened = []
  after(() => Promise.all(opened.map(each => each.close())))
  const newPath = temporaryPaths()

  async function diskStore(quads) {
    const store = await DiskStore.open(newPath())
    opened.push(store)
    await store.load(quads)
    return store
  }

  async function remoteStore(quads) {
    const server = await listen(sparqlEndpoint({ store: new MemoryStore(inGraphs(quads)) }))
    opened.push(server)
    return new RemoteStore(server.url)
  }

  describe('on a DiskStore', () => {
    testThesaurus(quads => diskStore(inGraphs(quads)))
    // Its indexes would count each copy of a triple.
    testManyLinks(quads => diskStore(inGraphs(quads).filter(({ graph }) => graph.equals(ex.g1))))
  })

  for (const [name, storeOf] of Object.entries({
    'a RemoteStore': remoteStore,
    'an N3.js store': quads => new N3Store(inGraphs(quads)),
  })) {
    describe(`on ${name}`, () => {
      testThesaurus(storeOf)
      testManyLinks(storeOf)
    })
  }
})
