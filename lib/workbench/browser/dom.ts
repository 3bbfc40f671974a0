export type Child = Node | string | false | undefined

/** True sets an attribute with no value; false and undefined leave it out. */
type Attributes = Readonly<Record<string, string | number | boolean | undefined>>

/** Builds an element. Strings become text nodes, so nothing from the data is ever read as markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: (Child | readonly Child[])[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag)
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? '' : String(value))
    }
  }
  for (const child of children.flat()) {
    if (child) element.append(child)
  }
  return element
}

export function button(
  label: Child | readonly Child[],
  onClick: () => unknown,
  attributes: Attributes = {},
): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, label)
  element.addEventListener('click', () => void onClick())
  return element
}

/** Fills a pane that has nothing else to show. */
export function placeholder(...children: Child[]): HTMLElement {
  return h('div', { class: 'placeholder' }, children)
}

export function errorBox(message: string, ...actions: Child[]): HTMLElement {
  return h('div', { class: 'error', role: 'alert' }, h('p', {}, message), actions)
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content)
  h('a', { href, download: name }).click()
  setTimeout(() => URL.revokeObjectURL(href), 60_000)
}

/** Browsers give the clipboard only to secure pages, and only if the user lets them. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    return false
  }
}

/** The key that goes with Enter to run a query. */
export const MODIFIER_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl'
