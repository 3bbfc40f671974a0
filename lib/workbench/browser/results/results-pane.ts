import { ShortNames } from '../../../formats/writing/display/short-names.js'
import { messageOf } from '../../../support/errors.js'
import type { FormatChoice } from '../../contract.js'
import type { Answer } from '../client/answers.js'
import { fetchAs, fetchPlan } from '../client/endpoint.js'
import { errorBox, h, placeholder, saveFile } from '../dom.js'
import { LatestTask } from '../slices.js'
import { declaredPrefixes } from '../text/prefixes.js'
import { menu } from '../widgets/menu.js'
import { type Tab, Tabs } from '../widgets/tabs.js'
import type { Workspace } from '../workspace.js'
import { Picture } from './picture.js'
import { planView } from './plan.js'
import { showRowDetails } from './row-details.js'
import { ResultTable, type TableData } from './table.js'
import { TermView } from './term-view.js'

/** A graph this small opens as a picture. */
const MAX_PICTURED_AT_ONCE = 60

const NO_PLAN =
  'This endpoint does not show its plans. In rdfware, the option "explain" turns them on.'

/** A query that has been answered. */
export interface Outcome {
  readonly endpoint: string
  readonly query: string
  readonly answer: Answer
}

/** An answer as a table, a picture and a plan. Only what is looked at gets made. */
export class ResultsPane {
  readonly element = h('div', { class: 'stack' })

  readonly #workspace: Workspace
  readonly #onDescribe: (iri: string) => void
  readonly #picture = new Picture()
  readonly #planning = new LatestTask()
  readonly #notice = h('div')
  #shown?: { kind: Answer['kind']; tabs: Tabs }

  constructor(workspace: Workspace, onDescribe: (iri: string) => void) {
    this.#workspace = workspace
    this.#onDescribe = onDescribe
  }

  /** Shows something other than an answer. */
  showMessage(message: HTMLElement): void {
    this.#stopWork()
    this.element.replaceChildren(message)
  }

  show(outcome: Outcome): void {
    const { answer } = outcome
    const prefixes = this.#workspace.prefixesWith(declaredPrefixes(outcome.query))
    const tabs = new Tabs('Views of the result', [
      ...this.#answerTabs(outcome, prefixes),
      this.#planTab(outcome),
    ])
    this.#stopWork()
    const bar = h('div', { class: 'bar' }, tabs.list, this.#downloadMenu(outcome))
    this.element.replaceChildren(bar, this.#notice, ...tabs.panels)
    tabs.show(this.#openingTab(answer))
    this.#shown = { kind: answer.kind, tabs }
  }

  /** Puts warnings above what is shown, until something else is. */
  addWarnings(messages: readonly string[]): void {
    if (messages.length === 0) return
    const lines = messages.map(message => h('p', {}, `Warning: ${message}`))
    this.element.prepend(h('div', { class: 'warning', role: 'alert' }, lines))
  }

  #stopWork(): void {
    this.#planning.cancel()
    this.#picture.clear()
    this.#notice.replaceChildren()
  }

  /** Someone who is tuning a query wants to stay on the tab that they were on. */
  #openingTab(answer: Answer): string | undefined {
    if (this.#shown?.kind === answer.kind) return this.#shown.tabs.current
    const isSmallGraph = answer.kind === 'quads' && answer.quads.length <= MAX_PICTURED_AT_ONCE
    return isSmallGraph ? 'Picture' : undefined
  }

  #answerTabs({ answer, endpoint }: Outcome, prefixes: ReadonlyMap<string, string>): Tab[] {
    if (answer.kind === 'boolean') {
      const content = placeholder(h('span', { class: 'answer' }, String(answer.value)))
      return [{ label: 'Answer', content }]
    }
    const { site, endpoints } = this.#workspace
    const names = new ShortNames(Object.fromEntries(prefixes))
    // The site knows nothing of another endpoint's data.
    const terms = new TermView(names, endpoint === endpoints.all[0].url ? site : undefined)
    const table = { label: 'Table', content: this.#table(tableDataOf(answer), terms) }
    if (answer.kind === 'solutions') return [table]
    const { quads } = answer
    const onShow = once(() => this.#picture.draw({ quads, total: quads.length, prefixes }))
    return [table, { label: 'Picture', content: this.#picture.element, onShow }]
  }

  #table(data: TableData, terms: TermView): HTMLElement {
    if (data.rows.length === 0) return placeholder('Nothing matches this query.')
    return new ResultTable(data, terms, row =>
      showRowDetails(data.columns, row, terms, this.#onDescribe),
    ).element
  }

  #planTab({ endpoint, query }: Outcome): Tab {
    const content = h('div', { class: 'stack' }, placeholder('Running the query for its plan…'))
    const onShow = once(async () => {
      const view = await this.#planning.run(signal =>
        fetchPlan(endpoint, query, signal).then(
          plan => (plan ? planView(plan) : placeholder(NO_PLAN)),
          (error: unknown) => errorBox(messageOf(error)),
        ),
      )
      if (view) content.replaceChildren(view)
    })
    return { label: 'Plan', content, onShow }
  }

  #downloadMenu(outcome: Outcome): HTMLElement {
    const formats = this.#workspace.formats.filter(format =>
      outcome.answer.kind === 'quads' ? format.writesQuads : format.writesResults,
    )
    return menu(
      'Download',
      formats.map(format => ({
        label: format.name,
        choose: () => this.#download(outcome, format),
      })),
    )
  }

  async #download({ endpoint, query }: Outcome, format: FormatChoice): Promise<void> {
    this.#notice.replaceChildren()
    try {
      saveFile(await fetchAs(endpoint, query, format), `results.${format.extensions[0] ?? 'txt'}`)
    } catch (error) {
      this.#notice.replaceChildren(errorBox(messageOf(error)))
    }
  }
}

function tableDataOf(answer: Exclude<Answer, { kind: 'boolean' }>): TableData {
  if (answer.kind === 'solutions') return { columns: answer.variables, rows: answer.rows }
  const hasGraphs = answer.quads.some(({ graph }) => graph.termType !== 'DefaultGraph')
  const columns = [
    'subject',
    'predicate',
    'object',
    ...(hasGraphs ? ['graph' as const] : []),
  ] as const
  const rows = answer.quads.map(quad =>
    columns.map(column => (quad[column].termType === 'DefaultGraph' ? undefined : quad[column])),
  )
  return { columns, rows }
}

function once(action: () => Promise<void>): () => Promise<void> {
  let done: Promise<void> | undefined
  return () => (done ??= action())
}
