import type * as RDF from '@rdfjs/types'
import type { Prefixes } from '../../model/dataset.js'
import { quoted, RdfError, throwIfAborted } from '../../support/errors.js'
import { Pacer } from '../../support/pacing.js'
import type { GraphChange, GraphStamp } from '../quads/graph-table.js'
import { PagedSnapshot } from './snapshot.js'
import { PendingQuads } from '../quads/pending-quads.js'
import { getRecord, recordsFrom } from './record-tree.js'
import { visitQuadsOnlyIn } from '../rows/row-diff.js'
import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../snapshot.js'
import { StateEditor } from './state-editor.js'
import { hasSameIds, type State } from './state.js'
import type { RecordReader, Storage, StoreDraft, WriteSession } from '../storage.js'
import { type Turnover, usageAfter } from './usage.js'
import type { WaitLimit } from '../wait-limit.js'
import { NewTerms } from '../terms/new-terms.js'
import { TermCache } from '../terms/term-cache.js'
import { termEncoder } from '../terms/term-codec.js'
import { TermDictionary } from '../terms/term-dictionary.js'
import { finishSync, type SyncWork } from '../../support/work.js'

// What a bulk write may gather before it is put into pages. Each merge rewrites most of an index,
// so they should be few, yet hold only a few hundred MB. Just under where the arrays would double.
const MAX_PENDING_QUADS = 4_180_000
const MAX_PENDING_TERMS = 1_040_000
const MAX_PENDING_TERM_BYTES = 1 << 26
const STEPS_PER_SPILL = 16
const MAX_TERM_COUNT = 2 ** 31 - 1

/** Notes changes as they come, and sorts them into pages when they are to be read. */
export class PagedDraft implements StoreDraft {
  /** Goes up with every change that is asked for. */
  changeCount = 0
  readonly pacer = new Pacer()

  readonly #session: WriteSession
  readonly #editor: StateEditor
  #termCache: TermCache
  #storedTerms: TermDictionary
  #newTerms: NewTerms
  readonly #turnover: Turnover = { termCount: 0, termBytes: 0, deletions: 0 }
  #quads = new PendingQuads()
  #graphChanges = new Map<TermId, GraphChange>()
  #lastCreatedGraph = ANY
  /** What `perform` has begun, and any call from elsewhere must finish first. */
  #work?: SyncWork
  #stepsSpilled = 0
  #ended = false
  readonly #hashKey: State['hashKey']

  /** Starts from the latest commit, unless it is given a state to replace that with. */
  constructor(session: WriteSession, state = session.state) {
    this.#session = session
    this.#editor = new StateEditor(state, session)
    this.#hashKey = state.hashKey
    this.#termCache = state === session.state ? session.termCache : new TermCache()
    this.#storedTerms = new TermDictionary(state, session, this.#termCache)
    this.#newTerms = new NewTerms(state.termCount)
  }

  /** Waits for the right to write. The caller must call `end`. */
  static async begin(storage: Storage, limit?: WaitLimit): Promise<PagedDraft> {
    return new PagedDraft(await storage.beginWrite(limit))
  }

