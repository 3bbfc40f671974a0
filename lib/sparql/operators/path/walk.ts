import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../../storage/snapshot.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import type { Work } from '../../../support/work.js'
import { type Batch, BATCH_ROWS, type Flow, operandAt, slotsOf } from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import { MatchBuffer } from '../../runtime/tables/match-buffer.js'
import { IdTable } from '../../runtime/tables/tuple-table.js'
import { isBound, isNode, needsNode, type Route } from './route.js'
import { PathSearch } from './search.js'

/** Joins rows with a path whose far end is open. */
export class Walk {
  readonly #route: Route
  readonly #execution: Execution
  readonly #search: PathSearch
  readonly #buffer = new MatchBuffer(2)
  readonly #origins: IdTable
  /** The graph that `#origins` are of. */
  #graph = ANY

  constructor(route: Route, execution: Execution, memory: MemoryAccount) {
    this.#route = route
    this.#execution = execution
    this.#origins = new IdTable(memory)
    this.#search = new PathSearch(route.states, execution, memory)
  }

  *join(batch: Batch): Flow {
    const { from, to, kept, duplicates, parameters } = this.#route
    const { clock } = this.#execution
    const search = this.#search
    const buffer = this.#buffer
    const origins = isBound(from, batch) ? undefined : this.#origins
    const added = slotsOf([from, to])
    const flush = (): Batch => buffer.flush(batch, kept, added)
    const onlyNodes = origins === undefined && needsNode(this.#route, batch)
    const isLoop = to.slot === from.slot
    const asksForSet = !duplicates && !isLoop
    // Where nothing reads the far end, one is as good as all of them.
    const enough = asksForSet && !kept.includes(to.slot!) ? 1 : Infinity
    // Where nothing else is read, a node that an earlier origin led to need not be found again.
    const sharesSearch = asksForSet && enough > 1 && kept.length === 1 && parameters.size === 0
    // A few matches must not wait long. Unlike `search.work`, this is the same with a table.
    let nodesSinceFlush = 0

    for (let row = 0; row < batch.length; row++) {
      const graph = operandAt(batch, this.#route.graph, row)
      if (origins && graph !== this.#graph) yield* this.#findOrigins(graph)
      for (let index = 0; index < (origins?.size ?? 1); index++) {
        const origin = origins ? origins.idAt(index) : operandAt(batch, from, row)
        let next = sharesSearch ? search.continueFrom(origin, graph) : 0
        if (!sharesSearch) search.start(origin, graph)
        const { reached } = search
        const known = next
        let found: boolean
        for (; ; search.advance(enough)) {
          found = isLoop ? reached.hasId(origin) : reached.size >= enough
          const end = isLoop || found ? Number(found) : reached.size
          for (; next < end; next++) {
            const node = isLoop ? origin : reached.idAt(next)
            if (node === origin && onlyNodes && !isNode(node, graph, this.#execution)) continue
            this.#add(row, origin, node)
            if (buffer.full) yield flush()
          }
          if (search.work > BATCH_ROWS) {
            search.work = 0
            if (clock.due) yield clock.pause()
            yield* search.speedUp()
          }
          if (found || search.done) break
        }
        nodesSinceFlush += 1 + (found ? 0 : reached.size - known)
        if (nodesSinceFlush > BATCH_ROWS) {
          nodesSinceFlush = 0
          yield flush()
        }
      }
    }
    yield flush()
  }

  #add(row: number, origin: TermId, node: TermId): void {
    const buffer = this.#buffer
    buffer.values[0][buffer.length] = this.#route.from.slot === undefined ? node : origin
    buffer.values[1][buffer.length] = node
    buffer.parents[buffer.length++] = row
  }

  /** The nodes that the path can start from. */
  *#findOrigins(graph: TermId): Work {
    const { dataset, terms, clock } = this.#execution
    const { states } = this.#route
    const origins = this.#origins
    origins.clear()
    this.#graph = graph
    const firstHops = states[0].accepting
      ? [true, false].map(forward => ({ forward, predicate: ANY }))
      : states[0].transitions
    for (const hop of firstHops) {
      const predicate = typeof hop.predicate === 'number' ? hop.predicate : ANY
      if (predicate >= terms.firstOwnId) continue
      const cursor = dataset.cursor({
        subject: false,
        predicate: predicate !== ANY,
        object: false,
        graph: graph === DEFAULT_GRAPH_ID ? 'default' : 'one',
      })
      cursor.seek(ANY, predicate, ANY, graph)
      while (cursor.next()) {
        const nodes = hop.forward ? cursor.subjects : cursor.objects
        for (let row = cursor.start; row < cursor.end; row++) origins.addId(nodes[row])
        if (clock.due) yield clock.pause()
      }
    }
  }
}
