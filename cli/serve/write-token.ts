import { hash, timingSafeEqual } from 'node:crypto'
import type { IncomingMessage } from 'node:http'
import { RdfError } from '../../middleware/index.js'
import { UsageError } from '../command.js'

const VARIABLE = 'RDFWARE_WRITE_TOKEN'
/** Browsers look only at the first challenge of a header, and know only Basic. */
const CHALLENGES = 'Basic realm="rdfware", Bearer realm="rdfware"'

/** Space around it is dropped, as HTTP drops it from a header. */
export function writeToken(): string | undefined {
  const token = process.env[VARIABLE]?.trim()
  if (token === '') throw new UsageError(`${VARIABLE} is empty. Give it a value, or unset it`)
  return token
}

/** An `authorize` hook that lets anyone read, and those write who send the token. */
export function tokenGuard(
  token: string,
  { anyOrigin, publicOrigin }: { anyOrigin: boolean; publicOrigin?: string },
): (request: IncomingMessage, action: string) => true {
  // Digests have one length, so the time tells nothing of the token's either.
  const wanted = hash('sha256', token, 'buffer')
  return ({ headers }, action) => {
    if (action === 'read') return true
    // A browser adds a password that it knows to any page's requests.
    const mayBeForged =
      anyOrigin &&
      headers.origin !== undefined &&
      headers.origin !== publicOrigin &&
      headers['sec-fetch-site'] !== 'same-origin' &&
      URL.parse(headers.origin)?.host !== headers.host
    const sent = tokenIn(headers.authorization, { takesBasic: !mayBeForged })
    if (sent && timingSafeEqual(hash('sha256', sent, 'buffer'), wanted)) return true
    const ways = mayBeForged ? 'as a Bearer token' : 'as a Bearer token or as the password'
    throw new RdfError('FORBIDDEN', `A write needs the server's token, ${ways}`, {
      status: 401,
      headers: { 'www-authenticate': CHALLENGES },
    })
  }
}

function tokenIn(header = '', { takesBasic }: { takesBasic: boolean }): Buffer | undefined {
  const [, scheme = '', credentials = ''] = /^(\w+) +(.*)$/.exec(header) ?? []
  // Node reads a header's bytes as Latin-1.
  if (scheme.toLowerCase() === 'bearer') return Buffer.from(credentials, 'latin1')
  if (scheme.toLowerCase() !== 'basic' || !takesBasic) return undefined
  const pair = Buffer.from(credentials, 'base64')
  return pair.includes(':') ? pair.subarray(pair.indexOf(':') + 1) : undefined
}
