// Debian's Virtuoso (virtuoso-opensource-7-bin) on loopback.
import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { writeFile } from 'node:fs/promises'
import { createServer } from 'node:net'
import { dirname, join } from 'node:path'
import { promisify } from 'node:util'

/** Virtuoso keeps every triple in a named graph. This one stands for the default graph. */
export const DEFAULT_GRAPH = 'http://default.example/'

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'))
  await Promise.all(servers.map(server => once(server, 'listening')))
  const ports = servers.map(server => server.address().port)
  await Promise.all(servers.map(server => once(server.close(), 'close')))
  return ports
}

/** The buffers hold the data many times over, and no limit cuts an answer short. */
const settings = (directory, sqlPort, port) => `[Database]
DatabaseFile=virtuoso.db
TransactionFile=virtuoso.trx
[Parameters]
ServerPort=127.0.0.1:${sqlPort}
DisableUnixSocket=1
DirsAllowed=${directory}
NumberOfBuffers=170000
MaxDirtyBuffers=130000
MaxQueryMem=2G
MaxSortedTopRows=1000000
CheckpointInterval=0
[HTTPServer]
ServerPort=127.0.0.1:${port}
ServerThreads=10
MaxKeepAlives=10
KeepAliveTimeout=600
[SPARQL]
ResultSetMaxRows=100000000
`

/** Serves an N-Quads file from a database beside it, which the first start loads. */
export async function startVirtuoso(file) {
  const directory = dirname(file)
  const isLoaded = existsSync(join(directory, 'virtuoso.db'))
  const [sqlPort, port] = await freePorts(2)
  await writeFile(join(directory, 'virtuoso.ini'), settings(directory, sqlPort, port))
  const server = spawn('virtuoso-t', ['+foreground', '+configfile', 'virtuoso.ini'], {
    cwd: directory,
    stdio: ['ignore', 'ignore', 'pipe'],
  })
  const kill = () => server.kill('SIGKILL')
  process.once('exit', kill)
  const closed = once(server, 'close')
  await new Promise((resolve, reject) => {
    let log = ''
    server.stderr.on('data', chunk => {
      log += chunk
      if (log.includes('Server online at')) resolve()
    })
    closed.then(
      () => reject(new Error(`Virtuoso stopped:\n${log}`)),
      cause => reject(new Error('Install the Debian package virtuoso-opensource-7-bin', { cause })),
    )
  })
  if (!isLoaded) {
    const load = `ld_add('${file}', '${DEFAULT_GRAPH}'); rdf_loader_run(); checkpoint;`
    await promisify(execFile)('isql-vt', [`127.0.0.1:${sqlPort}`, 'dba', 'dba', `exec=${load}`])
  }
  return {
    port,
    async stop() {
      process.off('exit', kill)
      kill()
      await closed
    },
  }
}
