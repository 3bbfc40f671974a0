import { once } from 'node:events'
import { createServer, type IncomingMessage, type Server } from 'node:http'
import type { AddressInfo } from 'node:net'
import {
  graphStore,
  ldp,
  type LdpOptions,
  type Middleware,
  sparqlEndpoint,
  type SparqlEndpointOptions,
} from '../../middleware/index.js'
import { workbench } from '../../middleware/workbench.js'
import { defineCommand, type Flags, type FlagValues, integerFlag, UsageError } from '../command.js'
import { readOptionsOf } from '../input/input.js'
import { engineOptionsOf, type OpenedStore, openStore, STORE_FLAGS } from '../input/open-store.js'
import { isLoopback, refuse, refusingForeignHosts, router, untilStopped } from '../serve/server.js'

const DEFAULT_PORT = 3000
const MIB = 1024 * 1024
const LAST_PORT = 65_535
/** Four times Node's own limit, as clients put whole queries in URLs. */
const MAX_HEADER_SIZE = 64 * 1024

const LIMIT_FLAGS = {
  'max-body-size': { type: 'string', value: 'MIB', help: 'Largest upload (default: 32)' },
  'max-query-size': {
    type: 'string',
    value: 'MIB',
    help: 'Longest query, update or patch (default: 8)',
  },
  'max-entity-expansion': {
    type: 'string',
    value: 'MIB',
    help: 'Most text that XML entities may add (default: 1)',
  },
  'max-concurrent': {
    type: 'string',
    value: 'N',
    help: 'Queries that compute at once (default: 16)',
  },
  'max-queued': {
    type: 'string',
    value: 'N',
    help: 'Queries that wait behind them (default: 256)',
  },
  'idle-timeout': {
    type: 'string',
    value: 'MS',
    help: 'How long a client may read nothing (default: 30000)',
  },
  'remote-timeout': {
    type: 'string',
    value: 'MS',
    help: 'Time limit for a fetch that --allow permits (default: 10000)',
  },
  'remote-max-size': {
    type: 'string',
    value: 'MIB',
    help: 'Largest answer to such a fetch (default: 32)',
  },
  'remote-max-redirects': {
    type: 'string',
    value: 'N',
    help: 'Most redirects in such a fetch (default: 5)',
  },
} as const satisfies Flags

const LDP_FLAGS = {
  'page-size': { type: 'string', value: 'N', help: 'LDP: the most members in one answer' },
  'no-require-if-match': { type: 'boolean', help: 'LDP: let a PUT replace without If-Match' },
  'recreate-deleted': { type: 'boolean', help: "LDP: let a deleted resource's IRI be used again" },
  'create-containers': { type: 'boolean', help: 'LDP: let a PUT create missing containers' },
} as const satisfies Flags

const FLAGS = {
  port: {
    type: 'string',
    short: 'p',
    value: 'N',
    help: 'Port, or 0 for a free one (default: 3000)',
  },
  host: { type: 'string', value: 'H', help: 'Address to listen on (default: 127.0.0.1)' },
  write: { type: 'boolean', help: 'Take writes, from anyone who can reach the port' },
  cors: {
    type: 'string',
    multiple: true,
    value: 'ORIGIN',
    help: 'Let pages on this origin, or *, use it',
  },
  'public-origin': { type: 'string', value: 'ORIGIN', help: 'Its origin behind a proxy' },
  ...STORE_FLAGS,
  timeout: { ...STORE_FLAGS.timeout, help: `${STORE_FLAGS.timeout.help} (default: 30000)` },
  ...LIMIT_FLAGS,
  ...LDP_FLAGS,
} as const satisfies Flags

type Values = FlagValues<typeof FLAGS>

export default defineCommand({
  usage: 'serve [FILE|URL...] [OPTIONS]',
  description:
    'Serves files, a disk store or a service: the workbench at /, SPARQL at /sparql, the Graph Store\n' +
    'Protocol at /graphs and the Linked Data Platform at /ldp/. It never changes the files.',
  options: FLAGS,
  examples: [
    'rdfware serve people.ttl',
    'rdfware serve people.ttl --db data --write --port 8080',
    'rdfware serve --endpoint https://data.example/sparql',
  ],
  async run({ values, positionals }) {
    const { host = '127.0.0.1' } = values
    const port = integerFlag('port', values.port) ?? DEFAULT_PORT
    if (port > LAST_PORT) throw new UsageError(`--port cannot be above ${LAST_PORT}`)
    // Node would take the empty host for every interface.
    if (host === '') throw new UsageError('--host needs a name or an address')
    const publicOrigin = originFlag(values['public-origin'])
    const limits = limitsOf(values)

    const purpose = { isTrusted: false, mayCreate: true, onlyReads: !values.write }
    const opened = await openStore(positionals, values, purpose)
    try {
      const routes = router(mountsFor(opened, values, limits, publicOrigin?.origin))
      const server = createServer({ maxHeaderSize: MAX_HEADER_SIZE })
      const address = await listen(server, port, host)
      const ownNames = [host.toLowerCase(), ...(publicOrigin ? [publicOrigin.hostname] : [])]
      const isLocal = isLoopback(address.address)
      server.on('request', isLocal ? refusingForeignHosts(routes, ownNames) : routes)
      const stopped = untilStopped(server)
      announce(address, opened, values)
      await stopped
    } finally {
      await opened.store.close()
    }
  },
})

