import { quoted, RdfError } from '../../support/errors.js'
import { DEFAULT_LIMITS } from '../../support/limits.js'
import { limitOption } from '../../support/options.js'
import type { WarningListener } from '../../support/warnings.js'
import { type PatchLimits, type PatchOptions, patchSettings } from '../../patch/options.js'
import type { Transaction } from '../../store/store.js'
import type { PlainRequest, Reply } from '../exchange.js'
import { bodyMediaType, bodyText } from '../request/body.js'
import { withWarnings } from './warnings.js'

/** Limits on a PATCH request. */
export interface PatchRequestLimits extends PatchLimits {
  /**
   * The longest patch, in bytes. Past it, the answer is 413.
   * @defaultValue 8 MiB
   */
  maxQuerySize?: number
}

/** The body of a PATCH request, parsed. */
export interface GraphPatch {
  /** Changes the one graph that the transaction is scoped to. */
  applyTo(graph: Transaction): Promise<void>
}

type PatchParser = (
  text: string,
  options: PatchOptions,
  warn: WarningListener,
) => Promise<GraphPatch>

const PARSERS = new Map<string | undefined, PatchParser>([
  ['text/ldpatch', parseLdPatch],
  ['application/sparql-update', parseSparqlPatch],
])

export const ACCEPT_PATCH = [...PARSERS.keys()].join(', ')

export function checkPatchLimits({
  maxQuerySize,
  maxDepth,
  timeout,
  maxMemory,
}: PatchRequestLimits): void {
  limitOption('maxQuerySize', maxQuerySize, DEFAULT_LIMITS.maxQuerySize)
  patchSettings({ maxDepth, timeout, maxMemory })
}

/** Reads the patch first, so that the transaction in `commit` waits for neither client nor parser. */
export function answerPatch(
  request: PlainRequest,
  options: PatchRequestLimits & { baseIRI?: string },
  commit: (patch: GraphPatch) => Promise<Reply>,
): Promise<Reply> {
  return withWarnings(undefined, async warn => commit(await readPatch(request, options, warn)))
}

async function readPatch(
  request: PlainRequest,
  options: PatchRequestLimits & { baseIRI?: string },
  warn: WarningListener,
): Promise<GraphPatch> {
  const mediaType = bodyMediaType(request)
  const parse = PARSERS.get(mediaType)
  if (parse === undefined) {
    const found = mediaType ? `is ${quoted(mediaType)}` : 'has no Content-Type'
    throw new RdfError('UNKNOWN_FORMAT', `A patch is one of ${ACCEPT_PATCH}, but this ${found}`, {
      headers: { 'accept-patch': ACCEPT_PATCH },
    })
  }
  const { baseIRI, maxDepth, timeout, maxMemory, maxQuerySize } = options
  const bytes = maxQuerySize ?? DEFAULT_LIMITS.maxQuerySize
  const text = await bodyText(request, { option: 'maxQuerySize', bytes })
  const { signal, memory } = request
  return parse(text, { baseIRI, maxDepth, timeout, maxMemory, signal, memory }, warn)
}

async function parseLdPatch(text: string, options: PatchOptions): Promise<GraphPatch> {
  const { parsePatch, patchTransaction } = await import('../../patch/processor.js')
  const settings = patchSettings(options)
  const patch = await parsePatch(text, settings)
  return { applyTo: graph => patchTransaction(graph, patch, settings) }
}

async function parseSparqlPatch(
  text: string,
  options: PatchOptions,
  warn: WarningListener,
): Promise<GraphPatch> {
  const { assertConfinedUpdate } = await import('./patch-confinement.js')
  await assertConfinedUpdate(text, options)
  return {
    applyTo(graph) {
      const onWarning: WarningListener = warning => {
        warn(warning)
        graph.withDefaults?.().onWarning?.(warning)
      }
      return graph.update(text, { ...options, onWarning })
    },
  }
}
