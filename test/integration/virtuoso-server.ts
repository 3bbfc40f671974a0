import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtemp, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { listen } from '../support/servers.js'

export const ROW_LIMIT = 4000

/** Virtuoso's own graphs, which anonymous queries would otherwise see. */
const SYSTEM_GRAPHS = [
  'http://www.openlinksw.com/schemas/virtrdf#',
  'http://www.w3.org/ns/ldp#',
  'http://localuriqaserver/sparql',
]

const SET_UP = [
  'grant SPARQL_UPDATE to "SPARQL";',
  "DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 15);",
  "DB.DBA.RDF_DEFAULT_USER_PERMS_SET('nobody', 0, 1);",
  ...SYSTEM_GRAPHS.map(
    graph =>
      `DB.DBA.RDF_GRAPH_GROUP_INS('http://www.openlinksw.com/schemas/virtrdf#PrivateGraphs', '${graph}');`,
  ),
].join(' ')

async function freeAddresses(count: number): Promise<string[]> {
  const servers = await Promise.all(Array.from({ length: count }, () => listen(() => {})))
  await Promise.all(servers.map(server => server.close()))
  return servers.map(({ url }) => new URL(url).host)
}

/** Starts Debian's Virtuoso on loopback, on a new database in a temporary directory. */
export async function startVirtuoso() {
  const directory = await mkdtemp(join(tmpdir(), 'rdfware-virtuoso-'))
  const [sqlAddress, httpAddress] = await freeAddresses(2)
  const settings = [
    '[Database]',
    'DatabaseFile=virtuoso.db',
    'TransactionFile=virtuoso.trx',
    '[Parameters]',
    `ServerPort=${sqlAddress}`,
    'DisableUnixSocket=1',
    '[HTTPServer]',
    `ServerPort=${httpAddress}`,
    'ServerThreads=10',
    '[SPARQL]',
    `ResultSetMaxRows=${ROW_LIMIT}`,
  ]
  await writeFile(join(directory, 'virtuoso.ini'), `${settings.join('\n')}\n`)

  const server = spawn('virtuoso-t', ['+foreground', '+configfile', 'virtuoso.ini'], {
    cwd: directory,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  const ended = once(server, 'close').catch(() => {})
  async function stop() {
    server.kill('SIGKILL')
    await ended
    await rm(directory, { recursive: true, force: true })
  }

  try {
    await untilOnline(server)
    await promisify(execFile)('isql-vt', [sqlAddress, 'dba', 'dba', `exec=${SET_UP}`])
  } catch (error) {
    await stop()
    throw error
  }
  return { url: `http://${httpAddress}/sparql`, stop }
}

function untilOnline(server: ReturnType<typeof spawn>): Promise<void> {
  return new Promise((resolve, reject) => {
    let log = ''
    server.stderr!.on('data', chunk => {
      log += chunk
      if (log.includes('Server online at')) resolve()
    })
    server.on('error', cause =>
      reject(new Error('Install the Debian package virtuoso-opensource-7-bin', { cause })),
    )
    server.on('exit', () => reject(new Error(`Virtuoso stopped:\n${log}`)))
  })
}
