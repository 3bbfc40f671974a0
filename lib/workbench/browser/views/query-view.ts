import { EditorState, Prec } from '@codemirror/state'
import { EditorView, keymap } from '@codemirror/view'
import { writableIri } from '../../../formats/writing/terms/iris.js'
import { button, copyText, h, MODIFIER_KEY, placeholder } from '../dom.js'
import { sparqlCompletion } from '../editor/completion.js'
import { editorBasics, onTextChange } from '../editor/editor.js'
import { termHover } from '../editor/hover.js'
import { TERSE_LANGUAGE } from '../editor/languages.js'
import { padOf, sections, sparqlAround, spanToRun } from '../editor/sections.js'
import { sparqlLint } from '../editor/sparql-lint.js'
import { ResultsPane } from '../results/results-pane.js'
import { SavedText } from '../saved-text.js'
import { ScratchpadError } from '../text/expansion.js'
import { sharedText, shareLink, standaloneText } from '../text/share-link.js'
import { stepsOf } from '../text/steps.js'
import { showDialog } from '../widgets/dialog.js'
import { menu } from '../widgets/menu.js'
import type { Workspace } from '../workspace.js'
import { Runner } from './runner.js'
import { FIRST_SCRATCHPAD, STARTERS, starterText } from './starters.js'

const EDITOR_NAME = 'SPARQL editor'

/** The SPARQL scratchpad beside its results. */
export class QueryView {
  readonly element: HTMLElement

  readonly #workspace: Workspace
  readonly #saved: SavedText
  readonly #editor = new EditorView({ extensions: editorBasics(EDITOR_NAME) })
  readonly #results: ResultsPane
  readonly #runner: Runner
  readonly #sharedBanner: HTMLElement
  readonly #endpointName = h('span', { class: 'quiet' })

  constructor(workspace: Workspace) {
    this.#workspace = workspace
    this.#saved = new SavedText(workspace.root, 'query')
    this.#results = new ResultsPane(workspace, iri => this.#describe(iri))
    this.#runner = new Runner({
      workspace,
      editor: this.#editor,
      results: this.#results,
    })
    this.#sharedBanner = h(
      'div',
      { class: 'banner' },
      h('span', { class: 'grow' }, 'This came from a link. Your own scratchpad is untouched.'),
      button('Back to my scratchpad', () => (location.hash = '')),
    )
    this.element = h('div', { class: 'panes' }, this.#editorPane(), this.#resultsPane())
    document.addEventListener('keydown', event => this.#onKey(event))
  }

  /** Opens the text in the page's URL, or else the user's own. */
  open(): void {
    const shared = sharedText(location.href)
    this.#runner.cancel()
    this.#sharedBanner.hidden = shared === undefined
    this.#editor.setState(this.#stateFor(shared ?? this.#saved.read() ?? FIRST_SCRATCHPAD))
    this.#showEndpoint()
    const keys = h('kbd', {}, `${MODIFIER_KEY}+Enter`)
    this.#results.showMessage(
      placeholder(h('p', {}, 'Press Run or ', keys, ' to run the section under the cursor.')),
    )
    if (matchMedia('(pointer: fine)').matches) this.#editor.focus()
    if (shared !== undefined) void this.#runner.run({ queriesOnly: true })
  }

  #editorPane(): HTMLElement {
    const examples = STARTERS.map(starter => ({
      label: starter.title,
      choose: () => this.#runInNewSection(starterText(starter)),
    }))
    const bar = h(
      'div',
      { class: 'bar' },
      this.#runner.runButton,
      this.#runner.cancelButton,
      h('span', { class: 'grow' }),
      menu('Examples', examples),
      button('Share', () => this.#share()),
    )
    return h(
      'section',
      { class: 'pane', 'aria-label': 'Scratchpad' },
      bar,
      this.#sharedBanner,
      this.#editor.dom,
      this.#saved.warning,
      h('div', { class: 'status-line' }, this.#endpointName),
    )
  }

  #resultsPane(): HTMLElement {
    const attributes = { class: 'pane', 'aria-label': 'Results' }
    return h('section', attributes, this.#results.element, this.#runner.statusLine)
  }

  #stateFor(text: string): EditorState {
    const run = (): boolean => (void this.#runner.run(), true)
    return EditorState.create({
      doc: text,
      extensions: [
        Prec.highest(keymap.of(['Ctrl-Enter', 'Meta-Enter'].map(key => ({ key, run })))),
        editorBasics(EDITOR_NAME),
        TERSE_LANGUAGE,
        sections,
        sparqlCompletion(this.#workspace),
        termHover(this.#workspace, sparqlAround),
        sparqlLint(this.#workspace),
        onTextChange(changed => this.#keep(changed)),
        EditorView.updateListener.of(({ docChanged, selectionSet }) => {
          if (docChanged || selectionSet) this.#showEndpoint()
        }),
      ],
    })
  }

  /** Outside the editor the keys work too. */
  #onKey(event: KeyboardEvent): void {
    if (event.defaultPrevented || this.element.closest('[hidden]')) return
    if (document.querySelector('dialog')) return
    if (event.key === 'Escape') this.#runner.cancel()
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) {
      event.preventDefault()
      void this.#runner.run()
    }
  }

  /** Edits to a shared text live in the URL, so that they too survive a reload. */
  #keep(text: string): void {
    if (this.#sharedBanner.hidden) this.#saved.write(text)
    else history.replaceState(null, '', shareLink(location.href, text))
  }

  #showEndpoint(): void {
    try {
      this.#endpointName.textContent = this.#describeEndpoints()
    } catch (error) {
      if (!(error instanceof ScratchpadError)) throw error
      this.#endpointName.textContent = 'Endpoint: unknown, as an #INCLUDE is wrong'
    }
  }

  #describeEndpoints(): string {
    const { state } = this.#editor
    const { query, update } = this.#workspace.endpoints.namesFor(padOf(state), spanToRun(state))
    return query === update ? `Endpoint: ${query}` : `Queries: ${query} · Updates: ${update}`
  }

  /** Below the current section, where the same endpoint is in force. */
  #runInNewSection(text: string): void {
    const { state } = this.#editor
    const { to } = padOf(state).sectionAt(state.selection.main.head)
    const isLast = to === state.doc.length
    const lead = `${state.sliceDoc(0, to).endsWith('\n\n') ? '' : '\n'}#---\n`
    this.#editor.dispatch({
      changes: { from: to, insert: `${lead}${text}${isLast ? '' : '\n'}` },
      selection: { anchor: to + lead.length + text.length - 1 },
      scrollIntoView: true,
    })
    void this.#runner.run()
  }

  #describe(iri: string): void {
    this.#runInNewSection(`DESCRIBE <${writableIri(iri, 'encode')}>\n`)
  }

  async #share(): Promise<void> {
    const link = shareLink(location.href, this.#textToShare())
    const field = h('input', { readonly: true, value: link, 'aria-label': 'Link' })
    const note = h('p', { role: 'status' })
    const scope = 'It holds what would run now, and none of your other sections.'
    showDialog('Share', field, note)
    field.focus()
    field.select()
    note.textContent = `${(await copyText(link)) ? 'The link is copied.' : 'Copy this link.'} ${scope}`
  }

  #textToShare(): string {
    const { state } = this.#editor
    const { from, to } = spanToRun(state)
    try {
      return standaloneText(stepsOf(padOf(state), { from, to })) || state.sliceDoc(from, to)
    } catch (error) {
      if (error instanceof ScratchpadError) return state.sliceDoc(from, to)
      throw error
    }
  }
}
