import type * as RDF from '@rdfjs/types'
import type { TermPattern } from '../../model/dataset.js'
import { RdfError } from '../../support/errors.js'
import { QuadStream } from '../../model/quad-stream.js'
import type { Solutions } from '../../model/solutions.js'
import type { PlanNode, QueryOptions, QueryResult } from '../../sparql/options.js'
import { checkGraphName } from '../checks.js'
import type { GraphName, Queryable } from '../store.js'
import { TypedQueries } from '../queries.js'
import { QuadMatch, type Question } from './quad-match.js'

const NAMED_GRAPHS = 'SELECT DISTINCT ?g WHERE { GRAPH ?g { ?s ?p ?o } }'

/** The reads of a remote store and of its transactions. Each is one query. */
export abstract class RemoteReader extends TypedQueries implements Queryable {
  readonly #isScoped: boolean

  /** @internal */
  constructor({ isScoped }: { isScoped: boolean }) {
    super()
    this.#isScoped = isScoped
  }

  match(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): QuadStream {
    const match = this.matching([subject, predicate, object, graph])
    return new QuadStream(signal => this.#quads(match, signal))
  }

  async countQuads(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Promise<number> {
    const match = this.matching([subject, predicate, object, graph])
    if (match.isImpossible) return 0
    const [solution] = await ((await this.send({ match, form: 'count' })) as Solutions).toArray()
    const count = Number(solution?.count?.value)
    if (Number.isInteger(count)) return count
    throw new RdfError('REMOTE_FAILED', 'The SPARQL service answered COUNT with no number')
  }

  /** The names of the graphs that have triples, since most services know no others. */
  async graphs(): Promise<(RDF.NamedNode | RDF.BlankNode)[]> {
    if (this.#isScoped) return []
    const solutions = await (await this.select(NAMED_GRAPHS)).toArray()
    return solutions.map(({ g }) => g as RDF.NamedNode | RDF.BlankNode)
  }

  async hasGraph(graph: GraphName): Promise<boolean> {
    checkGraphName(graph)
    if (graph.termType === 'DefaultGraph') return true
    const match = this.matching([null, null, null, graph])
    return !match.isImpossible && ((await this.send({ match, form: 'ask' })) as boolean)
  }

  async version(): Promise<string | undefined> {
    return undefined
  }

  async query(text: string, options?: QueryOptions): Promise<QueryResult> {
    if (typeof text === 'string') return this.send(text, options)
    throw new RdfError('INVALID_ARGUMENT', `A query must be text, not ${typeof text}`)
  }

  /** Always rejects, since only the service knows how it runs a query. */
  explain(text: string, options?: QueryOptions): Promise<PlanNode>
  async explain(): Promise<PlanNode> {
    throw new RdfError('UNSUPPORTED_FEATURE', 'The SPARQL Protocol has no way to ask for a plan')
  }

  /** @internal */
  protected abstract send(query: Question, options?: QueryOptions): Promise<QueryResult>

  /** @internal */
  protected matching(pattern: readonly TermPattern[]): QuadMatch {
    return new QuadMatch(pattern, { namedGraphs: !this.#isScoped })
  }

  async *#quads(match: QuadMatch, signal?: AbortSignal): AsyncGenerator<RDF.Quad[]> {
    if (match.isImpossible) return
    const solutions = (await this.send({ match, form: 'select' }, { signal })) as Solutions
    for await (const rows of solutions.rows(signal)) yield rows.map(row => match.quadOf(row))
  }
}
