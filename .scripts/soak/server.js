// The server of the soak: each protocol on a memory store and on a disk store, in its own process.
import { getHeapCodeStatistics } from 'node:v8'
import express from 'express'
import { DiskStore } from '../../dist/disk.js'
import {
  graphStore,
  ldp,
  linkedData,
  literal,
  MemoryStore,
  namedNode,
  quad,
  respond,
  sparqlEndpoint,
} from '../../dist/index.js'

const SUBJECTS = 5000

const faults = []
const noteFault = kind => error => faults.push(`${kind}: ${error?.stack ?? error}`)
process.on('unhandledRejection', noteFault('Unhandled rejection'))
process.on('warning', noteFault('Warning'))

const stores = { memory: new MemoryStore(), disk: await DiskStore.open(process.argv[2]) }
const app = express()
for (const [name, store] of Object.entries(stores)) {
  const baseIRI = 'http://example.org'
  await store.load(
    Array.from({ length: SUBJECTS }, (_, n) =>
      quad(namedNode(`${baseIRI}/${name}/things/${n}`), namedNode('urn:number'), literal(n)),
    ),
  )
  const onError = noteFault('Reported error')
  const options = { store, baseIRI, writable: true, onError }
  app.get(
    `/${name}/all`,
    respond(() => store.match(), { onError }),
  )
  app.use(`/${name}/sparql`, sparqlEndpoint(options))
  app.use(`/${name}/hurried`, sparqlEndpoint({ ...options, timeout: 20 }))
  app.use(`/${name}/graphs`, graphStore(options))
  app.use(`/${name}/ldp`, ldp(options))
  app.use(`/${name}/things`, linkedData(options))
}

const server = app.listen(0, '127.0.0.1', () => process.send(server.address().port))
// Otherwise a busy client could reuse a connection just as it is closed, and seem to be cut off.
server.keepAliveTimeout = 0

process.on('message', () => {
  globalThis.gc()
  // The compiler goes on optimising for minutes, which adds megabytes that are no leak.
  const code = getHeapCodeStatistics()
  const compiled = code.code_and_metadata_size + code.bytecode_and_metadata_size
  process.send({ heap: process.memoryUsage().heapUsed - compiled, faults: faults.splice(0) })
})
process.on('disconnect', () => process.exit())
