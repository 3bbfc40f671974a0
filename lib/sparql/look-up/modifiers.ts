import type * as RDF from '@rdfjs/types'
import { addNew } from '../../support/add-new.js'
import { orderValues } from '../../model/term-order.js'
import { integerValue, type Value } from '../../model/xsd/index.js'
import type { Aggregate, Group, OrderKey } from '../algebra/algebra.js'
import { createAggregate } from '../functions/index.js'
import { UNBOUND } from '../runtime/batch.js'
import { keyVariable } from '../algebra/scope.js'
import type { Attempt, Ids } from './attempt.js'
import { idsOf, valuesOf } from './expressions.js'

export function project(attempt: Attempt, rows: Ids[], variables: readonly RDF.Variable[]): Ids[] {
  if (!attempt.spend(variables.length)) return []
  const slots = variables.map(variable => attempt.resolve(variable))
  return rows.map(row => {
    const kept: Ids = []
    for (const slot of slots) {
      if (typeof slot === 'number' && row[slot] !== undefined) kept[slot] = row[slot]
    }
    return kept
  })
}

/** For rows that `project` gave, which end with their last bound slot. */
export function distinct(rows: Ids[]): Ids[] {
  const seen = new Set<string>()
  return rows.filter(row => addNew(seen, row.join()))
}

export interface Sorted {
  readonly rows: Ids[]
  /** Whether the rows at two places have equal keys. */
  tie(left: number, right: number): boolean
}

export function order(attempt: Attempt, rows: Ids[], keys: readonly OrderKey[]): Sorted {
  const columns = keys.map(({ expression }) => valuesOf(attempt, rows, expression))
  const compare = (left: number, right: number): number => {
    for (let key = 0; key < keys.length && !attempt.isLate(); key++) {
      const sign = orderValues(columns[key][left], columns[key][right])
      if (sign !== 0) return keys[key].direction === 'desc' ? -sign : sign
    }
    return 0
  }
  const numbers = attempt.hasGivenUp ? [] : rows.map((_, at) => at).sort(compare)
  return {
    rows: numbers.map(at => rows[at]),
    tie: (left, right) => compare(numbers[left], numbers[right]) === 0,
  }
}

export function group(attempt: Attempt, rows: Ids[], { keys, aggregates }: Group): Ids[] {
  const columns = keys.map(({ expression }) => idsOf(attempt, rows, expression))
  if (!attempt.spend(rows.length * keys.length)) return []
  const slots = keys.map(keyVariable).map(variable => variable && attempt.targetOf(variable))
  const groups = new Map<string, { result: Ids; members: Ids[] }>()
  if (keys.length === 0) groups.set('', { result: [], members: rows })
  for (let row = 0; row < rows.length && keys.length > 0; row++) {
    const ids = columns.map(column => column[row])
    const name = ids.join()
    const found = groups.get(name) ?? { result: [], members: [] }
    groups.set(name, found)
    found.members.push(rows[row])
    slots.forEach((slot, key) => {
      if (slot !== undefined) found.result[slot] = ids[key] || undefined
    })
  }

  const results: Ids[] = []
  for (const { result, members } of groups.values()) {
    for (const aggregate of aggregates) {
      const value = fold(attempt, members, aggregate)
      if (!attempt.spend(1)) return []
      const id = attempt.execution.terms.idOfValue(value)
      result[attempt.targetOf(aggregate.variable)] = id || undefined
    }
    results.push(result)
  }
  return results
}

function fold(attempt: Attempt, rows: Ids[], aggregate: Aggregate): Value | undefined {
  const { name, expression, separator } = aggregate
  if (typeof name !== 'string') return void attempt.giveUp()
  if (expression === undefined) {
    if (aggregate.distinct) attempt.giveUp()
    return integerValue(rows.length)
  }
  const all = idsOf(attempt, rows, expression)
  const ids = aggregate.distinct ? [...new Set(all)] : all
  if (name === 'count') return integerValue(ids.filter(id => id !== UNBOUND).length)
  const { terms, memory } = attempt.execution
  const accumulator = createAggregate(name, { separator, hold: bytes => memory.charge(bytes) })()
  for (const id of ids) if (!attempt.isLate()) accumulator.add(terms.value(id))
  return accumulator.result()
}
