import { Parser } from 'htmlparser2'
import type { ReadContext } from '../read-context.js'
import { type Position, PositionTracker, tooDeep } from '../reading/position.js'

export type Attributes = Record<string, string>

export interface OpenEvent {
  readonly name: string
  readonly attributes: Attributes
  readonly position: Position
}

/** A start tag, text, or `null` for an end tag. */
export type HtmlEvent = OpenEvent | { readonly text: string; readonly position: Position } | null

export function isOpenEvent(event: HtmlEvent): event is OpenEvent {
  return event !== null && 'name' in event
}

/** The whole page as events, since a later `base` or `itemref` changes what comes before it. */
export async function readEvents(
  text: AsyncIterable<string>,
  { maxDepth }: ReadContext,
): Promise<HtmlEvent[]> {
  const events: HtmlEvent[] = []
  const tracker = new PositionTracker()
  let untracked = ''
  let tracked = 0
  let depth = 0

  function position(): Position {
    const length = Math.max(parser.startIndex - tracked, 0)
    tracker.advance(untracked.slice(0, length))
    untracked = untracked.slice(length)
    tracked += length
    return tracker.position
  }

  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > maxDepth) throw tooDeep(maxDepth, position())
        events.push({ name, attributes, position: position() })
      },
      ontext: text => events.push({ text, position: position() }),
      onclosetag() {
        // A tag that the end of the text cuts short is closed without having been opened.
        if (depth === 0) return
        depth--
        events.push(null)
      },
    },
    { recognizeSelfClosing: true },
  )

  let afterCarriageReturn = false
  for await (const piece of text) {
    const rest = afterCarriageReturn && piece.startsWith('\n') ? piece.slice(1) : piece
    afterCarriageReturn = piece.endsWith('\r')
    // Browsers do this before they parse (HTML §13.2.3.5).
    const normalised = rest.replace(/\r\n?/g, '\n')
    untracked += normalised
    parser.write(normalised)
  }
  parser.end()
  return events
}
