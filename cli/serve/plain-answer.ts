import type { ServerResponse } from 'node:http'

/** An answer that no protocol gives. The text gets a line break at its end, if it has none. */
export function plainAnswer(
  response: ServerResponse,
  status: number,
  text: string,
  type = 'text/plain; charset=utf-8',
): void {
  response.writeHead(status, { 'Content-Type': type, 'Cache-Control': 'no-cache' })
  response.end(text.endsWith('\n') ? text : `${text}\n`)
}
