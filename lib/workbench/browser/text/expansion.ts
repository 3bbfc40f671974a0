import type { Span } from './prefixes.js'
import type { Directive, Scratchpad, Section } from './scratchpad.js'

/** Sections that include others twice over would double the text at each level. */
const MAX_INCLUDES = 1000

/** A fault in the scratchpad itself, such as a cycle. */
export class ScratchpadError extends Error {
  readonly span: Span

  constructor(message: string, span: Span) {
    super(message)
    this.span = { from: span.from, to: span.to }
  }
}

export type Endpoints = Readonly<Record<'query' | 'update', Directive | undefined>>

/** A stretch of the scratchpad with no directive in it. */
export interface Piece extends Span {
  /** The directives in force. */
  readonly endpoints: Endpoints
  /** Whether a section starts or ends just before it, by a separator or an include. */
  readonly boundary?: 'separator' | 'include'
}

/** The stretches of text that a span stands for, in order, with each include put in its place. */
export function expand(pad: Scratchpad, span: Span): Piece[] {
  return follow(pad, span, endpointsAt(pad, span.from)).pieces
}

/** The directives in force at a position, with those that its section includes above it. */
export function endpointsAt(pad: Scratchpad, position: number): Endpoints {
  const { from } = pad.sectionAt(position)
  const above = {
    query: pad.endpointAbove(from, 'query'),
    update: pad.endpointAbove(from, 'update'),
  }
  return follow(pad, { from, to: position }, above).endpoints
}

function follow(
  pad: Scratchpad,
  span: Span,
  atStart: Endpoints,
): { pieces: Piece[]; endpoints: Endpoints } {
  const pieces: Piece[] = []
  let endpoints = atStart
  let boundary: Piece['boundary']
  let includes = 0

  function addPiece(from: number, to: number): void {
    if (from >= to) return
    pieces.push({ from, to, endpoints, boundary })
    boundary = undefined
  }

  function include(directive: Directive, trail: readonly Section[]): void {
    const section = includedSection(pad, directive, trail)
    if (++includes > MAX_INCLUDES) {
      throw new ScratchpadError(`One run may include at most ${MAX_INCLUDES} sections.`, directive)
    }
    boundary ??= 'include'
    walk(section, [...trail, section])
    boundary ??= 'include'
  }

  function walk(range: Span, trail?: readonly Section[]): void {
    let from = range.from
    for (const directive of pad.directivesIn(range)) {
      addPiece(from, directive.from)
      from = directive.to + 1
      const { kind } = directive
      if (kind === 'separator') boundary = 'separator'
      if (kind === 'query' || kind === 'update') endpoints = { ...endpoints, [kind]: directive }
      if (kind === 'include') include(directive, trail ?? [pad.sectionAt(directive.from)])
    }
    addPiece(from, range.to)
  }

  walk(span)
  return { pieces, endpoints }
}

function includedSection(pad: Scratchpad, include: Directive, trail: readonly Section[]): Section {
  const name = include.argument
  const sections = pad.sectionsNamed(name)
  if (sections.length === 0) {
    throw new ScratchpadError(`No section has the line “#name= ${name}”.`, include)
  }
  if (sections.length > 1) {
    throw new ScratchpadError(`${sections.length} sections are named “${name}”.`, include)
  }
  const [section] = sections
  if (trail.includes(section)) {
    const cycle = [...trail.slice(trail.indexOf(section)), section].map(({ name }) => name)
    throw new ScratchpadError(`The includes form a cycle: ${cycle.join(' → ')}.`, include)
  }
  return section
}
