import type { IncomingMessage } from 'node:http'

/** So that a line stays under 4 KiB, which a pipe takes whole even when workers write at once. */
const MAX_TARGET = 2048
const MAX_HEADER = 512

/** How a request ended. */
export interface Outcome {
  /** 499, as in nginx, if the client left before there was an answer. */
  readonly status: number
  /** Sent, with the headers. */
  readonly bytes: number
  readonly seconds: number
  readonly isWhole: boolean
}

/**
 * Begins a line in the Combined Log Format, and gives what finishes it, with the seconds taken.
 * The user is left out, as a client may have put the token there.
 */
export function logLine(request: IncomingMessage, token?: string): (outcome: Outcome) => string {
  const { method, url, httpVersion, headers, socket } = request
  const field = (text = '-', longest = MAX_HEADER): string =>
    escaped(token ? withoutToken(text, token) : text)
      .slice(0, longest)
      .replace(/\\(?:x\w?)?$/, '')
  const [, day, month, year, time] = new Date().toUTCString().split(' ')
  const client = `${socket.remoteAddress ?? '-'} - - [${day}/${month}/${year}:${time} +0000]`
  const asked = `"${method} ${field(url, MAX_TARGET)} HTTP/${httpVersion}"`
  const origin = `"${field(headers.referer)}" "${field(headers['user-agent'])}"`
  return ({ status, bytes, seconds, isWhole }) =>
    `${client} ${asked} ${status} ${bytes} ${origin} ${seconds.toFixed(3)}${isWhole ? '' : ' cut'}`
}

function withoutToken(text: string, token: string): string {
  return text.replaceAll(token, '[token]').replaceAll(encodeURIComponent(token), '[token]')
}

/** Leaves only printable ASCII, and nothing that ends a field. */
function escaped(text: string): string {
  return text.replace(
    /[^ -~]|["\\]/g,
    unit => `\\x${unit.charCodeAt(0).toString(16).padStart(2, '0')}`,
  )
}
