import { button, type Child, h } from '../dom.js'

/** Opens a modal dialog, which is gone once it closes. */
export function showDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const close = button('Close', () => dialog.close())
  const heading = h('div', { class: 'bar' }, h('h2', { class: 'grow' }, title), close)
  const body = h('div', { class: 'content', tabindex: 0 }, content)
  const dialog = h('dialog', { 'aria-label': title }, heading, body)
  dialog.addEventListener('close', () => dialog.remove())
  dialog.addEventListener('click', event => event.target === dialog && dialog.close())
  document.body.append(dialog)
  dialog.showModal()
  return dialog
}
