import type * as RDF from '@rdfjs/types'
import { NamedNode } from '../../model/terms.js'
import { readable } from './owners.js'
import { type Count, type Direction, ENDS, type Reader } from './reader.js'

/** What a node has for one property, in one direction. */
export interface Group {
  readonly property: RDF.Term
  readonly count: number
  /** All of them, or a page of them where the node has very many statements. */
  values: RDF.Term[]
}

export const PAGE_SIZE = 100
/** So many values are read at once, which gives an exact count and lets them be sorted. */
export const MOST_SORTED = 2000
const MOST_GROUPS = 500

/** A node's statements by property, less those of refused subjects. `properties` gives all that the data uses. */
export async function groupsOf(
  reader: Reader,
  node: RDF.Term,
  direction: Direction,
  properties: () => Promise<readonly RDF.Term[]>,
): Promise<Group[]> {
  const groups = await allGroupsOf(reader, node, direction, properties)
  if (direction === 'outgoing') return groups
  const kept: Group[] = []
  for (const { property, count, values: all } of groups) {
    const values = await readable(reader, all)
    const left = count - all.length + values.length
    if (left > 0) kept.push({ property, count: left, values })
  }
  return kept
}

async function allGroupsOf(
  reader: Reader,
  node: RDF.Term,
  direction: Direction,
  properties: () => Promise<readonly RDF.Term[]>,
): Promise<Group[]> {
  const [near, far] = ENDS[direction]
  const pattern = { [near]: node }
  const total = reader.isIndexed ? await reader.count(pattern) : 0
  if (total <= MOST_SORTED) {
    const rows = await reader.rows(pattern, ['p', far], MOST_SORTED + 1)
    if (rows.length <= MOST_SORTED) return grouped(rows)
  }

  const counts: Count[] = reader.isIndexed ? [] : await reader.tally(pattern, 'p')
  // No index has an object's statements in the order of their properties, but one counts each pair.
  let left = total
  for (const term of left > 0 ? await properties() : []) {
    const count = await reader.count({ ...pattern, p: term })
    if (count > 0) counts.push({ term, count })
    if ((left -= count) === 0) break
  }

  const groups: Group[] = []
  for (const [at, { term: property, count }] of counts.entries()) {
    const values =
      at < MOST_GROUPS ? await reader.terms({ ...pattern, p: property }, far, PAGE_SIZE) : []
    const isWhole = values.length > 0 && values.length < PAGE_SIZE
    groups.push({ property, count: isWhole ? values.length : count, values })
  }
  return groups
}

function grouped(rows: readonly RDF.Term[][]): Group[] {
  const groups = new Map<string, RDF.Term[]>()
  for (const [property, value] of rows) {
    const values = groups.get(property.value)
    if (values) values.push(value)
    else groups.set(property.value, [value])
  }
  return Array.from(groups, ([iri, values]) => ({
    property: new NamedNode(iri),
    count: values.length,
    values,
  }))
}