  get records(): RecordReader {
    return {
      get: key => getRecord(this.#ready().roots.records, key, this.#session),
      from: start => recordsFrom(this.#ready().roots.records, start, this.#session),
    }
  }

  snapshot(): PagedSnapshot {
    this.#ready()
    if (this.#hasChanges) finishSync(this.#allOrNothing(this.#foldQuads()))
    return new PagedSnapshot({
      state: this.#editor.state,
      termCache: this.#termCache,
      newTerms: this.#newTerms,
      lease: this.#session.lease?.(),
      session: this.#session,
    })
  }

  readonly idOf = (term: RDF.Term): TermId => {
    if (term.termType === 'DefaultGraph') return DEFAULT_GRAPH_ID
    this.#ready()
    if (!termEncoder.encode(term, this.idOf)) return ANY
    return this.#find(termEncoder.hash(this.#hashKey))
  }

  readonly intern = (term: RDF.Term): TermId => {
    if (term.termType === 'DefaultGraph') return DEFAULT_GRAPH_ID
    this.#ready()
    if (!termEncoder.encode(term, this.intern)) {
      const text = quoted(String(term.value))
      throw new RdfError('INVALID_TERM', `A store cannot hold the ${term.termType} ${text}`)
    }
    const hash = termEncoder.hash(this.#hashKey)
    return this.#find(hash) || this.#addTerm(hash)
  }

  /** Unlike a snapshot's dictionary, it leaves pending changes as they are. */
  term(id: TermId): RDF.Term {
    const { state } = this.#ready()
    return new TermDictionary(state, this.#session, this.#termCache, this.#newTerms).term(id)
  }

  add(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    this.#changing()
    this.#quads.push(true, subject, predicate, object, graph)
    if (graph !== this.#lastCreatedGraph) this.createGraph(graph)
  }

  delete(subject: TermId, predicate: TermId, object: TermId, graph: TermId): void {
    this.#changing()
    this.#turnover.deletions++
    this.#quads.push(false, subject, predicate, object, graph)
    if (!this.#graphChanges.has(graph)) this.#graphChanges.set(graph, 'edited')
  }

  createGraph(graph: TermId, stamp?: GraphStamp): void {
    this.#changing()
    this.#graphChanges.set(graph, stamp ?? 'created')
    this.#lastCreatedGraph = graph
  }

  removeGraph(graph: TermId): void {
    this.#changing()
    this.#turnover.deletions++
    if (graph !== DEFAULT_GRAPH_ID) this.#graphChanges.set(graph, 'removed')
    this.#lastCreatedGraph = ANY
  }

  /** Without a value, deletes the record. */
  setRecord(key: string, value: string | undefined): void {
    this.#changing().setRecord(key, value)
  }

  addPrefixes(prefixes: Prefixes): void {
    this.#changing().addPrefixes(prefixes)
  }

  removePrefixes(prefixes: Prefixes): void {
    this.#changing().removePrefixes(prefixes)
  }

  /** Does long work while sharing the event loop. No other use of the draft sees it half done. */
  async perform(steps: SyncWork, signal?: AbortSignal): Promise<void> {
    this.#ready()
    const work = (this.#work = this.#allOrNothing(steps))
    while (this.#step(work)) {
      if (this.#hasManyPages) await this.#spill()
      if (this.pacer.due) await this.pacer.pause()
      if (this.#ended) throw transactionEnded()
      throwIfAborted(signal)
    }
  }

  async settle(signal?: AbortSignal): Promise<void> {
    this.#ready()
    if (this.#hasChanges) await this.perform(this.#foldQuads(), signal)
  }

  async flushIfLarge(signal?: AbortSignal): Promise<void> {
    if (this.#hasManyTerms) await this.perform(this.#foldTerms(), signal)
    else if (this.#newTerms.isNearlyFull) await this.perform(this.#newTerms.grow(), signal)
    if (this.#quads.count >= MAX_PENDING_QUADS) await this.settle(signal)
    if (this.#hasManyPages) await this.#spill()
  }

  /** Puts all changes into pages and moves those out of memory, so that a commit is quick. */
  async flush(signal?: AbortSignal): Promise<void> {
    await this.settle(signal)
    if (this.#newTerms.count > 0) await this.perform(this.#foldTerms(), signal)
    await this.#spill()
  }

  /** Visits, as ids in SPOG order, the quads that the changes settled so far added or removed. */
  *visitChanges(kind: 'added' | 'removed', visit: (quad: readonly TermId[]) => void): SyncWork {
    const pages = this.#session
    const versions = [this.#ready().state, pages.state].map(state => ({ state, pages }))
    const [has, lacks] = kind === 'added' ? versions : versions.reverse()
    yield* visitQuadsOnlyIn(has, lacks, visit)
  }

  /** The state to commit, worked out at one go. */
  finalState(): State {
    this.#ready()
    finishSync(this.#foldAll())
    return this.#stateWithUsage()
  }

  /** Does nothing if the changes had no effect. */
  async commit(signal?: AbortSignal): Promise<State> {
    await this.perform(this.#foldAll(), signal)
    throwIfAborted(signal)
    const state = this.#stateWithUsage()
    this.#ended = true
    if (state.version === this.#session.state.version) return this.#session.state
    await this.#session.commit(state)
    return state
  }

  end(): Promise<void> {
    this.#ended = true
    return this.#session.end()
  }

  /** Every change to a quad is also noted for its graph. */
  get #hasChanges(): boolean {
    return this.#graphChanges.size > 0
  }

  get #hasManyPages(): boolean {
    return this.#editor.stepsTaken - this.#stepsSpilled >= STEPS_PER_SPILL
  }

  get #hasManyTerms(): boolean {
    const { count, byteLength } = this.#newTerms
    return count >= MAX_PENDING_TERMS || byteLength >= MAX_PENDING_TERM_BYTES
  }

  #ready(): StateEditor {
    if (this.#ended) throw transactionEnded()
    const work = this.#work
    this.#work = undefined
    if (work !== undefined) finishSync(work)
    return this.#editor
  }

  #stateWithUsage(): State {
    const { state } = this.#editor
    // A compacted store starts its count anew.
    if (!hasSameIds(state, this.#session.state)) this.#turnover.deletions = 0
    return { ...state, usage: usageAfter(state, this.#turnover, this.#session) }
  }

  #changing(): StateEditor {
    this.changeCount++
    return this.#ready()
  }

  #find(hash: number): TermId {
    return this.#newTerms.find(termEncoder, hash) || this.#storedTerms.findStored(termEncoder, hash)
  }

  #addTerm(hash: number): TermId {
    if (this.#newTerms.firstId + this.#newTerms.count === MAX_TERM_COUNT) {
      throw new RdfError('STORE_FULL', `A store holds at most ${MAX_TERM_COUNT} terms`)
    }
    return this.#newTerms.add(termEncoder, hash)
  }

  /** Work that fails, as for lack of memory, leaves the indexes out of step: nothing may follow. */
  *#allOrNothing(work: SyncWork): SyncWork {
    try {
      yield* work
    } catch (error) {
      this.#ended = true
      throw error
    }
  }

  /** A step may itself call the draft, so the work is set aside meanwhile. False once it is done. */
  #step(work: SyncWork): boolean {
    if (this.#work !== work) return false
    this.#work = undefined
    if (work.next().done) return false
    this.#work = work
    return true
  }

  async #spill(): Promise<void> {
    this.#stepsSpilled = this.#editor.stepsTaken
    await this.#session.spill?.(this.#editor.roots, roots => this.#editor.relink(roots))
  }

  *#foldAll(): SyncWork {
    if (this.#hasChanges) yield* this.#foldQuads()
    if (this.#newTerms.count > 0) yield* this.#storeTerms()
  }

  *#foldQuads(): SyncWork {
    yield* this.#editor.change(this.#quads, this.#graphChanges)
    this.#quads = new PendingQuads()
    this.#graphChanges = new Map()
    this.#lastCreatedGraph = ANY
  }

  *#storeTerms(): SyncWork {
    yield* this.#editor.addTerms(this.#newTerms)
    this.#turnover.termCount += this.#newTerms.count
    this.#turnover.termBytes += this.#newTerms.byteLength
  }

  *#foldTerms(): SyncWork {
    yield* this.#storeTerms()
    const { state } = this.#editor
    // The store's cache must not learn ids that a rollback would free.
    this.#termCache = new TermCache()
    this.#storedTerms = new TermDictionary(state, this.#session, this.#termCache)
    this.#newTerms = new NewTerms(state.termCount)
  }
}

export function transactionEnded(): RdfError {
  return new RdfError('INVALID_ARGUMENT', 'The transaction has ended: use it only in its callback')
}
