import type { TermId } from '../../../storage/snapshot.js'
import type { Batch, Operand, Slot } from '../../runtime/batch.js'
import { type Execution, isGraphNode } from '../../runtime/execution.js'
import type { State } from './automaton.js'

/** A path in one direction, and what later steps need of it. */
export interface Route {
  from: Operand
  to: Operand
  states: readonly State[]
  graph: Operand
  parameters: ReadonlySet<Slot>
  kept: readonly Slot[]
  /** False where only the set of rows matters. */
  duplicates: boolean
}

export function isBound({ slot }: Operand, batch: Batch): boolean {
  return slot === undefined || batch.columns[slot] !== undefined
}

/** Between two variables, a path of length zero holds only for the graph's nodes (§18.4). */
export function needsNode({ from, to, parameters }: Route, batch: Batch): boolean {
  const isGiven = (end: Operand): boolean =>
    end.slot === undefined || (parameters.has(end.slot) && isBound(end, batch))
  return !isGiven(from) && !isGiven(to)
}

export function isNode(id: TermId, graph: TermId, { dataset, terms }: Execution): boolean {
  return id < terms.firstOwnId && isGraphNode(dataset, id, graph)
}
