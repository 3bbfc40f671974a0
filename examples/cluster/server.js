// Several processes in front of one store:
//   node examples/cluster/server.js ./data                         a directory that they share
//   node examples/cluster/server.js http://127.0.0.1:3030/sparql   a SPARQL service
// A client that writes sends `Authorization: Bearer` and the secret in WRITE_TOKEN.
import cluster from 'node:cluster'
import { hash } from 'node:crypto'
import { availableParallelism } from 'node:os'
import express from 'express'
import { graphStore, RemoteStore, sparqlEndpoint } from 'rdfware'
import { DiskStore } from 'rdfware/disk'

const [location, workers = availableParallelism()] = process.argv.slice(2)

const token = process.env.WRITE_TOKEN
// Compare hashes, so that response times reveal nothing about the token.
const isEditor = req =>
  !!token && hash('sha256', req.headers.authorization ?? '') === hash('sha256', `Bearer ${token}`)
const authorize = (req, action) => action === 'read' || isEditor(req)

function startWorkers(count) {
  const listening = new Set()
  for (let started = 0; started < count; started++) cluster.fork()

  cluster.on('listening', (worker, { port }) => {
    if (listening.add(worker).size < count) return
    console.log(`${count} processes answer at http://127.0.0.1:${port}/sparql`)
  })
  // A worker keeps nothing of its own, so a new one can take its place.
  cluster.on('exit', worker => {
    if (listening.delete(worker)) cluster.fork()
    else process.exitCode = 1
  })
}

async function serve() {
  const isService = /^https?:/.test(location)
  const store = isService ? new RemoteStore(location) : await DiskStore.open(location)

  const app = express()
  app.use((req, res, next) => {
    res.set('Worker', String(process.pid))
    next()
  })
  app.use('/sparql', sparqlEndpoint({ store, writable: true, authorize }))
  app.use('/graphs', graphStore({ store, writable: true, authorize }))
  app.listen(process.env.PORT ?? 3000, '127.0.0.1')
}

if (location === undefined) {
  console.error('Usage: node server.js DIRECTORY|URL [WORKERS]')
  process.exitCode = 2
} else if (cluster.isPrimary) {
  startWorkers(Number(workers))
} else {
  await serve()
}
