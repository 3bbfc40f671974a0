import type * as RDF from '@rdfjs/types'
import { ANY, type TermId } from '../../storage/snapshot.js'
import type { QuadPattern } from '../algebra/algebra.js'
import type { Operand } from '../runtime/batch.js'
import { hasTextQuery } from '../text/calls.js'
import type { Attempt, Ids } from './attempt.js'

const MOST_TRIPLES = 16
/** A run this long may have many more behind it, and counting them costs less than reading it. */
const LONG_RUN = 32
/** The matches of so many rows foretell those of all, though they may be `MARGIN` times too many. */
const SAMPLE_ROWS = 8
const MARGIN = 2
const FEW_VALUES = 64

/** Subject, predicate, object and graph. */
type Operands = readonly Operand[]

/** Joins rows with triples. Of the result, only the first `wanted` rows need be there. */
export function joinTriples(
  attempt: Attempt,
  input: Ids[],
  triples: readonly QuadPattern[],
  graph: Operand,
  wanted = Infinity,
): Ids[] {
  if (triples.length > MOST_TRIPLES || hasTextQuery(triples)) return attempt.giveUp()
  const remaining: Operands[] = []
  for (const { subject, predicate, object } of triples) {
    const operands = [
      storedOperand(attempt, subject),
      storedOperand(attempt, predicate),
      storedOperand(attempt, object),
      graph,
    ]
    if (operands.some(isUnknown)) return []
    remaining.push(operands)
  }
  let rows = input
  while (rows.length > 0 && remaining.length > 0) {
    const [next] = remaining.splice(easiest(attempt, remaining, rows[0]), 1)
    rows = match(attempt, rows, next, remaining.length, wanted)
  }
  return rows
}

/** Whether one of the triples gives a variable, as its subject, only a few values. */
export function narrows(
  attempt: Attempt,
  triples: readonly QuadPattern[],
  variable: RDF.Term,
  graph: TermId,
): boolean {
  if (variable.termType !== 'Variable' || triples.length > MOST_TRIPLES) return false
  return triples.some(({ subject, predicate, object }) => {
    if (!subject.equals(variable)) return false
    const [p, o] = [predicate, object].map(term => storedOperand(attempt, term).id)
    return !!p && !!o && attempt.dataset.count(ANY, p, o, graph) <= FEW_VALUES
  })
}

/** A constant that the store lacks gets the id `ANY`. */
export function storedOperand(attempt: Attempt, term: RDF.Term): Operand {
  const resolved = attempt.resolve(term)
  if (typeof resolved === 'number') return { slot: resolved, id: undefined }
  if (resolved.termType === 'Quad') attempt.giveUp()
  return { slot: undefined, id: attempt.dataset.dictionary.idOf(resolved) }
}

export function isUnknown({ id }: Operand): boolean {
  return id === ANY
}

export function idIn(row: Ids, operand: Operand): TermId {
  return operand.slot === undefined ? operand.id : (row[operand.slot] ?? ANY)
}

/** A subject has few triples, so one that is known needs no count. With its object it only tests. */
function easiest(attempt: Attempt, triples: readonly Operands[], row: Ids): number {
  if (triples.length === 1) return 0
  let bySubject = -1
  for (let at = triples.length - 1; at >= 0; at--) {
    if (idIn(row, triples[at][0]) === ANY) continue
    if (idIn(row, triples[at][2]) !== ANY) return at
    bySubject = at
  }
  if (bySubject >= 0) return bySubject
  const counts = triples.map(([, predicate, object, graph]) =>
    attempt.dataset.count(ANY, idIn(row, predicate), idIn(row, object), idIn(row, graph)),
  )
  return counts.indexOf(Math.min(...counts))
}

function match(
  attempt: Attempt,
  rows: readonly Ids[],
  operands: Operands,
  triplesLeft: number,
  wanted: number,
): Ids[] {
  const enough = triplesLeft === 0 ? wanted : Infinity
  const matches: Ids[] = []
  for (let done = 0; done < rows.length; done++) {
    if (done === SAMPLE_ROWS && enough === Infinity) {
      const expected = (matches.length / done) * rows.length
      if (!attempt.canAfford((expected * (triplesLeft + 1)) / MARGIN)) return attempt.giveUp()
    }
    const row = rows[done]
    const subject = idIn(row, operands[0])
    const predicate = idIn(row, operands[1])
    const object = idIn(row, operands[2])
    const graph = idIn(row, operands[3])
    const cursor = attempt.seek(subject, predicate, object, graph)
    if (!attempt.spend(1)) return []
    let total: number | undefined
    while (attempt.next(cursor)) {
      const count = Math.min(cursor.end - cursor.start, enough)
      if (count >= LONG_RUN && total === undefined) {
        total = Math.min(attempt.dataset.count(subject, predicate, object, graph), enough)
        if (!attempt.canAfford(total * (triplesLeft + 1))) return attempt.giveUp()
      }
      // Each match will cost a seek for each later triple, which is better found out now.
      const later = (matches.length + count) * triplesLeft
      if (!attempt.spend(count) || !attempt.canAfford(later)) return attempt.giveUp()
      const columns = [cursor.subjects, cursor.predicates, cursor.objects, cursor.graphs]
      for (let at = cursor.start; at < cursor.end; at++) {
        const extended = bind(row, operands, columns, at)
        if (extended && matches.push(extended) >= enough) return matches
        if (!extended && !attempt.spend(1)) return []
      }
    }
  }
  return matches
}

/** Nothing if a variable stands twice in the triple, and would get two values. */
function bind(
  row: Ids,
  operands: Operands,
  columns: readonly Uint32Array[],
  at: number,
): Ids | undefined {
  const extended = row.slice()
  for (let position = 0; position < operands.length; position++) {
    const { slot } = operands[position]
    if (slot === undefined || row[slot] !== undefined) continue
    const id = columns[position][at]
    if ((extended[slot] ??= id) !== id) return undefined
  }
  return extended
}
