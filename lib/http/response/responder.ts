import type { Content } from '../../formats/content/content.js'
import { ObjectContent, ObjectHistory } from '../../formats/content/object-content.js'
import { recognise } from '../../formats/content/recognise.js'
import type { Chunks, ContentKind, Format } from '../../formats/format.js'
import type { MemoryBudget } from '../../formats/limits/memory-budget.js'
import { destroyItems, watchItems } from '../../support/batches.js'
import { isRdfError } from '../../support/errors.js'
import type { PlainRequest, Reply } from '../exchange.js'
import { HTML, Negotiation, type Shape } from '../negotiation/negotiation.js'
import { chooseProfile, isByProfile } from '../negotiation/profiles.js'
import type { Candidate } from '../negotiation/ranking.js'
import { conditionalReply, earlyNotModified } from './conditional.js'
import { holdBack } from './held-body.js'
import { type NegotiationOptions, resolveOptions, type ResponseOptions } from './options.js'
import { isRdfResponse } from './rdf-response.js'

/** Answers requests with values, in the best format that each client accepts. */
export class Responder {
  readonly options: NegotiationOptions
  readonly #history = new ObjectHistory()

  /** Later options win. */
  constructor(...options: (NegotiationOptions | undefined)[]) {
    this.options = resolveOptions(options)
  }

  /**
   * The reply for a value, a promise of one, or a function that gives either; the function is not
   * called when the options' validators show that the client is up to date. Throws 406, unless
   * `onNotAcceptable` is `next`, which gives no reply.
   */
  async reply(
    request: PlainRequest,
    value: unknown,
    ...overrides: (ResponseOptions | undefined)[]
  ): Promise<Reply | undefined> {
    if (isRdfResponse(value)) return this.reply(request, value.value, ...overrides, value.options)
    if (isByProfile(value)) {
      const options = overrides.findLast(own => own?.formatParameter !== undefined) ?? this.options
      return this.reply(request, chooseProfile(value, request, options, discard), ...overrides)
    }
    watchItems(value)
    let negotiation: Negotiation
    let willRead = false
    try {
      const options = overrides.some(Boolean)
        ? resolveOptions([this.options, ...overrides])
        : this.options
      negotiation = new Negotiation(request, options)
      const notModified = earlyNotModified(negotiation)
      if (notModified) return notModified
      willRead = true
    } finally {
      if (!willRead) discard(value)
    }
    const data = await (typeof value === 'function' ? callSoon(value as () => unknown) : value)
    if (isRdfResponse(data) || isByProfile(data)) return this.reply(request, data, ...overrides)
    const objects = {
      options: negotiation.options,
      history: this.#history,
      isContextShared: overrides.every(options => options?.context === undefined),
      baseIRI: () => negotiation.baseIRI,
      isBaseImplied: () => negotiation.isBaseImplied,
    }
    const contents = await recognise(data, objects, request)
    const ownFormat = overrides.findLast(options => options?.format !== undefined)?.format
    return replyWith(contents, negotiation, ownFormat)
  }

  /** The media types that the client accepts, best first. */
  acceptedTypes(request: PlainRequest, kinds: readonly ContentKind[]): string[] {
    const candidates = new Negotiation(request, this.options).candidates(shapesOf(kinds))
    return [...new Set(candidates.map(({ contentType }) => contentType.split(';', 1)[0]))]
  }

  /** Throws 406 if no format for this kind is acceptable. Call it before work that has effects. */
  assertAcceptable(request: PlainRequest, kind: ContentKind | readonly ContentKind[]): void {
    if ((this.options.onNotAcceptable ?? 'reject') !== 'reject') return
    const kinds = typeof kind === 'string' ? [kind] : kind
    const negotiation = new Negotiation(request, this.options)
    if (negotiation.candidates(shapesOf(kinds)).length === 0) throw negotiation.refusal(kinds)
  }
}

/** Takes charge of the contents, and closes them when the body ends or is not needed. */
async function replyWith(
  contents: readonly Content[],
  negotiation: Negotiation,
  ownFormat: string | undefined,
): Promise<Reply | undefined> {
  const close = async (): Promise<void> => {
    for (const content of contents) await content.close()
  }
  let reply: Reply | undefined
  try {
    negotiation.checkNamed(ownFormat, contents)
    let chosen = contents
    const keepsShape =
      contents[0] instanceof ObjectContent &&
      (await prepareObjects(contents[0], contents, negotiation))
    if (negotiation.options.languages && !keepsShape) {
      const { inClientsLanguages } = await import('../negotiation/languages.js')
      chosen = await inClientsLanguages(contents, negotiation.request)
    }
    reply = await firstThatFits(chosen, negotiation, close)
    return reply
  } finally {
    if (reply?.body === undefined || reply.body instanceof Uint8Array) await close()
  }
}

/**
 * Whether an app's objects go out as they are. If not, they are converted now, as the choice of a
 * format depends on the graphs that they hold.
 */
async function prepareObjects(
  objects: ObjectContent,
  contents: readonly Content[],
  negotiation: Negotiation,
): Promise<boolean> {
  const best = negotiation.candidates(contents).at(0)
  if (!best || objects.keepsShape(best.format, negotiation.writeOptions(best))) return true
  await objects.convert()
  return false
}

/** Tries the candidates in turn, since only writing tells whether a format can carry the data. */
async function firstThatFits(
  contents: readonly Content[],
  negotiation: Negotiation,
  close: () => Promise<void>,
): Promise<Reply | undefined> {
  const { status = 200, onNotAcceptable } = negotiation.options
  const fallbacks = onNotAcceptable === 'default' ? negotiation.defaults(contents) : []
  const passedOver = new Map<Format, string>()
  for (const candidate of [...negotiation.candidates(contents), ...fallbacks]) {
    if (passedOver.has(candidate.format)) continue
    const content = contents.find(({ kind }) => kind === candidate.kind)!
    try {
      const body = await holdBack(await write(content, candidate, negotiation), close)
      content.commit()
      const headers = negotiation.headers(candidate, body instanceof Uint8Array ? body : undefined)
      const { holdsSnapshot } = content
      return await conditionalReply(negotiation.request, { status, headers, body, holdsSnapshot })
    } catch (error) {
      if (!isRdfError(error, 'CANNOT_CARRY')) throw error
      passedOver.set(candidate.format, error.message)
    }
  }
  if (onNotAcceptable === 'next') return undefined
  throw negotiation.refusal(
    contents.map(({ kind }) => kind),
    passedOver,
  )
}

function write(content: Content, candidate: Candidate, negotiation: Negotiation): Promise<Chunks> {
  const { options, request } = negotiation
  // Most answers charge nothing, and then the request need not open an account.
  const memory: MemoryBudget = { charge: bytes => request.memory.charge(bytes) }
  const { html } = options
  if (html && candidate.format.mediaTypes[0] === HTML) {
    return content.load(memory).then(async data => [await html(data)])
  }
  return content.write(candidate.format, negotiation.writeOptions(candidate), memory)
}

/**
 * Calls the app's function in a microtask. Those all run before the next tick, so a stream that it
 * gives has our listeners by the time that it can emit an error.
 */
export function callSoon(produce: () => unknown): Promise<unknown> {
  return Promise.resolve().then(() => produce())
}

function shapesOf(kinds: readonly ContentKind[]): Shape[] {
  return kinds.map(kind => ({ kind, hasNamedGraphs: false }))
}

/** Lets go of a value that will not be read. If it is a promise, its failure no longer matters. */
function discard(value: unknown): void {
  Promise.resolve(value).then(destroyItems, () => {})
}
