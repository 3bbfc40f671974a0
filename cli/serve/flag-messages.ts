import type { Protocol } from '../../lib/http/exchange.js'
import { isRdfError, RdfError } from '../../lib/support/errors.js'
import { flagFor, OPTION } from '../output/flag-names.js'
import { SERVE_FLAGS } from './flags.js'

/** The options that a request meets under another flag than an input file does. */
const FLAG_BY_OPTION = new Map([
  ['remote.maxRedirects', 'remote-max-redirects'],
  ['remote.maxSize', 'remote-max-size'],
  ['remote.timeout', 'remote-timeout'],
  ['requireIfMatch', 'no-require-if-match'],
  ['baseIRI', ''],
])

/** Makes a protocol's refusals name the flags of `serve`, where they would name options. */
export function namingFlags(protocol: Protocol): Protocol {
  return request =>
    protocol(request).catch((error: unknown) => {
      if (!isRdfError(error)) throw error
      const message = error.message.replace(OPTION, (words, option: string) => {
        const flag = FLAG_BY_OPTION.get(option) ?? flagFor(option)
        return Object.hasOwn(SERVE_FLAGS, flag) ? `--${flag}` : words
      })
      throw message === error.message ? error : new RdfError(error.code, message, error)
    })
}
