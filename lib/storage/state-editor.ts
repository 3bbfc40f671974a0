import type { Prefixes } from '../model/dataset.js'
import { type GraphChange, GraphTable } from './graph-table.js'
import type { Index, IndexName } from './indexes.js'
import type { PageEditor } from './pages.js'
import { withRecord } from './record-tree.js'
import { RowEdit } from './rows/row-edit.js'
import { netChanges, sortedBy } from './rows/row-sort.js'
import type { RowChanges } from './rows/rows.js'
import type { TermId } from './snapshot.js'
import { newVersion, type Roots, type State, type TreeName } from './state.js'
import type { NewTerms } from './terms/new-terms.js'
import type { TermBytes } from './terms/term-codec.js'
import { appendTerms, TERMS_PER_BLOCK } from './terms/term-pages.js'
import type { Work } from './work.js'

const TERM_BLOCKS_PER_STEP = 64

/** Makes the next state out of one, tree by tree. Between steps, the pages may be spilled. */
export class StateEditor {
  /** Steps that made pages, each at most about a megabyte of them. */
  stepsTaken = 0
  quadsDeleted = 0
  readonly #pages: PageEditor
  #fields: Omit<State, 'roots'>
  #roots: Roots
  #needsVersion = false

  constructor({ roots, ...fields }: State, pages: PageEditor) {
    this.#pages = pages
    this.#fields = fields
    this.#roots = { ...roots }
  }

  get roots(): Readonly<Roots> {
    return this.#roots
  }

  get state(): State {
    if (this.#needsVersion) this.#fields = { ...this.#fields, version: newVersion() }
    this.#needsVersion = false
    return { ...this.#fields, roots: { ...this.#roots } }
  }

  /** Goes on with the same trees under other links. */
  relink(roots: Readonly<Roots>): void {
    this.#roots = { ...roots }
  }

  setRecord(key: string, value: string | undefined): void {
    const root = withRecord(this.#roots.records, key, value, this.#pages)
    this.#needsVersion ||= root !== this.#roots.records
    this.#roots.records = root
  }

  /** A prefix keeps the meaning that it was given first. */
  addPrefixes(prefixes: Prefixes): void {
    const known = this.#fields.prefixes
    const unknown = Object.entries(prefixes).filter(([name]) => !Object.hasOwn(known, name))
    if (unknown.length === 0) return
    this.#fields = { ...this.#fields, prefixes: { ...known, ...Object.fromEntries(unknown) } }
    this.#needsVersion = true
  }

  *addTerms(terms: NewTerms): Work {
    const end = terms.firstId + terms.count
    for (let id = terms.firstId, blocks = 1; id < end; blocks++) {
      const firstId = id
      const block: TermBytes[] = []
      do block.push(terms.locate(id++))
      while (id < end && id % TERMS_PER_BLOCK !== 0)
      this.#roots.terms = appendTerms(this.#roots.terms, firstId, block, this.#pages)
      if (blocks % TERM_BLOCKS_PER_STEP === 0) yield void this.stepsTaken++
    }
    yield* this.#editTree('termHashes', yield* sortedBy(terms.hashRows(), 0))
    this.#fields = { ...this.#fields, termCount: end }
  }

  /** Applies changes, with columns in SPOG order, to a family of indexes. True if any had effect. */
  *changeQuads(changes: RowChanges, indexes: readonly Index[]): Work<boolean> {
    if (changes.count === 0) return false
    const sortedFor = new Map<IndexName | undefined, RowChanges>()
    for (const { name, places, source } of indexes) {
      const earlier = sortedFor.get(source)
      const sorted = yield* earlier ? sortedBy(earlier, places[0]) : netChanges(changes)
      if (indexes.some(index => index.source === name)) sortedFor.set(name, sorted)
      const columns = places.map(place => sorted.columns[place])
      const edit = yield* this.#editTree(name, { ...sorted, columns })
      if (edit.addedCount + edit.deletedCount === 0) return false
      if (source === undefined) this.quadsDeleted += edit.deletedCount
    }
    this.#needsVersion = true
    return true
  }

  *changeGraphs(changes: ReadonlyMap<TermId, GraphChange>, quadsChanged: boolean): Work {
    const table = new GraphTable(this.#roots.graphs, this.#pages)
    const rows = yield* table.rowsFor(changes, quadsChanged)
    if (rows.count === 0) return
    yield* this.#editTree('graphs', yield* netChanges(rows))
    this.#needsVersion = true
  }

  *#editTree(name: TreeName, changes: RowChanges): Work<RowEdit> {
    const edit = new RowEdit(changes, this.#pages)
    while (!edit.done) {
      this.#roots[name] = edit.step(this.#roots[name])
      if (!edit.done) yield void this.stepsTaken++
    }
    return edit
  }
}
