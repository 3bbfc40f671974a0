import type * as RDF from '@rdfjs/types'
import { literal } from '../../model/factory.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { type Count, distinct, iriText, type Reader } from './reader.js'
import { BROADER, HAS_TOP_CONCEPT, NARROWER, SUBCLASS_OF, TOP_CONCEPT_OF } from './vocabulary.js'

/** The facts of the overview. Each list has its largest first. */
export interface Statistics {
  readonly triples: number
  readonly classes: readonly Count[]
  readonly properties: readonly Count[]
  /** The first of the named graphs. */
  readonly graphs: readonly Count[]
  readonly graphCount: number
  /** Where the hierarchies start. */
  readonly topConcepts: readonly RDF.Term[]
  readonly topClasses: readonly RDF.Term[]
}

const MOST_GRAPHS = 1000
const MOST_ROOTS = 1000

export async function statistics(reader: Reader, namespace = ''): Promise<Statistics> {
  const properties = await reader.tally({}, 'p')
  const classes = await reader.tally({ p: RDF_TYPE }, 'o')
  const graphs = await graphSizes(reader)
  const uses = (property: RDF.Term): boolean => properties.some(({ term }) => term.equals(property))
  const stated = distinct([
    ...(await reader.terms({ p: HAS_TOP_CONCEPT }, 'o', MOST_ROOTS)),
    ...(await reader.terms({ p: TOP_CONCEPT_OF }, 's', MOST_ROOTS)),
  ])
  const findsRoots = stated.length === 0 && (uses(BROADER) || uses(NARROWER))
  return {
    triples: properties.reduce((sum, { count }) => sum + count, 0),
    classes: classes.filter(({ term }) => term.termType === 'NamedNode'),
    properties,
    graphs: graphs.slice(0, MOST_GRAPHS),
    graphCount: graphs.length,
    topConcepts: findsRoots ? await roots(reader, namespace, BROADER, NARROWER) : stated,
    topClasses: uses(SUBCLASS_OF) ? await roots(reader, namespace, SUBCLASS_OF) : [],
  }
}

async function graphSizes(reader: Reader): Promise<Count[]> {
  const rows = await reader.select(
    'SELECT ?g (COUNT(*) AS ?n) { GRAPH ?g { ?s ?p ?o } } GROUP BY ?g',
  )
  return rows
    .filter(([term]) => term !== undefined)
    .map(([term, count]) => ({ term, count: Number(count.value) }))
    .sort((left, right) => right.count - left.count)
}

/** The namespace's terms that have a child, but no parent in it. If it has none, those of any. */
async function roots(
  reader: Reader,
  namespace: string,
  up: RDF.Term,
  down?: RDF.Term,
): Promise<RDF.Term[]> {
  const edge = (child: string, parent: string): string => {
    const ways = [`${child} ${iriText(up)} ${parent}`]
    if (down) ways.push(`${parent} ${iriText(down)} ${child}`)
    return ways.map(way => `{ ${reader.anywhere(way)} }`).join(' UNION ')
  }
  const isOwn = (node: string): string => `isIRI(${node}) && STRSTARTS(STR(${node}), ?namespace)`
  const query = `SELECT ?root {
    { SELECT DISTINCT ?root { ${edge('?child', '?root')} } }
    FILTER(${isOwn('?root')})
    FILTER NOT EXISTS { ${edge('?root', '?parent')} FILTER(${isOwn('?parent')} && ?parent != ?root) }
  } LIMIT ${MOST_ROOTS}`
  const found = (await reader.select(query, { namespace: literal(namespace) })).flat()
  return found.length > 0 || namespace === '' ? found : roots(reader, '', up, down)
}
