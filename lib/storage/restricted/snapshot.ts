import { hash } from 'node:crypto'
import type * as RDF from '@rdfjs/types'
import { shapeOf } from '../paged/snapshot.js'
import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Dictionary,
  type TermId,
  type TextIndex,
} from '../snapshot.js'
import type { StoreSnapshot } from '../storage.js'
import { ReadableCursor } from './cursor.js'

/** So many rows are looked at sooner than a store's graphs are listed. */
const FEW_ROWS = 4096
/** About how many rows can be looked at in the time of one count in an index. */
const ROWS_PER_COUNT = 32

/** What is known of the graphs of one snapshot. Its shares have it in common. */
interface Findings {
  readonly isReadable: Map<TermId, boolean>
  readonly counts: Map<string, number>
  named?: { readable: TermId[]; hidden: TermId[] }
}

/**
 * A view without the graphs that may not be read. Its dictionary still has their terms, as any
 * dictionary may have terms that no quad uses: show a term only once a quad has been found with it.
 */
export class RestrictedSnapshot implements StoreSnapshot {
  /** The whole store's, so not for a client: see `versionOfGraphs`. */
  readonly version: string
  readonly dictionary: Dictionary
  /** A store does not know which graph each of its prefixes came with. */
  readonly prefixes = {}
  readonly pinsStorage: boolean

  readonly #whole: StoreSnapshot
  readonly #mayRead: (graph: RDF.Term) => boolean
  readonly #findings: Findings

  constructor(
    whole: StoreSnapshot,
    mayRead: (graph: RDF.Term) => boolean,
    findings: Findings = { isReadable: new Map(), counts: new Map() },
  ) {
    this.#whole = whole
    this.#mayRead = mayRead
    this.#findings = findings
    this.version = whole.version
    this.pinsStorage = whole.pinsStorage
    const terms = whole.dictionary
    this.dictionary = {
      size: terms.size,
      identity: terms.identity,
      view: findings,
      idOf: term => terms.idOf(term),
      term: id => terms.term(id),
      decode: id => terms.decode(id),
      text: id => terms.text(id),
      termType: id => terms.termType(id),
    }
  }

  get records(): StoreSnapshot['records'] {
    return this.#whole.records
  }

  cursor(shape: CursorShape): Cursor {
    return new ReadableCursor(this.#whole.cursor(shape), shape, this.#isReadable)
  }

  count(subject: TermId, predicate: TermId, object: TermId, graph: TermId): number {
    const total = this.#whole.count(subject, predicate, object, graph)
    if (total === 0) return 0
    if (graph !== ANY) return this.#isReadable(graph) ? total : 0
    if (total <= FEW_ROWS) return this.#countRows(subject, predicate, object)
    const { counts } = this.#findings
    const key = `${subject} ${predicate} ${object}`
    if (!counts.has(key)) counts.set(key, this.#countMany(subject, predicate, object, total))
    return counts.get(key)!
  }

  graphs(): Iterable<TermId> {
    return this.#named.readable
  }

  hasGraph(graph: TermId): boolean {
    return graph === DEFAULT_GRAPH_ID || (this.#whole.hasGraph(graph) && this.#isReadable(graph))
  }

  graphStamp(graph: TermId): ReturnType<StoreSnapshot['graphStamp']> {
    const stamp = this.#whole.graphStamp(graph)
    return stamp && this.#isReadable(graph) ? stamp : undefined
  }

  openTextIndex(signal?: AbortSignal): Promise<TextIndex> {
    return this.#whole.openTextIndex(signal)
  }

  share(): StoreSnapshot {
    return new RestrictedSnapshot(this.#whole.share(), this.#mayRead, this.#findings)
  }

  release(): void {
    this.#whole.release()
  }

  /** Only for a graph that exists, so that the rule is never asked about another kind of term. */
  readonly #isReadable = (graph: TermId): boolean => {
    const known = this.#findings.isReadable
    let answer = known.get(graph)
    if (answer === undefined) {
      known.set(graph, (answer = this.#mayRead(this.dictionary.term(graph))))
    }
    return answer
  }

  get #named(): NonNullable<Findings['named']> {
    if (this.#findings.named) return this.#findings.named
    const readable: TermId[] = []
    const hidden: TermId[] = []
    for (const graph of this.#whole.graphs()) {
      if (this.#isReadable(graph)) readable.push(graph)
      else hidden.push(graph)
    }
    return (this.#findings.named = { readable, hidden })
  }

  /** Takes the shortest way: through the readable graphs, the hidden ones, or the rows. */
  #countMany(subject: TermId, predicate: TermId, object: TermId, total: number): number {
    const { readable, hidden } = this.#named
    const fewer = readable.length < hidden.length ? readable : hidden
    if (fewer.length * ROWS_PER_COUNT > total) return this.#countRows(subject, predicate, object)
    let count = 0
    for (const graph of fewer) count += this.#whole.count(subject, predicate, object, graph)
    return fewer === readable ? count : total - count
  }

  #countRows(subject: TermId, predicate: TermId, object: TermId): number {
    const cursor = this.cursor(shapeOf(subject, predicate, object, ANY))
    cursor.seek(subject, predicate, object, ANY)
    let count = 0
    while (cursor.next()) count += cursor.end - cursor.start
    return count
  }
}

/** A token made from the graphs that a view has, so that a write to any other does not show in it. */
export function versionOfGraphs(snapshot: StoreSnapshot): string {
  const graphs = [DEFAULT_GRAPH_ID, ...snapshot.graphs()]
  const stamps = new Uint32Array(2 * graphs.length)
  for (const [at, graph] of graphs.entries()) stamps.set(snapshot.graphStamp(graph) ?? [], 2 * at)
  return hash('sha256', new Uint8Array(stamps.buffer), 'base64url').slice(0, 22)
}
