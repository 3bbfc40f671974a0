import type * as RDF from '@rdfjs/types'
import { termKey } from '../../model/terms.js'
import type { Group } from './groups.js'
import { type Labels, valuesByNode } from './labels.js'
import { readable } from './owners.js'
import { type Direction, distinct, hasName, type Reader } from './reader.js'
import { DOWNWARD, UPWARD } from './vocabulary.js'

/** A term's place among broader and narrower terms, classes or properties. */
export interface Hierarchy {
  /** For each parent, a way to it from the top. */
  readonly trails: readonly RDF.Term[][]
  /** The children of the first trail's end, the term included. Only the term, if they are too many. */
  readonly siblings: readonly RDF.Term[]
  readonly children: readonly RDF.Term[]
  /** Where to find the children that are left out. */
  readonly more?: { direction: Direction; group: Group }
  /** The keys of the siblings and children that have children. */
  readonly branches: ReadonlySet<string>
}

const MOST_TRAILS = 5
const LONGEST_TRAIL = 30
const MOST_SIBLINGS = 100
const MOST_CHILDREN = 100

export async function hierarchyOf(
  reader: Reader,
  labels: Labels,
  term: RDF.Term,
  groups: Readonly<Record<Direction, readonly Group[]>>,
): Promise<Hierarchy | undefined> {
  const among = (direction: Direction, properties: readonly RDF.Term[]): Group[] =>
    properties.flatMap(wanted => groups[direction].filter(each => each.property.equals(wanted)))
  const others = async (found: readonly Group[]): Promise<RDF.Term[]> =>
    labels.sorted(
      await relatives(
        reader,
        found.flatMap(({ values }) => values),
        [term],
      ),
    )

  const above = [...among('outgoing', UPWARD), ...among('incoming', DOWNWARD)]
  const parents = await others(above)
  const below = [...among('outgoing', DOWNWARD), ...among('incoming', UPWARD)]
  const allChildren = await others(below)
  if (parents.length + allChildren.length === 0) return undefined

  const trails = await trailsTo(reader, labels, term, parents.slice(0, MOST_TRAILS))
  const nearby = parents.length > 0 ? await childrenOf(reader, parents[0]) : []
  const fits = nearby.length <= MOST_SIBLINGS
  const siblings = await labels.sorted(distinct([term, ...(fits ? nearby : [])]))
  const children = allChildren.slice(0, MOST_CHILDREN)

  const shown = [...siblings, ...children]
  const branches = [
    ...(await reader.linked(shown, UPWARD, 'incoming')),
    ...(await reader.linked(shown, DOWNWARD, 'outgoing')),
  ]
  const group = below.sort((left, right) => right.count - left.count).at(0)
  const isCut = group && Math.max(group.count, allChildren.length) > MOST_CHILDREN
  const direction = group && groups.outgoing.includes(group) ? 'outgoing' : 'incoming'
  return {
    trails,
    siblings,
    children,
    more: isCut ? { direction, group } : undefined,
    branches: new Set(branches.map(termKey)),
  }
}

/** Each trail climbs by the first parent that it has not met, so a cycle ends it. */
async function trailsTo(
  reader: Reader,
  labels: Labels,
  term: RDF.Term,
  parents: readonly RDF.Term[],
): Promise<RDF.Term[][]> {
  const trails = parents.map(parent => [parent])
  let climbing = trails
  for (let length = 1; length < LONGEST_TRAIL && climbing.length > 0; length++) {
    const tops = distinct(climbing.map(([top]) => top))
    const above = valuesByNode([
      ...(await reader.links(tops, UPWARD)),
      ...(await reader.links(tops, DOWNWARD, 'incoming')),
    ])
    for (const trail of climbing) {
      const choices = await relatives(reader, above.get(termKey(trail[0])) ?? [], [term, ...trail])
      trail.unshift(...(await labels.sorted(choices)).slice(0, 1))
    }
    climbing = climbing.filter(trail => trail.length > length)
  }
  return trails
}

/** Past `MOST_SIBLINGS`, only some of them. */
export async function childrenOf(reader: Reader, parent: RDF.Term): Promise<RDF.Term[]> {
  const children: RDF.Term[] = []
  const limit = MOST_SIBLINGS + 1
  for (const p of await reader.inUse(UPWARD))
    children.push(...(await reader.terms({ p, o: parent }, 's', limit)))
  for (const p of await reader.inUse(DOWNWARD))
    children.push(...(await reader.terms({ s: parent, p }, 'o', limit)))
  return relatives(reader, children, [parent])
}

/** The nodes that have a page to link to, and have not been met. */
function relatives(
  reader: Reader,
  nodes: readonly RDF.Term[],
  met: readonly RDF.Term[],
): Promise<RDF.Term[]> {
  const isNew = (node: RDF.Term): boolean => !met.some(each => each.equals(node))
  return readable(
    reader,
    distinct(nodes).filter(node => hasName(node) && isNew(node)),
  )
}
