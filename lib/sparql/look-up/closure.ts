import { shapeOf } from '../../storage/paged/snapshot.js'
import { ANY, type Cursor, type TermId } from '../../storage/snapshot.js'
import type { Path, PathPattern } from '../algebra/algebra.js'
import { isGraphNode } from '../runtime/execution.js'
import { type Attempt, type Ids, withId } from './attempt.js'
import { idIn, isUnknown, storedOperand } from './triples.js'

/** One way to get from a node to its neighbours. */
interface Hop {
  readonly predicate: TermId
  readonly forward: boolean
  readonly cursor: Cursor
}

/** Joins rows with `+` or `*` of some predicates, of which each row knows one end. */
export function joinClosure(
  attempt: Attempt,
  rows: Ids[],
  { subject, path, object }: PathPattern,
  graph: TermId,
): Ids[] {
  if (path.type !== 'path+' && path.type !== 'path*') return attempt.giveUp()
  if (rows.length === 0) return rows
  const ends = [storedOperand(attempt, subject), storedOperand(attempt, object)]
  if (ends.some(isUnknown)) return attempt.giveUp()
  const forward = idIn(rows[0], ends[0]) !== ANY
  const [from, to] = forward ? ends : ends.reverse()
  const hops = hopsOf(attempt, path.path, forward, graph)
  const isReflexive = path.type === 'path*'

  const matches: Ids[] = []
  for (const row of rows) {
    const origin = idIn(row, from)
    if (origin === ANY || attempt.hasGivenUp) return attempt.giveUp()
    // For a term that is not in the graph, a path of length zero depends on scope (Query §18.5).
    if (isReflexive && from.slot !== undefined && !isGraphNode(attempt.dataset, origin, graph)) {
      return attempt.giveUp()
    }
    const reached = reach(attempt, origin, hops, graph, new Set(isReflexive ? [origin] : []))
    const target = idIn(row, to)
    if (reached.has(target)) matches.push(row)
    if (target !== ANY || to.slot === undefined) continue
    for (const node of reached) matches.push(withId(row, to.slot, node))
  }
  return matches
}

function hopsOf(attempt: Attempt, path: Path, forward: boolean, graph: TermId): Hop[] {
  if (!attempt.spend(1)) return []
  if (path.type === 'reverse') return hopsOf(attempt, path.path, !forward, graph)
  if (path.type === 'alt') return path.paths.flatMap(each => hopsOf(attempt, each, forward, graph))
  if (path.type !== 'link') return attempt.giveUp()
  const predicate = attempt.dataset.dictionary.idOf(path.iri)
  if (predicate === ANY) return []
  const shape = { ...shapeOf(ANY, predicate, ANY, graph), subject: forward, object: !forward }
  return [{ predicate, forward, cursor: attempt.dataset.cursor(shape) }]
}

function reach(
  attempt: Attempt,
  origin: TermId,
  hops: readonly Hop[],
  graph: TermId,
  reached: Set<TermId>,
): Set<TermId> {
  const queue = [origin]
  for (const node of queue) {
    for (const { predicate, forward, cursor } of hops) {
      cursor.seek(forward ? node : ANY, predicate, forward ? ANY : node, graph)
      if (!attempt.spend(1)) return reached
      while (attempt.next(cursor)) {
        if (!attempt.spend(cursor.end - cursor.start)) return reached
        const nodes = forward ? cursor.objects : cursor.subjects
        for (let at = cursor.start; at < cursor.end; at++) {
          if (!reached.has(nodes[at])) queue.push(nodes[at])
          reached.add(nodes[at])
        }
      }
    }
  }
  return reached
}
