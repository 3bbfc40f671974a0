import { COMMON_PREFIXES } from '../../sparql/common-prefixes.js'
import type { FormatChoice, PageSettings } from '../contract.js'
import { EndpointList } from './client/endpoint-list.js'
import { Tools } from './client/tools.js'
import { Vocabulary } from './client/vocabulary.js'

/** What every part of the page may need: the app's settings, resolved against the page's URL. */
export class Workspace {
  /** The mount point, with a slash at its end. */
  readonly root: URL
  /** The root of the site that publishes the data, with a slash at its end. */
  readonly site?: URL
  readonly endpoints: EndpointList
  readonly formats: readonly FormatChoice[]
  /** The app's prefixes, and then the bundled ones. */
  readonly prefixes: ReadonlyMap<string, string>
  readonly tools: Tools
  readonly vocabulary = new Vocabulary()

  constructor(settings: PageSettings, folder: URL) {
    const own = new Map(settings.prefixes)
    const bundled = Object.entries(COMMON_PREFIXES).filter(([prefix]) => !own.has(prefix))
    this.root = new URL('..', folder)
    if (settings.site) this.site = new URL(settings.site.replace(/\/?$/, '/'), this.root)
    this.endpoints = new EndpointList(settings.endpoints, this.root)
    this.formats = settings.formats
    this.prefixes = new Map([...own, ...bundled])
    this.tools = new Tools(folder)
  }

  /** A text's own declarations, and then the known prefixes that they leave free. */
  prefixesWith(declared: ReadonlyMap<string, string>): Map<string, string> {
    const free = [...this.prefixes].filter(([prefix]) => !declared.has(prefix))
    return new Map([...declared, ...free])
  }
}
