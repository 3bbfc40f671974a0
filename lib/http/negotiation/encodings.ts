import type { IncomingMessage } from 'node:http'
import accepts from 'accepts'
import type { PlainRequest } from '../exchange.js'

export function acceptsGzip(request: PlainRequest): boolean {
  const headers = { 'accept-encoding': request.header('accept-encoding') }
  return accepts({ headers } as IncomingMessage).encodings('gzip', 'identity') === 'gzip'
}