function originFlag(text: string | undefined): URL | undefined {
  if (text === undefined) return undefined
  const url = URL.parse(text)
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/`) return url
  throw new UsageError('--public-origin needs an origin, such as https://data.example')
}

type Limits = Omit<SparqlEndpointOptions & LdpOptions, 'store' | 'authorize' | 'graphAccess'>

function limitsOf(values: Values): Limits {
  const limit = (name: keyof typeof LIMIT_FLAGS, least = 1): number | undefined => {
    const value = integerFlag(name, values[name])
    if (value === undefined) return undefined
    if (value < least) throw new UsageError(`--${name} must be at least ${least}`)
    return LIMIT_FLAGS[name].value === 'MIB' ? value * MIB : value
  }
  const { timeout, maxMemory, maxDepth, remote } = engineOptionsOf(values)
  return {
    timeout,
    maxMemory,
    maxDepth,
    maxBodySize: limit('max-body-size'),
    maxQuerySize: limit('max-query-size'),
    maxEntityExpansion: limit('max-entity-expansion'),
    maxConcurrent: limit('max-concurrent'),
    maxQueued: limit('max-queued', 0),
    idleTimeout: limit('idle-timeout'),
    remote: {
      ...remote,
      timeout: limit('remote-timeout'),
      maxSize: limit('remote-max-size'),
      maxRedirects: limit('remote-max-redirects', 0),
    },
  }
}

function mountsFor(
  { store, prefixes }: OpenedStore,
  values: Values,
  { remote, ...limits }: Limits,
  baseIRI: string | undefined,
): Map<string, Middleware> {
  const { contexts } = readOptionsOf(values)
  const common = { baseIRI, prefixes, contexts, ...limits }
  const shared = {
    ...common,
    store,
    remote,
    writable: values.write,
    cors: values.cors,
    formatParameter: true,
  }
  const noLdp: Middleware = (_, response) =>
    refuse(response, 501, 'The Linked Data Platform needs files or --db, not --endpoint')
  const ldpOptions = {
    ...shared,
    mountPath: '/ldp',
    pageSize: integerFlag('page-size', values['page-size']),
    requireIfMatch: !values['no-require-if-match'],
    recreateDeleted: values['recreate-deleted'],
    createContainers: values['create-containers'],
  }
  const queries = sparqlEndpoint({ ...shared, mountPath: '/sparql', explain: true })
  const graphs = graphStore({ ...shared, mountPath: '/sparql' })
  return new Map([
    ['/sparql', (request, response) => (namesGraph(request) ? graphs : queries)(request, response)],
    ['/graphs', graphStore({ ...shared, mountPath: '/graphs' })],
    ['/ldp', store.guarantees.attachments ? ldp(ldpOptions) : noLdp],
    ['/', workbench(common)],
  ])
}

/** Jena's `RDFConnection.connect` sends Graph Store requests to the URL of the SPARQL endpoint. */
function namesGraph({ url = '', method, headers }: IncomingMessage): boolean {
  const parameters = new URLSearchParams(/\?.*/.exec(url)?.[0])
  const has = (names: string[]): boolean => names.some(name => parameters.has(name))
  const hasSparqlBody =
    method !== 'PATCH' &&
    /^application\/(?:sparql-|x-www-form-)/i.test(headers['content-type'] ?? '')
  return has(['default', 'graph']) && !has(['query', 'update']) && !hasSparqlBody
}

async function listen(server: Server, port: number, host: string): Promise<AddressInfo> {
  try {
    await once(server.listen(port, host), 'listening')
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code !== 'EADDRINUSE') throw cause
    throw new Error(`Port ${port} is in use on ${host}. Choose another with --port N`, { cause })
  }
  return server.address() as AddressInfo
}

function announce(
  { address, family, port }: AddressInfo,
  { store }: OpenedStore,
  values: Values,
): void {
  const origin = `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`
  const lines = [
    `Serving at ${origin}/ (${values.write ? 'writable' : 'read-only'})`,
    `  Workbench    ${origin}/`,
    `  SPARQL       ${origin}/sparql`,
    `  Graph Store  ${origin}/graphs`,
    ...(store.guarantees.attachments ? [`  LDP          ${origin}/ldp/`] : []),
  ]
  console.log(lines.join('\n'))
  if (values.write && !store.guarantees.durable) {
    console.error('rdfware: warning: changes are lost when the server stops. --db DIR keeps them')
  }
  if (values.write && !isLoopback(address)) {
    console.error('rdfware: warning: anyone who can reach this address can change the data')
  }
}
