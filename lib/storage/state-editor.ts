import type { Prefixes } from '../model/dataset.js'
import { type GraphChange, GraphTable } from './graph-table.js'
import type { Index, IndexName } from './indexes.js'
import type { PageEditor } from './pages.js'
import { withRecord } from './record-tree.js'
import { RowCursor } from './rows/row-cursor.js'
import { RowEdit } from './rows/row-edit.js'
import { netChanges, sortedBy } from './rows/row-sort.js'
import { isOverruled, type RowChanges } from './rows/rows.js'
import { editRow } from './rows/single-row-edit.js'
import type { TermId } from './snapshot.js'
import { newVersion, type Roots, type State, type TreeName } from './state.js'
import type { NewTerms } from './terms/new-terms.js'
import type { TermBytes } from './terms/term-codec.js'
import { appendTerms, TERMS_PER_BLOCK } from './terms/term-pages.js'
import type { Work } from './work.js'

const TERM_BLOCKS_PER_STEP = 64
/** So few rows are changed one by one, without sorting them. */
const FEW_ROWS = 4

type Effect = Pick<RowEdit, 'addedCount' | 'deletedCount'>

/** Makes the next state out of one, tree by tree. Between steps, the pages may be spilled. */
export class StateEditor {
  /** Steps that made pages, each at most about a megabyte of them. */
  stepsTaken = 0
  quadsDeleted = 0

  readonly #pages: PageEditor
  readonly #hashKey: State['hashKey']
  /** Undefined from a change until the state is next asked for. */
  #version: string | undefined
  #termCount: number
  #prefixes: Prefixes
  #roots: Roots

  constructor(state: State, pages: PageEditor) {
    this.#pages = pages
    this.#hashKey = state.hashKey
    this.#version = state.version
    this.#termCount = state.termCount
    this.#prefixes = state.prefixes
    this.#roots = { ...state.roots }
  }

  get roots(): Readonly<Roots> {
    return this.#roots
  }

  get state(): State {
    return {
      version: (this.#version ??= newVersion()),
      termCount: this.#termCount,
      hashKey: this.#hashKey,
      prefixes: this.#prefixes,
      roots: { ...this.#roots },
    }
  }

  /** Goes on with the same trees under other links. */
  relink(roots: Readonly<Roots>): void {
    this.#roots = { ...roots }
  }

  setRecord(key: string, value: string | undefined): void {
    const root = withRecord(this.#roots.records, key, value, this.#pages)
    if (root !== this.#roots.records) this.#version = undefined
    this.#roots.records = root
  }

  /** A prefix keeps the meaning that it was given first. */
  addPrefixes(prefixes: Prefixes): void {
    const unknown = Object.entries(prefixes).filter(
      ([name]) => !Object.hasOwn(this.#prefixes, name),
    )
    if (unknown.length === 0) return
    this.#prefixes = { ...this.#prefixes, ...Object.fromEntries(unknown) }
    this.#version = undefined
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
    const rows = yield* terms.hashRows()
    if (rows.count <= FEW_ROWS) this.#editRows('termHashes', rows, [0, 1])
    else yield* this.#merge('termHashes', yield* sortedBy(rows, 0))
    this.#termCount = end
  }

  /** Applies changes, with columns in SPOG order, to a family of indexes. True if any had effect. */
  *changeQuads(changes: RowChanges, indexes: readonly Index[]): Work<boolean> {
    if (changes.count === 0) return false
    const sortedFor = new Map<IndexName | undefined, RowChanges>()
    for (const { name, places, source } of indexes) {
      let effect: Effect
      if (changes.count <= FEW_ROWS) {
        effect = this.#editRows(name, changes, places)
      } else {
        const earlier = sortedFor.get(source)
        const sorted = yield* earlier ? sortedBy(earlier, places[0]) : netChanges(changes)
        if (indexes.some(index => index.source === name)) sortedFor.set(name, sorted)
        const columns = places.map(place => sorted.columns[place])
        effect = yield* this.#merge(name, { count: sorted.count, columns, deleted: sorted.deleted })
      }
      if (effect.addedCount + effect.deletedCount === 0) return false
      if (source === undefined) this.quadsDeleted += effect.deletedCount
    }
    this.#version = undefined
    return true
  }

  *changeGraphs(changes: ReadonlyMap<TermId, GraphChange>, quadsChanged: boolean): Work {
    const table = new GraphTable(this.#roots.graphs, this.#pages)
    const rows = yield* table.rowsFor(changes, quadsChanged, graph => this.#hasQuads(graph))
    if (rows.count === 0) return
    if (rows.count <= FEW_ROWS) this.#editRows('graphs', rows, [0, 1, 2])
    else yield* this.#merge('graphs', yield* netChanges(rows))
    this.#version = undefined
  }

  #hasQuads(graph: TermId): boolean {
    const cursor = new RowCursor(this.#roots.gspo, this.#pages, 1)
    cursor.key[0] = graph
    cursor.find()
    return cursor.next()
  }

  /** `places` says which of the changes' columns is the tree's first, second and so on. */
  #editRows(name: TreeName, changes: RowChanges, places: readonly number[]): Effect {
    const effect = { addedCount: 0, deletedCount: 0 }
    for (let change = 0; change < changes.count; change++) {
      if (isOverruled(changes, change)) continue
      const row = places.map(place => changes.columns[place][change])
      const isAdded = !changes.deleted?.[change]
      const root = editRow(this.#roots[name], row, isAdded, this.#pages)
      if (root !== this.#roots[name]) effect[isAdded ? 'addedCount' : 'deletedCount']++
      this.#roots[name] = root
    }
    return effect
  }

  *#merge(name: TreeName, sorted: RowChanges): Work<Effect> {
    const edit = new RowEdit(sorted, this.#pages)
    while (!edit.done) {
      this.#roots[name] = edit.step(this.#roots[name])
      if (!edit.done) yield void this.stepsTaken++
    }
    return edit
  }
}
