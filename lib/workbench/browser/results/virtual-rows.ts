import { h } from '../dom.js'

/** In pixels. The style sheet holds each row to it. */
const ROW_HEIGHT = 32
/** Rows kept beyond each edge of the window, so that Tab and a quick scroll always find one. */
const OVERSCAN = 12

/** Keeps in a table body only the rows near the window, with empty space for the rest. */
export class VirtualRows {
  readonly element = h('tbody')

  readonly #scroller: HTMLElement
  readonly #createRow: (index: number) => HTMLTableRowElement
  readonly #above = spacer()
  readonly #below = spacer()
  readonly #shown = new Map<number, HTMLTableRowElement>()
  #count = 0

  constructor(scroller: HTMLElement, createRow: (index: number) => HTMLTableRowElement) {
    this.#scroller = scroller
    this.#createRow = createRow
    this.element.append(this.#above, this.#below)
    scroller.addEventListener('scroll', () => this.#update(), { passive: true })
    new ResizeObserver(() => this.#update()).observe(scroller)
  }

  /** Starts again from the top, with this many rows. */
  reset(count: number): void {
    for (const row of this.#shown.values()) row.remove()
    this.#shown.clear()
    this.#count = count
    this.#scroller.scrollTop = 0
    this.#update()
  }

  /** Rows that stay in range are left alone, so that one with the focus keeps it. */
  #update(): void {
    const top = Math.floor(this.#scroller.scrollTop / ROW_HEIGHT)
    const fitting = Math.ceil(window.innerHeight / ROW_HEIGHT)
    const end = Math.min(this.#count, top + fitting + OVERSCAN)
    const start = Math.max(0, Math.min(top, end) - OVERSCAN)
    for (const [index, row] of this.#shown) {
      if (index >= start && index < end) continue
      if (row.contains(document.activeElement)) this.#scroller.focus({ preventScroll: true })
      row.remove()
      this.#shown.delete(index)
    }
    let previous = this.#above
    for (let index = start; index < end; index++) {
      let row = this.#shown.get(index)
      if (row === undefined) {
        row = this.#createRow(index)
        this.#shown.set(index, row)
        previous.after(row)
      }
      previous = row
    }
    this.#above.style.height = `${start * ROW_HEIGHT}px`
    this.#below.style.height = `${(this.#count - end) * ROW_HEIGHT}px`
  }
}

function spacer(): HTMLTableRowElement {
  return h('tr', { class: 'spacer', 'aria-hidden': 'true' })
}
