// The contenders of the query suite, each behind HTTP in a process of its own, and their client.
import { Agent, request } from 'node:http'
import { startServer } from './child-server.js'
import { DEFAULT_GRAPH, startVirtuoso } from './virtuoso.js'

const SERVER = new URL('endpoint-server.js', import.meta.url)
/** As in most clients, longer queries are posted. */
const LONGEST_GET = 2000
const N_TRIPLES = 'application/n-triples'

export const CONTENDERS = {
  memory: { title: 'MemoryStore', start: file => startServer(SERVER, ['memory', file]) },
  disk: { title: 'DiskStore', start: file => startServer(SERVER, ['disk', file]) },
  oxigraph: {
    title: 'Oxigraph',
    isPeer: true,
    start: file => startServer(SERVER, ['oxigraph', file]),
  },
  virtuoso: {
    title: 'Virtuoso',
    isPeer: true,
    start: startVirtuoso,
    parameters: query =>
      /\b(GRAPH|FROM)\b/.test(query) ? {} : { 'default-graph-uri': DEFAULT_GRAPH },
  },
}

const agent = new Agent({ keepAlive: true })

/**
 * Gives the `time` in ms until the last byte, and a summary of the `answer`.
 * A query that fails, or passes the limit, gives a `failure`.
 */
export function ask(port, parameters, limit) {
  const form = new URLSearchParams(parameters).toString()
  const isPosted = form.length > LONGEST_GET
  const accept = parameters.query.includes('CONSTRUCT')
    ? N_TRIPLES
    : 'application/sparql-results+json'
  const target = isPosted
    ? {
        method: 'POST',
        path: '/sparql',
        headers: { accept, 'content-type': 'application/x-www-form-urlencoded' },
      }
    : { path: `/sparql?${form}`, headers: { accept } }
  return new Promise(resolve => {
    const end = outcome => {
      clearTimeout(timer)
      resolve(outcome)
    }
    const fail = error => end({ failure: error.message })
    const timer = setTimeout(() => {
      end({ failure: 'too slow', isTooSlow: true })
      sent.destroy()
    }, limit)
    const started = performance.now()
    const sent = request({ host: '127.0.0.1', port, agent, ...target }, response => {
      const chunks = []
      response.on('data', chunk => chunks.push(chunk)).on('error', fail)
      response.on('end', () => {
        const time = performance.now() - started
        const body = Buffer.concat(chunks).toString()
        if (response.statusCode === 200) end({ time, answer: summarise(body, accept) })
        else end({ failure: `${response.statusCode} ${body.split('\n')[0].slice(0, 100)}` })
      })
    })
    sent.on('error', fail).end(isPosted ? form : undefined)
  })
}

/** The number of rows or triples, or the value if it is a single number: what engines must agree on. */
function summarise(body, type) {
  if (type === N_TRIPLES) return `${new Set(body.match(/^[<_].*/gm)).size}`
  const { head, boolean, results } = JSON.parse(body)
  if (results === undefined) return `${boolean}`
  const rows = results.bindings
  // Virtuoso's form of ASK.
  if (head.vars[0] === '__ASK_RETVAL') return `${rows.length > 0}`
  const number =
    rows.length === 1 && head.vars.length === 1 ? Number(rows[0][head.vars[0]]?.value) : NaN
  return Number.isNaN(number) ? `${rows.length}` : `= ${Number(number.toPrecision(9))}`
}
