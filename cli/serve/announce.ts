import type { AddressInfo } from 'node:net'
import type { Store } from '../../middleware/index.js'
import type { Published } from '../../middleware/site.js'
import { printable } from '../output/terminal.js'
import { reportProbe } from './health.js'
import { isLoopback } from './hosts.js'
import { siteOf } from './routes.js'
import type { Settings } from './settings.js'

/** In ms. A slow service must not hold up the start. */
const SERVICE_WAIT = 3000

export async function publishedBy(
  store: Store,
  settings: Settings,
): Promise<Published | undefined> {
  const limits = store.guarantees.versions ? settings.limits : { timeout: SERVICE_WAIT }
  const pages = siteOf(store, { ...settings, limits })
  return pages.published().catch((error: unknown) => {
    reportProbe('no term to show was found', error)
    return undefined
  })
}

/** The start-up message, and warnings of what the flags risk. */
export function announce(
  { address, family, port }: AddressInfo,
  store: Store,
  { values, publicUrl, workers, token }: Settings,
  published?: Published,
): void {
  const origin = `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`
  const root = publicUrl?.path ? publicUrl.href : origin
  const notes = [
    values.write ? `writable${token ? ' with the token' : ''}` : 'read-only',
    workers > 1 && `${workers} workers`,
    values.watch && 'watching for changes',
  ]
  const lines = [
    `Serving at ${origin}/ (${notes.filter(Boolean).join(', ')})`,
    published?.namespace && `  Namespace    ${published.namespace}`,
    published?.example && `  A term       ${root}${published.example.path}`,
    `  Overview     ${root}/-/about`,
    `  Workbench    ${root}/`,
    `  SPARQL       ${root}/sparql`,
    `  Graph Store  ${root}/graphs`,
    store.guarantees.attachments && `  LDP          ${root}/ldp/`,
  ]
  console.log(printable(lines.filter(Boolean).join('\n')))

  const warn = (text: string): void => console.error(`rdfware: warning: ${text}`)
  if (values.publish !== undefined && published && !published.example) {
    warn(`the data describes nothing under ${values.publish}`)
  }
  if (!values.write) {
    if (values.shapes) warn('--shapes has no writes to check without --write')
    return
  }
  if (!store.guarantees.durable) warn('changes are lost when the server stops. --db DIR keeps them')
  if (values.watch)
    warn("a reload keeps clients' writes, but an edited file's statements all come back")
  if (!token && (publicUrl || !isLoopback(address))) {
    warn('anyone who can reach this address can change the data. RDFWARE_WRITE_TOKEN prevents that')
  }
}
