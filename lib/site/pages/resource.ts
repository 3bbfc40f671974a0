import type * as RDF from '@rdfjs/types'
import { escapeHtml } from '../../formats/html/page/markup.js'
import { decodeIfValid } from '../../http/request/iri-spellings.js'
import { NamedNode, Quad, termKey } from '../../model/terms.js'
import { Pacer } from '../../support/pacing.js'
import { readableBy } from '../data/owners.js'
import { distinct } from '../data/reader.js'
import { layout } from '../html/layout.js'
import type { Page, Topic, Visit } from '../visit.js'
import { listPage } from './list.js'
import { termHtml } from './term.js'

const MOST_USES = 100

/** The first of the IRIs that the data has, by itself or as the document of hash IRIs. */
export async function locate(visit: Visit, iris: readonly string[]): Promise<Topic | undefined> {
  for (const iri of iris) {
    const document = iri.replace(/#$/, '')
    const spellings = iris.filter(other => decodeIfValid(other) === decodeIfValid(iri))
    const named = await known(visit, [...new Set([iri, document, ...spellings])])
    // Without an index, looking for hash IRIs takes a pass over the store.
    const { hashDocuments } = visit.survey
    const isLikely = hashDocuments.has(document) || (named.length === 0 && hashDocuments.size > 0)
    const fragments = visit.reader.isIndexed || isLikely ? await fragmentsOf(visit, document) : []
    const term = named.at(0) ?? (fragments.length > 1 ? new NamedNode(document) : fragments.at(0))
    if (term === undefined) continue
    return { term, others: distinct([...named, ...fragments]).filter(each => !each.equals(term)) }
  }
  return undefined
}

async function known({ reader }: Visit, iris: readonly string[]): Promise<RDF.NamedNode[]> {
  const nodes: RDF.NamedNode[] = []
  const pacer = new Pacer()
  for (const node of iris.map(iri => new NamedNode(iri))) {
    if (await reader.knows(node)) nodes.push(node)
    if (pacer.due) await pacer.pause()
  }
  return nodes
}

async function fragmentsOf(visit: Visit, document: string): Promise<RDF.NamedNode[]> {
  if (document.includes('#')) return []
  const iris = await visit.describer({ incoming: 0 }).fragmentsOf(document)
  // A dictionary also has the terms of hidden graphs and of deleted quads.
  return visit.reader.isIndexed ? known(visit, iris) : iris.map(iri => new NamedNode(iri))
}

export function resourcePage(visit: Visit, topic: Topic, incoming: number): Page {
  const { searchParams } = visit.request.url
  for (const direction of ['incoming', 'outgoing'] as const) {
    const property = searchParams.get(direction)
    if (property) return listPage(visit, topic.term, direction, new NamedNode(property))
  }
  return { data: () => describe(visit, topic, incoming), html: () => termHtml(visit, topic) }
}

/** As `linkedData` has it. An IRI that is only a property or a graph has some of its statements. */
async function describe(
  visit: Visit,
  { term, others }: Topic,
  incoming: number,
): Promise<RDF.Quad[]> {
  const { reader } = visit
  const resources = [term, ...others]
  const description = await visit.describer({ incoming }).describe(resources)
  if (description.size > 0) {
    const own = new Set(resources.map(termKey))
    const pointsHere = ({ object }: RDF.Quad): boolean => own.has(termKey(object))
    return readableBy(reader, [...description], quad => (pointsHere(quad) ? quad.subject : term))
  }
  for (const [subject, object] of await reader.rows({ p: term }, ['s', 'o'], MOST_USES)) {
    description.add(new Quad(subject as RDF.Quad_Subject, term, object as RDF.Quad_Object))
  }
  for await (const quad of reader.data.match(null, null, null, term)) {
    if (description.add(quad).size >= MOST_USES) break
  }
  return readableBy(reader, [...description], ({ subject }) => subject)
}

export function missingPage(visit: Visit, iri: string): Page {
  const main = `<h1>Not found</h1>\n<p class="lead">The data says nothing about <bdi>${escapeHtml(iri)}</bdi>.</p>\n`
  return {
    status: 404,
    data: async () => [],
    html: () => layout(visit, { title: 'Not found', main }),
  }
}
