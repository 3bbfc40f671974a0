import { h } from './dom.js'

/** Text that outlives a reload. */
export class SavedText {
  /** Shows itself while the text cannot be kept: storage may be full or forbidden. */
  readonly warning = h(
    'div',
    { class: 'banner', role: 'status', hidden: true },
    'The browser has no room for this text, so a reload would lose it.',
  )

  readonly #key: string

  /** Each workbench on an origin keeps its own. */
  constructor(root: URL, name: string) {
    this.#key = `rdfware:${root.pathname}:${name}`
  }

  read(): string | undefined {
    try {
      return localStorage.getItem(this.#key) ?? undefined
    } catch {
      return undefined
    }
  }

  write(text: string): void {
    try {
      localStorage.setItem(this.#key, text)
      this.warning.hidden = true
    } catch {
      this.warning.hidden = false
    }
  }
}
