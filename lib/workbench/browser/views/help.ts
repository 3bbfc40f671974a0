import { h, MODIFIER_KEY } from '../dom.js'
import { showDialog } from '../widgets/dialog.js'

const KEYS = [
  [`${MODIFIER_KEY}+Enter`, 'Run the selection, or the section under the cursor'],
  ['Escape', 'Cancel a running query'],
  ['Ctrl+Space', 'Complete a keyword, prefix, class or property'],
  ['F1', 'Show the label and comment of the term at the cursor'],
  ['F8', 'Go to the next error'],
  [`${MODIFIER_KEY}+/`, 'Comment lines out, or in'],
  [`${MODIFIER_KEY}+F`, 'Find and replace'],
]

const DIRECTIVES = [
  ['#---', 'Starts a new section'],
  ['#name= x', 'Names its section'],
  ['#INCLUDE <x>', 'Runs that section here: prefixes, a pattern or a whole request'],
  ['#QUERY <url>', 'Sends the queries below it to this endpoint'],
  ['#UPDATE <url>', 'Sends the updates below it to this endpoint'],
]

export function showHelp(): void {
  showDialog('Help', h('h3', {}, 'Keys'), terms(KEYS), h('h3', {}, 'Scratchpad'), terms(DIRECTIVES))
}

function terms(entries: readonly string[][]): HTMLElement {
  const rows = entries.map(([term, meaning]) =>
    h('div', {}, h('dt', {}, h('kbd', {}, term)), h('dd', {}, meaning)),
  )
  return h('dl', { class: 'details' }, rows)
}
