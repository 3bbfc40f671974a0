import type * as RDF from '@rdfjs/types'
import type { PlainRequest } from '../http/exchange.js'
import type { Describer } from '../http/protocols/linked-data/describer.js'
import type { Addresses } from './addresses.js'
import type { Labels } from './data/labels.js'
import type { Reader } from './data/reader.js'
import type { Statistics } from './data/statistics.js'
import type { Survey } from './data/survey.js'
import type { SiteOptions } from './options.js'

/** One request, with the data as its client may see it. */
export interface Visit {
  readonly request: PlainRequest
  readonly options: SiteOptions
  readonly reader: Reader
  readonly survey: Survey
  readonly labels: Labels
  readonly addresses: Addresses
  /** Those of the reader, best first. */
  readonly languages: readonly string[]
  describer(limits: { incoming: number; outgoing?: number }): Describer
  statistics(): Promise<Statistics>
  /** All that the data uses, the commonest first. */
  readonly properties: () => Promise<readonly RDF.Term[]>
}

/** What a URL stands for. */
export interface Topic {
  readonly term: RDF.NamedNode
  /** The document's hash IRIs, and other spellings of the IRI, which share its URL. */
  readonly others: readonly RDF.NamedNode[]
}

/** What a route answers with. Only the form that the client accepts is made. */
export interface Page {
  /** Default: 200. */
  readonly status?: number
  data(): Promise<Iterable<RDF.Quad>>
  html(): Promise<string>
}
