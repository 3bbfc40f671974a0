import { button, h } from '../dom.js'

export interface MenuItem {
  readonly label: string
  choose(): unknown
}

/** A button that opens a list of further buttons. */
export function menu(label: string, items: readonly MenuItem[]): HTMLElement {
  const toggle = button(label, () => setOpen(list.hidden !== false), { 'aria-expanded': 'false' })
  const choices = items.map(item =>
    button(item.label, () => {
      close()
      return item.choose()
    }),
  )
  const list = h('div', { class: 'choices', hidden: true, tabindex: -1 }, choices)
  const element = h('div', { class: 'menu' }, toggle, list)

  function setOpen(open: boolean): void {
    list.hidden = !open
    toggle.ariaExpanded = String(open)
    if (open) choices[0].focus()
  }

  function close(): void {
    setOpen(false)
    toggle.focus()
  }

  element.addEventListener('focusout', event => {
    if (!element.contains(event.relatedTarget as Node | null)) setOpen(false)
  })
  list.addEventListener('keydown', event => {
    const at = choices.findIndex(choice => choice === document.activeElement)
    if (event.key === 'Escape') close()
    else if (event.key === 'ArrowDown') choices[(at + 1) % choices.length].focus()
    else if (event.key === 'ArrowUp') choices.at(at - 1)?.focus()
    else return
    event.preventDefault()
  })
  return element
}
