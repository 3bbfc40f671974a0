import type { FormatChoice } from '../../contract.js'
import { h } from '../dom.js'

/** A labelled choice among formats, by id. */
export function formatSelect(
  label: string,
  formats: readonly Pick<FormatChoice, 'id' | 'name'>[],
  onChange: () => unknown,
): { field: HTMLElement; select: HTMLSelectElement } {
  const options = formats.map(({ id, name }) => h('option', { value: id }, name))
  const select = h('select', { 'aria-label': label }, options)
  select.addEventListener('change', () => void onChange())
  return {
    field: h('label', { class: 'grow' }, h('span', { class: 'quiet' }, label), select),
    select,
  }
}
