import { RdfError } from '../../lib/support/errors.js'
import { checkSpelling, type OptionNames } from '../../lib/support/option-spelling.js'

/**
 * Also refuses what is not options at all. `app.use(rdf)` would hand the factory a request, and
 * leave that request hanging. `ldp(store)` would have each field of the store read as an option.
 */
export function checkOptionNames<Options>(
  factory: string,
  options: unknown,
  known: OptionNames<Options>,
): void {
  if (typeof options === 'object' && options !== null && 'rawHeaders' in options) {
    throw new RdfError(
      'INVALID_ARGUMENT',
      `${factory} makes the middleware, so call it: app.use(${factory})`,
    )
  }
  if ('store' in known && isBareStore(options)) {
    const call = factory.replace('()', '({ store })')
    throw new RdfError('INVALID_OPTION', `${factory} takes an object of options, so write ${call}`)
  }
  checkSpelling(factory, options, known)
}

/** Every store has `match`. A promise is a `DiskStore.open()` that was not awaited either. */
function isBareStore(options: unknown): boolean {
  if (typeof options !== 'object' || options === null || 'store' in options) return false
  return 'match' in options || options instanceof Promise
}
