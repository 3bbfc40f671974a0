import type * as RDF from '@rdfjs/types'
import { NamedNode, termKey } from '../../model/terms.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { DEFAULT_GRAPH_ID, type Dictionary } from '../../storage/snapshot.js'
import { Pacer } from '../../support/pacing.js'
import { pathOf } from '../addresses.js'
import type { SiteOptions } from '../options.js'
import { commonNamespace, namedNamespace } from './namespace.js'
import { distinct, hasName, type Reader } from './reader.js'
import { DATASET_CLASSES, DESCRIPTIONS, LABELS, LICENCES, UPWARD } from './vocabulary.js'

/** What every page needs to know of the data as a whole. */
export interface Survey {
  readonly namespace: string | undefined
  /** Some of the subjects in the namespace. */
  readonly sample: readonly string[]
  /** For a store with no index of them: the documents of the hash IRIs that were seen. */
  readonly hashDocuments: ReadonlySet<string>
  /** The resource that stands for the data, such as its ontology or concept scheme. */
  readonly dataset: RDF.Term | undefined
  /** Those of the labels. */
  readonly languages: readonly string[]
}

const MOST_SUBJECTS = 100_000
/** For a sample, and for another library's source. */
const FEWER_SUBJECTS = 10_000
const LABELS_FOR_LANGUAGES = 5000
/** Many services cut longer answers short. */
const MOST_REMOTE_ROWS = 1000
const SAMPLE_SIZE = 250
/** Steps of this size fall in with no pattern that the data may repeat. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2

export async function survey(reader: Reader, { baseIRI }: SiteOptions): Promise<Survey> {
  const iris = await subjectIris(reader)
  const namespace = baseIRI === undefined ? commonNamespace(iris) : namedNamespace(baseIRI, iris)
  return {
    namespace,
    sample: iris.filter(iri => iri.startsWith(namespace!)).slice(0, SAMPLE_SIZE),
    hashDocuments: new Set(
      reader.isIndexed ? [] : iris.flatMap(iri => /^[^#]*(?=#)/.exec(iri) ?? []),
    ),
    dataset: await datasetNode(reader, namespace),
    languages: await labelLanguages(reader),
  }
}

/** All the subjects that are IRIs, or some of them if there are very many. */
async function subjectIris(reader: Reader): Promise<string[]> {
  const { dictionary, graphRule } = reader.data
  // Under `graphAccess`, which ids are drawn would depend on the hidden graphs.
  const isLarge = dictionary && !graphRule && dictionary.size > MOST_SUBJECTS
  const drawn = isLarge ? await drawSubjects(reader, dictionary) : []
  const unindexed = reader.isRemote ? MOST_REMOTE_ROWS : FEWER_SUBJECTS
  const limit = dictionary ? MOST_SUBJECTS : unindexed
  const subjects = drawn.length >= SAMPLE_SIZE ? drawn : await reader.terms({}, 's', limit)
  return subjects.filter(({ termType }) => termType === 'NamedNode').map(({ value }) => value)
}

/** From all over a store, as one file may fill the whole of its start. */
async function drawSubjects(reader: Reader, dictionary: Dictionary): Promise<RDF.Term[]> {
  const subjects: RDF.Term[] = []
  const pacer = new Pacer()
  const first = DEFAULT_GRAPH_ID + 1
  for (let step = 0; step < FEWER_SUBJECTS; step++) {
    const id = first + Math.floor(((step * GOLDEN_RATIO) % 1) * (dictionary.size - first))
    if (dictionary.termType(id) !== 'NamedNode') continue
    const term = dictionary.decode(id)
    if (await reader.has({ s: term })) subjects.push(term)
    if (pacer.due) await pacer.pause()
  }
  return subjects
}

/**
 * The one at the namespace's own IRI, or else one that has no rival, at best in the namespace, or else
 * the only one with a licence. Failing those, the namespace's own IRI needs no class if it has a label.
 */
async function datasetNode(reader: Reader, namespace = ''): Promise<RDF.Term | undefined> {
  const stem = namespace.slice(0, -1)
  const byClass: RDF.Term[][] = []
  for (const type of DATASET_CLASSES) {
    byClass.push(await reader.terms({ p: RDF_TYPE, o: type }, 's', SAMPLE_SIZE))
  }
  const own = byClass.map(nodes => nodes.filter(({ value }) => value.startsWith(stem)))
  const licensed = await reader.linked(distinct(byClass.flat()), LICENCES, 'outgoing')
  const ownIris = [namespace, stem].map(iri => new NamedNode(iri))
  return (
    byClass.flat().find(node => ownIris.some(iri => iri.equals(node))) ??
    [...own, ...byClass, licensed].find(nodes => nodes.length === 1)?.[0] ??
    (await reader.linked(ownIris.filter(hasName), LABELS, 'outgoing')).at(0)
  )
}

async function labelLanguages(reader: Reader): Promise<string[]> {
  const languages = new Set<string>()
  const limit = reader.isRemote ? MOST_REMOTE_ROWS : LABELS_FOR_LANGUAGES
  for (const property of await reader.inUse(LABELS)) {
    for (const label of await reader.terms({ p: property }, 'o', limit)) {
      if (label.termType === 'Literal' && label.language) languages.add(label.language)
    }
  }
  return [...languages]
}

/** A term whose page has much to show: a label, a description and a parent. */
export async function exampleTerm(
  reader: Reader,
  { namespace, sample, dataset }: Survey,
  options: SiteOptions,
): Promise<{ iri: string; path: string } | undefined> {
  const paths = new Map(sample.map(iri => [iri, pathOf(iri, namespace!, options)]))
  const nodes = sample.filter(iri => paths.get(iri)).map(iri => new NamedNode(iri))
  const scores = new Map<string, number>()
  for (const properties of [LABELS, DESCRIPTIONS, UPWARD]) {
    const links = await reader.links(nodes, properties)
    for (const key of new Set(links.map(({ node }) => termKey(node)))) {
      scores.set(key, (scores.get(key) ?? 0) + 1)
    }
  }
  for (const node of await reader.linked(nodes, UPWARD, 'incoming')) {
    scores.set(termKey(node), (scores.get(termKey(node)) ?? 0) + 1)
  }
  const scoreOf = (node: RDF.Term): number =>
    node.equals(dataset) ? -1 : (scores.get(termKey(node)) ?? 0)
  const best = nodes.sort((left, right) => scoreOf(right) - scoreOf(left)).at(0)
  return best && { iri: best.value, path: paths.get(best.value)! }
}
