import type * as RDF from '@rdfjs/types'
import { charsetOf } from '../../../formats/text/find-encoding.js'
import { quoted, RdfError } from '../../../support/errors.js'
import { DEFAULT_LIMITS } from '../../../support/limits.js'
import { limitOption } from '../../../support/options.js'
import type { DatasetDescription } from '../../../sparql/options.js'
import type { PlainRequest } from '../../exchange.js'
import { graphParameter, parametersOf } from '../../request/graph-parameter.js'
import { bodyForm, type BodyLimit, bodyMediaType, FORM_TYPE, bodyText } from '../../request/body.js'

export const QUERY_TYPE = 'application/sparql-query'
export const UPDATE_TYPE = 'application/sparql-update'

/** Limits on the size of a SPARQL request. */
export interface OperationLimits {
  /**
   * The longest query or update, in bytes. Past it, the answer is 413.
   * @defaultValue 8 MiB
   */
  maxQuerySize?: number
  /**
   * The largest body, in bytes after decompression. Past it, the answer is 413.
   * @defaultValue 32 MiB, or three times `maxQuerySize` if that is more
   */
  maxBodySize?: number
}

/** What a request of the SPARQL Protocol asks for. */
export interface Operation {
  readonly type: 'query' | 'update'
  readonly text: string
  readonly dataset?: DatasetDescription
  readonly explain: boolean
}

const DATASET_PARAMETERS = {
  query: ['default-graph-uri', 'named-graph-uri'],
  update: ['using-graph-uri', 'using-named-graph-uri'],
} as const

/** A form may spend three bytes on each byte of the text. */
const FORM_OVERHEAD = 3

/** Finds the operation in any of the forms of Protocol §2.1 and §2.2, or in a QUERY request. */
export class OperationReader {
  readonly #maxQuerySize: number
  readonly #formLimit: BodyLimit
  readonly #textLimit: BodyLimit

  constructor(limits: OperationLimits) {
    const text = limitOption('maxQuerySize', limits.maxQuerySize, DEFAULT_LIMITS.maxQuerySize)
    const roomForText = Math.max(DEFAULT_LIMITS.maxBodySize, text * FORM_OVERHEAD)
    const body = limitOption('maxBodySize', limits.maxBodySize, roomForText)
    this.#maxQuerySize = text
    this.#formLimit = { option: 'maxBodySize', bytes: body }
    this.#textLimit = body < text ? this.#formLimit : { option: 'maxQuerySize', bytes: text }
  }

  /** Gives nothing for a GET that names no operation. */
  async read(request: PlainRequest): Promise<Operation | undefined> {
    const hasBody = request.method === 'POST' || request.method === 'QUERY'
    const parameters = hasBody ? await this.#withBody(request) : parametersOf(request.url)
    const queries = parameters.getAll('query')
    const updates = parameters.getAll('update')
    const count = queries.length + updates.length
    if (count === 0) assertNoGraphRequest(parameters)
    if (count === 0 && !hasBody) return undefined
    if (count !== 1) {
      throw new RdfError('BAD_REQUEST', `Send exactly one "query" or "update", not ${count}`)
    }
    if (updates.length > 0 && request.method !== 'POST') {
      throw new RdfError('BAD_REQUEST', `An update needs POST, not ${request.method}`)
    }
    const type = queries.length > 0 ? 'query' : 'update'
    const text = queries[0] ?? updates[0]
    this.#checkSize(type, text)
    const explain = parameters.get('explain') === 'true'
    return { type, text, dataset: datasetOf(parameters, type), explain }
  }

  /** The URL's parameters and the body's, with a direct body as `query` or `update`. */
  async #withBody(request: PlainRequest): Promise<URLSearchParams> {
    const parameters = new URLSearchParams(parametersOf(request.url))
    const mediaType = bodyMediaType(request)
    if (mediaType !== FORM_TYPE && mediaType !== QUERY_TYPE && mediaType !== UPDATE_TYPE) {
      throw unsupportedType(request, mediaType)
    }
    assertUtf8(request)
    if (mediaType === FORM_TYPE) {
      const form = await bodyForm(request, this.#formLimit)
      for (const [name, value] of form) parameters.append(name, value)
    } else {
      const name = mediaType === QUERY_TYPE ? 'query' : 'update'
      parameters.append(name, await bodyText(request, this.#textLimit))
    }
    return parameters
  }

  #checkSize(type: Operation['type'], text: string): void {
    if (Buffer.byteLength(text) <= this.#maxQuerySize) return
    throw new RdfError(
      'TOO_LARGE',
      `The ${type} is larger than ${this.#maxQuerySize} bytes (the option "maxQuerySize")`,
    )
  }
}

/** A client such as Jena's, which has one URL for both protocols, would take the description for data. */
function assertNoGraphRequest(parameters: URLSearchParams): void {
  const name = ['default', 'graph'].find(each => parameters.has(each))
  if (name === undefined) return
  throw new RdfError(
    'BAD_REQUEST',
    `The parameter "${name}" belongs to the Graph Store Protocol, but this is a SPARQL endpoint. ` +
      'Send a "query", or use the URL of the graph store',
  )
}

function unsupportedType(request: PlainRequest, mediaType: string | undefined): RdfError {
  const isPost = request.method === 'POST'
  const accepted = [QUERY_TYPE, ...(isPost ? [UPDATE_TYPE] : []), FORM_TYPE].join(', ')
  const problem = mediaType ? `cannot be ${quoted(mediaType)}` : 'has no Content-Type'
  return new RdfError('UNKNOWN_FORMAT', `The body ${problem}. Send one of ${accepted}`, {
    headers: { [isPost ? 'accept-post' : 'accept-query']: accepted },
  })
}

/** Protocol §2.1.3: UTF-8 is the only valid charset. */
function assertUtf8(request: PlainRequest): void {
  const charset = charsetOf(request.header('content-type'))
  if (charset === undefined || /^(utf-?8|us-ascii)$/i.test(charset)) return
  throw new RdfError('UNSUPPORTED_ENCODING', `SPARQL must be sent as UTF-8, not ${quoted(charset)}`)
}

function datasetOf(
  parameters: URLSearchParams,
  type: Operation['type'],
): DatasetDescription | undefined {
  const [defaultGraphs, namedGraphs] = DATASET_PARAMETERS[type].map((name): RDF.NamedNode[] =>
    // An HTML form sends its empty fields too.
    parameters.getAll(name).flatMap(iri => (iri === '' ? [] : graphParameter(name, iri))),
  )
  if (defaultGraphs.length + namedGraphs.length === 0) return undefined
  return { defaultGraphs, namedGraphs }
}
