import type { EndpointChoice } from '../../contract.js'
import { endpointsAt, expand, ScratchpadError } from '../text/expansion.js'
import type { Span } from '../text/prefixes.js'
import type { Directive, Scratchpad } from '../text/scratchpad.js'
import { type StepKind, stepsOf } from '../text/steps.js'

export interface ListedEndpoint {
  /** Absolute. */
  readonly url: string
  /** As the app wrote it, which is how a directive is best written too. */
  readonly reference: string
  readonly name: string
}

/** The endpoints that the page may reach. */
export class EndpointList {
  readonly all: readonly ListedEndpoint[]
  readonly #root: URL

  constructor(choices: readonly EndpointChoice[], root: URL) {
    this.#root = root
    this.all = choices.map(({ url, name }) => ({
      url: new URL(url, root).href,
      reference: url,
      name: name ?? url,
    }))
  }

  /** The endpoint that a directive picks; without one, the page's own. */
  find(directive: Directive | undefined): ListedEndpoint | undefined {
    if (directive === undefined) return this.all[0]
    if (!URL.canParse(directive.argument, this.#root)) return undefined
    const wanted = comparable(new URL(directive.argument, this.#root).href)
    return this.all.find(({ url }) => comparable(url) === wanted)
  }

  /** Where running a span would send its queries and its updates, or any that were added to it. */
  namesFor(pad: Scratchpad, span: Span): Record<StepKind, string> {
    const steps = stepsOf(pad, span)
    const atEnd = expand(pad, span).at(-1)?.endpoints ?? endpointsAt(pad, span.from)
    const namesOf = (kind: StepKind): string => {
      const used = steps.filter(step => step.kind === kind).map(step => step.endpoint)
      const directives = used.length > 0 ? used : [atEnd[kind]]
      const names = directives.map(
        directive => this.find(directive)?.name ?? 'none that is allowed',
      )
      return [...new Set(names)].join(', ')
    }
    return { query: namesOf('query'), update: namesOf('update') }
  }

  require(directive: Directive | undefined): ListedEndpoint {
    const endpoint = this.find(directive)
    if (endpoint) return endpoint
    const listed = this.all.map(({ reference }) => `<${reference}>`).join(', ')
    throw new ScratchpadError(
      `This workbench may not reach <${directive!.argument}>. It may reach ${listed}; ` +
        'the app can list more in the option "endpoints".',
      directive!,
    )
  }
}

function comparable(url: string): string {
  return url.replace(/\/$/, '')
}
