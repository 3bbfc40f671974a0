import { ANY, type Cursor, DEFAULT_GRAPH_ID, type TermId } from '../../../storage/snapshot.js'
import type { Work } from '../../../support/work.js'
import type { Execution } from '../../runtime/execution.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { Seeker } from '../../runtime/seeker.js'
import { IdTable } from '../../runtime/tables/tuple-table.js'
import type { State, Transition } from './automaton.js'

/** Seeks and triples in one `advance`. */
const WORK_PER_ADVANCE = 512
const FIRST_QUEUE_LENGTH = 16

/** A breadth-first search for the nodes that a path leads to. It goes on only as far as asked. */
export class PathSearch {
  /** The nodes found so far, in order. */
  readonly reached: IdTable
  done = true
  /** Counts seeks and triples, by which callers know when to look at the clock. */
  work = 0

  readonly #states: readonly State[]
  readonly #execution: Execution
  readonly #memory: MemoryAccount
  /** By state, the nodes that it has been reached with. */
  readonly #visited: IdTable[] = []
  /** The same as pairs of a node and a state, in order of arrival. */
  #queue: Uint32Array
  #tail = 0
  /** By predicate, which is negated for the direction from object to subject. */
  readonly #seekers = new Map<number, Seeker>()
  #origin: TermId = ANY
  #graph: TermId = ANY
  #head = 0
  #transitionIndex = 0
  /** The hop whose triples are being read. */
  #reading?: Transition
  #cursor?: Cursor

  constructor(states: readonly State[], execution: Execution, memory: MemoryAccount) {
    this.#states = states
    this.#execution = execution
    this.#memory = memory
    this.#queue = memory.allocate(FIRST_QUEUE_LENGTH)
    this.reached = new IdTable(memory)
  }

  /** Starting again from the same node keeps what has been found. */
  start(node: TermId, graph: TermId): void {
    this.work++
    if (graph !== this.#graph) this.#seekers.clear()
    else if (node === this.#origin) return
    this.#graph = graph
    this.#origin = node
    for (let at = 0; at < this.#tail; at += 2) {
      const visited = this.#visited[this.#queue[at + 1]]
      if (visited.size > 0) visited.clear()
    }
    this.reached.clear()
    this.#head = this.#tail = this.#transitionIndex = 0
    this.#reading = undefined
    this.done = false
    this.#visit(node, 0)
  }

  /** Adds an origin to a search that is done. Gives the place in `reached` where new nodes start. */
  continueFrom(node: TermId, graph: TermId): number {
    if (graph !== this.#graph) {
      this.start(node, graph)
      return 0
    }
    const known = this.reached.size
    this.work++
    this.done = false
    this.#visit(node, 0)
    return known
  }

  /** Whether the path goes from `origin` to `goal`, if the search so far can tell. */
  leadsTo(origin: TermId, goal: TermId, graph: TermId): boolean | undefined {
    if (origin !== this.#origin || graph !== this.#graph) return undefined
    return this.reached.hasId(goal) || (this.done ? false : undefined)
  }

  /** Builds tables for the predicates that have been sought often. */
  *speedUp(): Work {
    for (const seeker of this.#seekers.values()) if (seeker.wantsTable) yield* seeker.build()
  }

  /** @param enough It pauses once it has reached this many nodes. */
  advance(enough = Infinity): void {
    const until = this.work + WORK_PER_ADVANCE
    for (; this.work < until && this.reached.size < enough; this.work++) {
      if (this.#reading && this.#cursor) {
        this.#readRun(this.#reading, this.#cursor)
        continue
      }
      this.done = this.#head === this.#tail
      if (this.done) return
      const node = this.#queue[this.#head]
      const { transitions } = this.#states[this.#queue[this.#head + 1]]
      this.#seek(node, transitions[this.#transitionIndex])
      if (++this.#transitionIndex === transitions.length) {
        this.#transitionIndex = 0
        this.#head += 2
      }
    }
  }

  #seek(node: TermId, transition: Transition): void {
    if (transition.predicate === undefined) return this.#visit(node, transition.target)
    const { forward } = transition
    const predicate = typeof transition.predicate === 'number' ? transition.predicate : ANY
    if (Math.max(node, predicate) >= this.#execution.terms.firstOwnId) return
    const seeker = this.#seekerFor(transition)
    seeker.seeks++
    seeker.cursor.seek(forward ? node : ANY, predicate, forward ? ANY : node, this.#graph)
    this.#cursor = seeker.cursor
    this.#reading = transition
  }

  #readRun(transition: Transition, cursor: Cursor): void {
    if (!cursor.next()) {
      this.#reading = undefined
      return
    }
    const { forward, predicate, target } = transition
    const { start, end } = cursor
    const nodes = forward ? cursor.objects : cursor.subjects
    for (let row = start; row < end; row++) {
      if (typeof predicate === 'object' && predicate.has(cursor.predicates[row])) continue
      this.#visit(nodes[row], target)
    }
    this.work += end - start
  }

  #visit(node: TermId, stateIndex: number): void {
    const { transitions, accepting } = this.#states[stateIndex]
    if (transitions.length > 0) {
      const visited = (this.#visited[stateIndex] ??= new IdTable(this.#memory))
      if (!visited.addId(node)) return
      if (this.#tail === this.#queue.length) {
        this.#queue = this.#memory.grow(this.#queue, this.#tail * 2)
      }
      this.#queue[this.#tail++] = node
      this.#queue[this.#tail++] = stateIndex
    }
    if (accepting) this.reached.addId(node)
  }

  #seekerFor({ forward, predicate }: Transition): Seeker {
    const fixed = typeof predicate === 'number' ? predicate : ANY
    const key = forward ? fixed : -1 - fixed
    let seeker = this.#seekers.get(key)
    if (seeker === undefined) {
      const graph = this.#graph === DEFAULT_GRAPH_ID ? 'default' : 'one'
      const shape = { subject: forward, predicate: fixed !== ANY, object: !forward, graph } as const
      const constants = { subject: ANY, predicate: fixed, object: ANY, graph: this.#graph }
      this.#seekers.set(key, (seeker = new Seeker(this.#execution, shape, constants)))
    }
    return seeker
  }
}
