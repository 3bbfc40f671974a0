import { ANY, type Cursor, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import type { Execution } from '../runtime/execution.js'
import type { MemoryAccount } from '../runtime/memory.js'
import { IdTable, TupleTable } from '../runtime/tuple-table.js'
import type { State, Transition } from './path-automaton.js'

/** Seeks and triples in one `advance`. */
const WORK_PER_ADVANCE = 512

/** A breadth-first search for the nodes that a path leads to. It goes on only as far as asked. */
export class PathSearch {
  /** The nodes found so far, in order. */
  readonly reached: IdTable
  done = true
  /** Seeks and triples so far, by which callers know when to look at the clock. */
  work = 0

  readonly #states: readonly State[]
  readonly #execution: Execution
  readonly #graph: TermId
  /** Pairs of a node and a state. Their order of arrival makes this the queue too. */
  readonly #visited: TupleTable
  readonly #pair = [new Uint32Array(1), new Uint32Array(1)]
  /** By direction and by whether the predicate is fixed. */
  readonly #cursors: Cursor[] = []
  #origin: TermId = ANY
  #head = 0
  #transitionIndex = 0
  #reading?: Transition

  constructor(
    states: readonly State[],
    graph: TermId,
    execution: Execution,
    memory: MemoryAccount,
  ) {
    this.#states = states
    this.#graph = graph
    this.#execution = execution
    this.#visited = new TupleTable(2, memory)
    this.reached = new IdTable(memory)
  }

  /** Starting again from the same node keeps what has been found. */
  start(node: TermId): void {
    this.work++
    if (node === this.#origin) return
    this.#origin = node
    this.#visited.clear()
    this.reached.clear()
    this.#head = this.#transitionIndex = 0
    this.#reading = undefined
    this.done = false
    this.#visit(node, 0)
  }

  advance(): void {
    const visited = this.#visited
    for (const until = this.work + WORK_PER_ADVANCE; this.work < until; this.work++) {
      if (this.#reading) {
        this.#readRun(this.#reading)
        continue
      }
      this.done = this.#head === visited.size
      if (this.done) return
      const node = visited.cell(this.#head, 0)
      const { transitions } = this.#states[visited.cell(this.#head, 1)]
      this.#seek(node, transitions[this.#transitionIndex])
      if (++this.#transitionIndex === transitions.length) {
        this.#transitionIndex = 0
        this.#head++
      }
    }
  }

  #seek(node: TermId, transition: Transition): void {
    const { forward } = transition
    const predicate = typeof transition.predicate === 'number' ? transition.predicate : ANY
    if (Math.max(node, predicate) >= this.#execution.terms.firstOwnId) return
    this.#cursorFor(transition).seek(
      forward ? node : ANY,
      predicate,
      forward ? ANY : node,
      this.#graph,
    )
    this.#reading = transition
  }

  #readRun(transition: Transition): void {
    const cursor = this.#cursorFor(transition)
    if (!cursor.next()) {
      this.#reading = undefined
      return
    }
    const { forward, predicate, target } = transition
    const { start, end } = cursor
    const nodes = forward ? cursor.objects : cursor.subjects
    for (let row = start; row < end; row++) {
      if (typeof predicate !== 'number' && predicate.has(cursor.predicates[row])) continue
      this.#visit(nodes[row], target)
    }
    this.work += end - start
  }

  #visit(node: TermId, stateIndex: number): void {
    const { transitions, accepting } = this.#states[stateIndex]
    if (transitions.length > 0) {
      this.#pair[0][0] = node
      this.#pair[1][0] = stateIndex
      if (!this.#visited.addNew(this.#pair, 0)) return
    }
    if (accepting) this.reached.addId(node)
  }

  #cursorFor({ forward, predicate }: Transition): Cursor {
    const isLink = typeof predicate === 'number'
    return (this.#cursors[Number(forward) * 2 + Number(isLink)] ??= this.#execution.dataset.cursor({
      subject: forward,
      predicate: isLink,
      object: !forward,
      graph: this.#graph === DEFAULT_GRAPH_ID ? 'default' : 'one',
    }))
  }
}
