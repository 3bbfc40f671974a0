import {
  ANY,
  type Cursor,
  DEFAULT_GRAPH_ID,
  type Position,
  type TermId,
} from '../../storage/snapshot.js'
import { type Column, type Operand, type Slot, slotsOf } from './batch.js'
import type { Scope } from './step.js'

/** A graph by id, a variable that ranges over the named graphs, or the scope's current graph. */
export type GraphOperand = Operand | 'current'

export const IN_DEFAULT_GRAPH: Operand = { slot: undefined, id: DEFAULT_GRAPH_ID }

/** A position that matches anything and binds nothing. */
export const OPEN: Operand = { slot: undefined, id: ANY }

/** A triple pattern in a graph. */
export interface IdPattern {
  readonly subject: Operand
  readonly predicate: Operand
  readonly object: Operand
  readonly graph: GraphOperand
}

export const TRIPLE_POSITIONS = ['subject', 'predicate', 'object'] as const

export function graphIn(scope: Scope, graph: GraphOperand): Operand {
  return graph === 'current' ? { slot: undefined, id: scope.graph } : graph
}

export function slotsOfPattern({ subject, predicate, object, graph }: IdPattern): Slot[] {
  const operands = [subject, predicate, object]
  if (graph !== 'current') operands.push(graph)
  return slotsOf(operands)
}

export function cursorColumn(cursor: Cursor, position: Position): Column {
  switch (position) {
    case 'subject':
      return cursor.subjects
    case 'predicate':
      return cursor.predicates
    case 'object':
      return cursor.objects
    case 'graph':
      return cursor.graphs
  }
}

/** A pattern's ids, with `ANY` wherever it has no constant. */
export type Constants = Record<Position, TermId>

export function constantsOf({ subject, predicate, object, graph }: IdPattern): Constants {
  return {
    subject: subject.id ?? ANY,
    predicate: predicate.id ?? ANY,
    object: object.id ?? ANY,
    graph: graph === 'current' ? ANY : (graph.id ?? ANY),
  }
}
