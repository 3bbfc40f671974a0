import { button, h } from '../dom.js'

export interface Tab {
  readonly label: string
  readonly content: HTMLElement
  /** Called each time the tab comes into view. */
  onShow?(): unknown
}

let tabsMade = 0

/** Tabs as the ARIA Authoring Practices describe them: one tab stop, and arrow keys within. */
export class Tabs {
  readonly list: HTMLElement
  readonly panels: readonly HTMLElement[]

  readonly #tabs: readonly Tab[]
  readonly #buttons: readonly HTMLButtonElement[]
  #current = 0

  constructor(label: string, tabs: readonly Tab[]) {
    const ids = tabs.map(() => `tab-${++tabsMade}`)
    this.#tabs = tabs
    this.#buttons = tabs.map((tab, at) =>
      button(tab.label, () => this.#select(at), {
        id: ids[at],
        role: 'tab',
        'aria-controls': `${ids[at]}-panel`,
      }),
    )
    this.panels = tabs.map((tab, at) =>
      h(
        'div',
        { id: `${ids[at]}-panel`, role: 'tabpanel', 'aria-labelledby': ids[at] },
        tab.content,
      ),
    )
    this.list = h('div', { role: 'tablist', 'aria-label': label }, this.#buttons)
    this.list.addEventListener('keydown', event => this.#move(event))
    this.#mark()
  }

  get current(): string {
    return this.#tabs[this.#current].label
  }

  /** Shows the tab with this label, or else the first. */
  show(label?: string): void {
    const at = this.#tabs.findIndex(tab => tab.label === label)
    this.#select(Math.max(at, 0))
  }

  #select(at: number): void {
    this.#current = at
    this.#mark()
    this.#tabs[at].onShow?.()
  }

  #mark(): void {
    for (const [at, tab] of this.#buttons.entries()) {
      tab.ariaSelected = String(at === this.#current)
      tab.tabIndex = at === this.#current ? 0 : -1
      this.panels[at].hidden = at !== this.#current
    }
  }

  #move(event: KeyboardEvent): void {
    const count = this.#tabs.length
    const targets: Record<string, number | undefined> = {
      ArrowLeft: (this.#current + count - 1) % count,
      ArrowRight: (this.#current + 1) % count,
      Home: 0,
      End: count - 1,
    }
    const target = targets[event.key]
    if (target === undefined) return
    event.preventDefault()
    this.#select(target)
    this.#buttons[target].focus()
  }
}
