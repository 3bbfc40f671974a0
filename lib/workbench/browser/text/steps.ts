import { type Endpoints, expand } from './expansion.js'
import { prologueEntryEnd, type Span } from './prefixes.js'
import type { Directive, Scratchpad } from './scratchpad.js'
import type { Token } from './tokens.js'

export type StepKind = 'query' | 'update'

const QUERY_START = /^(?:SELECT|CONSTRUCT|DESCRIBE|ASK)$/i
const UPDATE_START = /^(?:INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)$/i

/** One request to an endpoint. */
export class Step {
  readonly kind: StepKind
  /** Whether it starts as a query or an update does. If not, it is sent as a query. */
  readonly isWhole: boolean
  /** The directive that picks the endpoint, if any does. */
  readonly endpoint: Directive | undefined
  readonly #source: string
  readonly #spans: readonly Span[]

  constructor(source: string, { kind, endpoints, spans }: Draft) {
    this.kind = kind ?? 'query'
    this.isWhole = kind !== undefined
    this.endpoint = endpoints[this.kind]
    this.#source = source
    this.#spans = spans
  }

  /** Each span gets a line end, so that a comment in one cannot swallow the next. */
  get text(): string {
    return this.#spans.map(span => this.#textOf(span)).join('')
  }

  /** Where in the scratchpad an offset into `text` came from. */
  sourceOffset(offset: number): number {
    let start = 0
    for (const span of this.#spans) {
      const { length } = this.#textOf(span)
      if (offset < start + length) return Math.min(span.from + offset - start, span.to)
      start += length
    }
    return this.#spans.at(-1)!.to
  }

  #textOf({ from, to }: Span): string {
    const text = this.#source.slice(from, to)
    return text.endsWith('\n') ? text : `${text}\n`
  }
}

interface Draft {
  readonly kind: StepKind | undefined
  readonly endpoints: Endpoints
  readonly spans: Span[]
}

/**
 * The requests that running a span makes, in order. An included section that is a whole query or
 * update is a request of its own; anything else, such as prefixes or a pattern, is put in as text.
 */
export function stepsOf(pad: Scratchpad, span: Span): Step[] {
  const drafts: Draft[] = []
  let prologue = declarationsAbove(pad, span)
  let open: Draft | undefined
  let depth = 0
  let atBoundary = false
  for (const piece of expand(pad, span)) {
    if (piece.boundary === 'separator') {
      prologue = []
      open = undefined
      depth = 0
    }
    atBoundary ||= piece.boundary !== undefined
    const tokens = pad.codeIn(piece)
    const { entries, first } = splitPrologue(tokens)
    if (first) {
      const kind = kindOf(first)
      if (open === undefined || (kind && atBoundary && depth === 0)) {
        open = { kind, endpoints: piece.endpoints, spans: [...prologue] }
        drafts.push(open)
      }
      open.spans.push(piece)
      atBoundary = false
    }
    prologue = prologue.concat(entries)
    depth += bracketBalance(tokens)
  }
  return drafts.map(draft => new Step(pad.text, draft))
}

/** The declarations in force at a position, whether written in its section or included there. */
export function declarationsAbove(pad: Scratchpad, { from }: Pick<Span, 'from'>): Span[] {
  const above = expand(pad, { from: pad.sectionAt(from).from, to: from })
  return above.flatMap(piece => prologueEntries(pad.codeIn(piece)))
}

function prologueEntries(tokens: readonly Token[]): Span[] {
  return tokens.flatMap((token, at) => {
    const end = prologueEntryEnd(tokens, at)
    return end === undefined ? [] : { from: token.from, to: tokens[end - 1].to }
  })
}

/** The declarations at the start, and the first token after them. */
function splitPrologue(tokens: readonly Token[]): { entries: Span[]; first: Token | undefined } {
  let at = 0
  for (let end; (end = prologueEntryEnd(tokens, at)) !== undefined;) at = end
  return { entries: prologueEntries(tokens.slice(0, at)), first: tokens.at(at) }
}

function kindOf({ text }: Token): StepKind | undefined {
  if (QUERY_START.test(text)) return 'query'
  return UPDATE_START.test(text) ? 'update' : undefined
}

function bracketBalance(tokens: readonly Token[]): number {
  return tokens.reduce((sum, { text }) => sum + Number(text === '{') - Number(text === '}'), 0)
}
