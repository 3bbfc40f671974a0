import type * as RDF from '@rdfjs/types'
import { blankNode, literal, namedNode, quad } from '../../model/factory.js'
import { dcterms } from '../../model/vocab/dcterms.js'
import { foaf } from '../../model/vocab/foaf.js'
import { sd } from '../../model/vocab/sd.js'
import { voidTerms } from '../../model/vocab/void.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { queryOf, ROUTES } from '../addresses.js'
import { readable } from '../data/owners.js'
import type { Count } from '../data/reader.js'
import { DESCRIPTIONS, LICENCES } from '../data/vocabulary.js'
import { dataFormats } from '../html/parts.js'
import type { Visit } from '../visit.js'

type Facts = Record<'titles' | 'descriptions' | 'licences', readonly RDF.Term[]>

/** What the data says about itself. */
export async function factsOf({ reader, labels, survey, options }: Visit): Promise<Facts> {
  const nodes = await readable(reader, survey.dataset ? [survey.dataset] : [])
  const valuesOf = async (properties: readonly RDF.Term[]): Promise<RDF.Term[]> =>
    (await reader.links(nodes, properties)).map(({ value }) => value)
  const licences = await valuesOf(LICENCES)
  await labels.load([...nodes, ...licences])
  return {
    titles: options.title ? [literal(options.title)] : nodes.flatMap(node => labels.all(node)),
    descriptions: await valuesOf(DESCRIPTIONS),
    licences: licences.flatMap(each => (each.termType === 'BlankNode' ? labels.all(each) : [each])),
  }
}

/** The overview's facts in the Vocabulary of Interlinked Datasets. */
export async function voidDescription(visit: Visit): Promise<RDF.Quad[]> {
  const { addresses, options, reader, survey } = visit
  const { triples, classes, properties, graphs, topConcepts, topClasses } = await visit.statistics()
  const { titles, descriptions, licences } = await factsOf(visit)
  const at = (path: string): RDF.NamedNode => namedNode(addresses.absolute(`.${path}`))
  const document = at(ROUTES.void)
  const dataset = at(`${ROUTES.void}#dataset`)
  const quads = [
    quad(document, RDF_TYPE, voidTerms.DatasetDescription),
    quad(document, foaf.primaryTopic, dataset),
  ]
  const say = (property: RDF.NamedNode, values: readonly (RDF.Term | string | number)[]): void => {
    for (const value of values) quads.push(quad(dataset, property, value as RDF.Quad_Object))
  }
  say(RDF_TYPE, [voidTerms.Dataset])
  say(dcterms.title, titles)
  say(dcterms.description, descriptions)
  say(dcterms.license, licences)
  say(foaf.homepage, [at(ROUTES.about)])
  say(voidTerms.uriSpace, survey.namespace ? [survey.namespace] : [])
  say(voidTerms.uriLookupEndpoint, [at(`${ROUTES.resource}?iri=`)])
  say(
    voidTerms.sparqlEndpoint,
    options.endpoint ? [namedNode(addresses.absolute(options.endpoint))] : [],
  )
  say(
    voidTerms.dataDump,
    dataFormats(visit).map(({ id }) => at(`${ROUTES.download}?${queryOf({ format: id })}`)),
  )
  say(voidTerms.rootResource, await readable(reader, [...topConcepts, ...topClasses]))
  say(voidTerms.triples, [triples])
  say(voidTerms.classes, [classes.length])
  say(voidTerms.properties, [properties.length])

  const parts = (counts: readonly Count[], [link, name, size]: RDF.NamedNode[]): void => {
    for (const [at, { term, count }] of counts.entries()) {
      // Named by its place, so that the same data gives the same bytes.
      const part = blankNode(`${link.value.split('#')[1]}${at}`)
      quads.push(
        quad(dataset, link, part),
        quad(part, name, term as RDF.Quad_Object),
        quad(part, size, count),
      )
    }
  }
  parts(classes, [voidTerms.classPartition, voidTerms.class, voidTerms.entities])
  parts(properties, [voidTerms.propertyPartition, voidTerms.property, voidTerms.triples])
  parts(graphs, [voidTerms.subset, sd.name, voidTerms.triples])
  return quads
}
