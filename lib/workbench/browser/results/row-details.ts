import type { Row } from '../../../model/solutions.js'
import { button, h } from '../dom.js'
import { showDialog } from '../widgets/dialog.js'
import type { TermView } from './term-view.js'

/** Shows a row's values in full, with a way on to each resource in it. */
export function showRowDetails(
  columns: readonly string[],
  row: Row,
  terms: TermView,
  onDescribe: (iri: string) => void,
): void {
  const entries = columns.map((name, column) => {
    const term = row[column]
    const describe = (): void => {
      dialog.close()
      onDescribe(term!.value)
    }
    return h(
      'div',
      {},
      h('dt', {}, name),
      h(
        'dd',
        {},
        term ? terms.whole(term) : h('span', { class: 'quiet' }, 'unbound'),
        term?.termType === 'NamedNode' &&
          button('Describe', describe, { 'aria-label': `Describe ${name}` }),
      ),
    )
  })
  const dialog = showDialog('Row', h('dl', { class: 'details' }, entries))
}
