import { type Check, type Conversion, TOOL_BODY_TYPE } from '../../contract.js'
import { prefixOf, undeclaredUses } from '../text/prefixes.js'
import type { Step } from '../text/steps.js'
import { post } from './requests.js'

export interface ConvertOptions {
  /** Default: detected. */
  from?: string
  to: string
  /** The most statements to write. All are still read and checked. */
  limit?: number
}

/** The server's parsers and writers, so that the page judges text exactly as the server does. */
export class Tools {
  readonly #folder: URL

  constructor(folder: URL) {
    this.#folder = folder
  }

  /** An undeclared prefix passes, since an endpoint may have declared it for everyone. */
  check({ kind, text }: Step, signal?: AbortSignal): Promise<Check> {
    const parameters = new URLSearchParams({ kind })
    for (const use of undeclaredUses(text)) parameters.append('prefix', prefixOf(use.text))
    return this.#call('check', parameters, text, signal)
  }

  convert(text: string, options: ConvertOptions, signal?: AbortSignal): Promise<Conversion> {
    const parameters = new URLSearchParams({ to: options.to })
    if (options.from) parameters.set('from', options.from)
    if (options.limit) parameters.set('limit', String(options.limit))
    return this.#call('convert', parameters, text, signal)
  }

  async #call<Reply>(
    tool: string,
    parameters: URLSearchParams,
    body: string,
    signal: AbortSignal | undefined,
  ): Promise<Reply> {
    const url = new URL(`${tool}?${parameters}`, this.#folder)
    const accept = 'application/json'
    const response = await post(url, { body, type: TOOL_BODY_TYPE, accept, signal })
    return (await response.json()) as Reply
  }
}
