import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, writeFileSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { send, until } from '../support/servers.js'

const TEMPORARY = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']

/** Starts Debian's nginx at a loopback origin, with gzip on and all its files in a new directory. */
export async function startNginx(directory: string, origin: string, locations: string) {
  mkdirSync(directory)
  const settings = `daemon off; master_process off; pid nginx.pid;
    events {}
    http {
      access_log off;
      ${TEMPORARY.map(name => `${name}_temp_path ${name};`).join(' ')}
      gzip on; gzip_types *; gzip_proxied any;
      server { listen ${new URL(origin).host}; location / { return 404; } ${locations} }
    }`
  writeFileSync(join(directory, 'nginx.conf'), settings)
  const nginx = spawn('nginx', ['-p', directory, '-c', 'nginx.conf', '-e', 'stderr'], {
    env: { PATH: `${process.env.PATH}${delimiter}/usr/sbin` },
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  const exited = once(nginx, 'exit')
  const answers = until(() => send(origin).catch(() => false))
  await Promise.race([answers, exited.then(() => Promise.reject(new Error('nginx did not start')))])
  return { stop: () => (nginx.kill(), exited) }
}
