import type * as RDF from '@rdfjs/types'
import type { TermPattern } from '../../model/dataset.js'
import type { QuadStream } from '../../model/quad-stream.js'
import { decodeAll } from '../../model/stored-quads.js'
import type { EngineOptions, PlanNode, QueryOptions, QueryResult } from '../../sparql/options.js'
import { ANY } from '../../storage/snapshot.js'
import type { StoreSnapshot } from '../../storage/storage.js'
import { finish, visitEach } from '../../support/work.js'
import { checkGraphName } from '../checks.js'
import { loadEngine, TypedQueries, withDefaults } from '../queries.js'
import { idBatches, scanAll } from './id-batches.js'
import { matchQuads } from './match.js'
import { findMatches, type QuadPattern } from './patterns.js'
import type { GraphName, Queryable, SearchHit, SearchOptions } from '../store.js'

let searching: Promise<typeof import('../search/indexed.js')> | undefined

/** The reads of a local store or transaction. Each sees the data as it was when it was called. */
export abstract class SnapshotReader extends TypedQueries implements Queryable {
  readonly #defaults: EngineOptions

  /** @internal */
  constructor(defaults: EngineOptions) {
    super()
    this.#defaults = defaults
  }

  match(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): QuadStream {
    return matchQuads(() => this.takeSnapshot(), [subject, predicate, object, graph])
  }

  /** @internal `match` at one go, for a caller that cannot wait. */
  matchNow(...pattern: QuadPattern): RDF.Quad[] {
    return this.read(snapshot =>
      decodeAll(idBatches(snapshot, findMatches(snapshot, pattern), scanAll)),
    )
  }

  async countQuads(
    subject?: TermPattern,
    predicate?: TermPattern,
    object?: TermPattern,
    graph?: TermPattern,
  ): Promise<number> {
    return this.read(snapshot => findMatches(snapshot, [subject, predicate, object, graph]).count)
  }

  async graphs(): Promise<(RDF.NamedNode | RDF.BlankNode)[]> {
    const snapshot = this.takeSnapshot()
    try {
      const names: RDF.Term[] = []
      await finish(visitEach(snapshot.graphs(), id => names.push(snapshot.dictionary.term(id))))
      return names as (RDF.NamedNode | RDF.BlankNode)[]
    } finally {
      snapshot.release()
    }
  }

  async hasGraph(graph: GraphName): Promise<boolean> {
    checkGraphName(graph)
    return this.read(snapshot => {
      const id = snapshot.dictionary.idOf(graph)
      return id !== ANY && snapshot.hasGraph(id)
    })
  }

  async version(): Promise<string> {
    return this.read(snapshot => snapshot.version)
  }

  async query(text: string, options?: QueryOptions): Promise<QueryResult> {
    const settings = this.withDefaults(options)
    const snapshot = this.takeSnapshot()
    const takeAgain = snapshot.pinsStorage ? () => this.takeSnapshot() : () => snapshot
    const engine = await engineFor(snapshot)
    return await engine.runQuery(snapshot, text, settings, takeAgain)
  }

  async explain(text: string, options?: QueryOptions): Promise<PlanNode> {
    const settings = this.withDefaults(options)
    const snapshot = this.takeSnapshot()
    return (await engineFor(snapshot)).explainQuery(snapshot, text, settings)
  }

  /**
   * Finds the quads, in any graph, whose text has all the words, the last one as a prefix. Case and
   * accents do not count. Exact matches come first. The first search builds the index.
   */
  async search(text: string, options?: SearchOptions): Promise<SearchHit[]> {
    const snapshot = this.takeSnapshot()
    try {
      const { searchSnapshot } = await (searching ??= import('../search/indexed.js'))
      return await searchSnapshot(snapshot, text, options)
    } finally {
      snapshot.release()
    }
  }

  /** @internal */
  withDefaults(options?: QueryOptions): QueryOptions {
    return withDefaults(this.#defaults, options)
  }

  /** @internal */
  protected abstract takeSnapshot(): StoreSnapshot

  /** @internal */
  protected read<Result>(reader: (snapshot: StoreSnapshot) => Result): Result {
    const snapshot = this.takeSnapshot()
    try {
      return reader(snapshot)
    } finally {
      snapshot.release()
    }
  }
}

/** The engine then owns the snapshot. */
function engineFor(snapshot: StoreSnapshot): ReturnType<typeof loadEngine> {
  return loadEngine().catch((error: unknown) => {
    snapshot.release()
    throw error
  })
}
