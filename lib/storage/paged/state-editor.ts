import type { Prefixes } from '../../model/dataset.js'
import { type GraphChange, type GraphStamp, GraphTable, newStamp } from '../quads/graph-table.js'
import {
  DEFAULT_GRAPH_INDEXES,
  type Index,
  type IndexName,
  NAMED_GRAPH_INDEXES,
} from '../quads/indexes.js'
import type { PageEditor } from './pages.js'
import { FEW_ROWS, type PendingQuads, type QuadChange } from '../quads/pending-quads.js'
import { withRecord } from './record-tree.js'
import { hasRow } from '../rows/row-cursor.js'
import { editRow, RowEdit } from '../rows/row-edit.js'
import { netChanges, sortedBy } from '../rows/row-sort.js'
import { type Row, type RowChanges, RowLog } from '../rows/rows.js'
import { DEFAULT_GRAPH_ID, type TermId } from '../snapshot.js'
import { newVersion, type Roots, type State, type TreeName } from './state.js'
import type { NewTerms } from '../terms/new-terms.js'
import type { TermBytes } from '../terms/term-codec.js'
import { appendTerms, TERMS_PER_BLOCK } from '../terms/term-pages.js'
import { ITEMS_PER_STEP, type SyncWork } from '../../support/work.js'

const TERM_BLOCKS_PER_STEP = 64
const RECORDS_PER_STEP = 2048

type Effect = Pick<RowEdit, 'addedCount' | 'deletedCount'>

/** Makes the next state out of one, tree by tree. Between steps, the pages may be spilled. */
export class StateEditor {
  /** Steps that made pages, each at most about a megabyte of them. */
  stepsTaken = 0

  readonly #pages: PageEditor
  readonly #base: State
  /** Undefined from a change until the state is next asked for. */
  #version: string | undefined
  #termCount: number
  #prefixes: Prefixes
  #roots: Roots

  constructor(state: State, pages: PageEditor) {
    this.#pages = pages
    this.#base = state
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
      hashKey: this.#base.hashKey,
      usage: this.#base.usage,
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
    this.stepsTaken += 1 / RECORDS_PER_STEP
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

  /** Only where they have these meanings. */
  removePrefixes(prefixes: Prefixes): void {
    const kept = Object.entries(this.#prefixes).filter(([name, iri]) => prefixes[name] !== iri)
    this.#prefixes = Object.fromEntries(kept)
    this.#version = undefined
  }

  *addTerms(terms: NewTerms): SyncWork {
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
    if (rows.count > FEW_ROWS) {
      yield* this.#merge('termHashes', yield* sortedBy(rows, 0))
    } else {
      const [hashes, ids] = rows.columns
      for (let at = 0; at < rows.count; at++)
        this.#editRow('termHashes', [hashes[at], ids[at]], true)
    }
    this.#termCount = end
  }

  /** Applies changes to quads, and to the graphs that they touch. */
  *change({ few, logs }: PendingQuads, graphs: ReadonlyMap<TermId, GraphChange>): SyncWork {
    let quadsChanged = false
    for (const change of few) quadsChanged = this.#changeQuad(change) || quadsChanged
    if (logs) {
      const inDefault = yield* this.#mergeQuads(logs.inDefaultGraph, DEFAULT_GRAPH_INDEXES)
      const inNamed = yield* this.#mergeQuads(logs.inNamedGraphs, NAMED_GRAPH_INDEXES)
      quadsChanged = inDefault || inNamed
    }
    if (quadsChanged) this.#version = undefined
    yield* this.#changeGraphs(graphs, quadsChanged)
  }

  /** True if it had effect. */
  #changeQuad({ quad, isAdded }: QuadChange): boolean {
    const indexes = quad[3] === DEFAULT_GRAPH_ID ? DEFAULT_GRAPH_INDEXES : NAMED_GRAPH_INDEXES
    const { name, places } = indexes[0]
    if (hasRow(this.#roots[name], rowOf(quad, places), this.#pages) === isAdded) return false
    for (const index of indexes) this.#editRow(index.name, rowOf(quad, index.places), isAdded)
    return true
  }

  /** Applies changes, with columns in SPOG order, to a family of indexes. True if any had effect. */
  *#mergeQuads(changes: RowChanges, indexes: readonly Index[]): SyncWork<boolean> {
    if (changes.count === 0) return false
    const sortedFor = new Map<IndexName | undefined, RowChanges>()
    for (const { name, places, source } of indexes) {
      const earlier = sortedFor.get(source)
      const sorted = yield* earlier ? sortedBy(earlier, places[0]) : netChanges(changes)
      if (indexes.some(index => index.source === name)) sortedFor.set(name, sorted)
      const columns = places.map(place => sorted.columns[place])
      const effect = yield* this.#merge(name, { ...sorted, columns })
      if (effect.addedCount + effect.deletedCount === 0) return false
    }
    return true
  }

  *#changeGraphs(changes: ReadonlyMap<TermId, GraphChange>, quadsChanged: boolean): SyncWork {
    const table = new GraphTable(this.#roots.graphs, this.#pages)
    const log = changes.size > FEW_ROWS ? new RowLog(3) : undefined
    const changeRow = (graph: TermId, stamp: GraphStamp, isAdded: boolean): void => {
      if (log) log.push(isAdded, graph, stamp[0], stamp[1])
      else this.#editRow('graphs', [graph, stamp[0], stamp[1]], isAdded)
    }
    let seen = 0
    for (const [graph, change] of changes) {
      if (++seen % ITEMS_PER_STEP === 0) yield
      const stamp = table.stampOf(graph)
      if (change === 'edited' && !stamp) continue
      if (stamp && !quadsChanged && (change === 'created' || change === 'edited')) continue
      // A graph that was written to while it was being dropped stays: each quad needs its graph.
      const stays = change !== 'removed' || hasRow(this.#roots.gspo, [graph], this.#pages)
      if (stays) changeRow(graph, typeof change === 'string' ? newStamp() : change, true)
      if (stamp) changeRow(graph, stamp, false)
      if (stays || stamp) this.#version = undefined
    }
    if (log) yield* this.#merge('graphs', yield* netChanges(log))
  }

  #editRow(name: TreeName, row: Row, isAdded: boolean): void {
    this.#roots[name] = editRow(this.#roots[name], row, isAdded, this.#pages)
  }

  *#merge(name: TreeName, sorted: RowChanges): SyncWork<Effect> {
    const edit = new RowEdit(sorted, this.#pages)
    while (!edit.done) {
      this.#roots[name] = edit.step(this.#roots[name])
      if (!edit.done) yield void this.stepsTaken++
    }
    return edit
  }
}

function rowOf(quad: Row, places: readonly number[]): Row {
  const first = quad[places[0]]
  const second = quad[places[1]]
  const third = quad[places[2]]
  return places.length === 3 ? [first, second, third] : [first, second, third, quad[places[3]]]
}
