/**
 * The index only proposes literals. Each is checked against the query, and then looked up among
 * the quads of the view that is searched, so a hit never comes from another snapshot or graph.
 */
import type * as RDF from '@rdfjs/types'
import { matchesLanguage } from '../../model/language-tag.js'
import { awaited, type SyncWork, type Wait } from '../../support/work.js'
import { shapeOf } from '../paged/snapshot.js'
import { ANY, type Cursor, type Snapshot, type TermId, type TextIndex } from '../snapshot.js'
import { candidatesFor } from './candidates.js'
import { isText, type Rank, type TextQuery } from './query.js'

/** So few quads are checked one by one sooner than the index is searched for them. */
const FEW_QUADS = 128
/** A scan sorts all its matches at one go. */
const MOST_SCANNED_QUADS = 32_768
const CHECKS_PER_SCANNED_QUAD = 2
/** The quads of one literal are sorted by their terms in runs of this many. */
const QUADS_PER_SORT = 1024

export type Searchable = Pick<Snapshot, 'dictionary' | 'cursor' | 'count'>

/** Which quads to search. */
export interface SearchScope {
  /** `ANY` stands for every named graph. */
  readonly graphs: readonly TermId[]
  readonly subject: TermId
  readonly predicates?: readonly TermId[]
  /** Language ranges. An empty one matches the literals with no language. */
  readonly languages?: readonly string[]
}

export interface IdHit {
  readonly subject: TermId
  readonly predicate: TermId
  readonly object: TermId
  readonly graph: TermId
  readonly score: number
}

export interface RankedLiteral extends Rank {
  readonly literal: RDF.Literal
}

type Match = RankedLiteral & { readonly id: TermId }
type Steps = Generator<IdHit | undefined, void, void>

/** Yields the hits, best first, between the waits that `Work` has. */
export function* findHits(
  data: Searchable,
  openIndex: () => Promise<TextIndex>,
  query: TextQuery,
  scope: SearchScope,
): Generator<IdHit | Wait, void, void> {
  if (query.words.length === 0) return
  const search = new Search(data, query, scope)
  const size = search.scopeSize()
  if (scope.subject !== ANY || size <= FEW_QUADS) return yield* search.scan()
  const opening = openIndex()
  try {
    let checked = 0
    let given = 0
    for (const candidates of candidatesFor(query, yield* awaited(opening))) {
      yield
      if (candidates === undefined) continue
      // Most of what the index proposes lies outside the scope. A scan has the same order.
      if (checked > size * CHECKS_PER_SCANNED_QUAD) return yield* skipping(given, search.scan())
      checked += candidates.ids.length
      for (const step of search.hitsAmong(candidates.ids, candidates.score)) {
        if (step) given++
        yield step
      }
    }
  } finally {
    // The search may have been given up while it waited.
    opening.then(index => index.release()).catch(() => {})
  }
}

/** Undefined unless the term is text in one of the languages, and matches. */
export function* rankLiteral(
  term: RDF.Term,
  query: TextQuery,
  languages: SearchScope['languages'],
): SyncWork<RankedLiteral | undefined> {
  if (!isText(term)) return undefined
  if (languages && !languages.some(range => matchesLanguage(term.language, range))) return undefined
  const rank = yield* query.rank(term.value)
  return rank && { score: rank.score, hash: rank.hash, literal: term }
}

/** Of literals that fold alike, the one that is spelled as the query comes first. */
export function compareRanked(left: RankedLiteral, right: RankedLiteral, query: TextQuery): number {
  const [first, second] = [left.literal, right.literal]
  return (
    right.score - left.score ||
    left.hash - right.hash ||
    query.likeness(second.value) - query.likeness(first.value) ||
    compareText(first.value, second.value) ||
    compareText(first.language, second.language) ||
    compareText(first.direction ?? '', second.direction ?? '') ||
    compareText(first.datatype.value, second.datatype.value)
  )
}

export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0
}

class Search {
  readonly #data: Searchable
  readonly #query: TextQuery
  readonly #scope: SearchScope
  readonly #cursors: readonly Cursor[]

  constructor(data: Searchable, query: TextQuery, scope: SearchScope) {
    this.#data = data
    this.#query = query
    this.#scope = scope
    this.#cursors = scope.graphs.map(graph => {
      return data.cursor({ ...shapeOf(scope.subject, ANY, ANY, graph), object: true })
    })
  }

  /** About how many quads the scope has, or infinity if that is too many to scan. */
  scopeSize(): number {
    const { graphs, subject, predicates } = this.#scope
    if (subject === ANY && !predicates && graphs.includes(ANY)) return Infinity
    let count = 0
    for (const [predicate, graph] of this.#patterns()) {
      count += this.#data.count(subject, predicate, ANY, graph)
      if (count > MOST_SCANNED_QUADS) return Infinity
    }
    return count
  }

  /** The hits, found without the index. */
  *scan(): Steps {
    const { subject } = this.#scope
    const literals = new Set<TermId>()
    for (const [predicate, graph] of this.#patterns()) {
      const cursor = this.#data.cursor(shapeOf(subject, predicate, ANY, graph))
      cursor.seek(subject, predicate, ANY, graph)
      for (; cursor.next(); yield) {
        for (let row = cursor.start; row < cursor.end; row++) {
          const object = cursor.objects[row]
          if (this.#data.dictionary.termType(object) === 'Literal') literals.add(object)
        }
      }
    }
    yield* this.hitsAmong(literals)
  }

  /** With a score, only the hits that have it. */
  *hitsAmong(ids: Iterable<TermId>, score?: number): Steps {
    const { dictionary } = this.#data
    const matches: Match[] = []
    for (const id of ids) {
      yield
      if (!(yield* this.#isInScope(id))) continue
      const ranked = yield* rankLiteral(dictionary.decode(id), this.#query, this.#scope.languages)
      if (ranked && ranked.score === (score ?? ranked.score)) matches.push({ ...ranked, id })
    }
    matches.sort((left, right) => compareRanked(left, right, this.#query))
    for (const match of matches) yield* this.#hitsOf(match)
  }

  *#patterns(): Generator<[predicate: TermId, graph: TermId]> {
    const { graphs, predicates = [ANY] } = this.#scope
    for (const graph of graphs) for (const predicate of predicates) yield [predicate, graph]
  }

  *#isInScope(object: TermId): SyncWork<boolean> {
    const { graphs, subject, predicates } = this.#scope
    for (const [at, cursor] of this.#cursors.entries()) {
      cursor.seek(subject, ANY, object, graphs[at])
      for (; cursor.next(); yield) {
        for (let row = cursor.start; row < cursor.end; row++) {
          if (predicates?.includes(cursor.predicates[row]) ?? true) return true
        }
      }
    }
    return false
  }

  *#hitsOf({ id: object, score }: Match): Steps {
    const { graphs, subject, predicates } = this.#scope
    const hits: IdHit[] = []
    for (const [at, cursor] of this.#cursors.entries()) {
      cursor.seek(subject, ANY, object, graphs[at])
      for (; cursor.next(); yield) {
        for (let row = cursor.start; row < cursor.end; row++) {
          const predicate = cursor.predicates[row]
          if (predicates && !predicates.includes(predicate)) continue
          const graph = graphs[at] || cursor.graphs[row]
          hits.push({ subject: subject || cursor.subjects[row], predicate, object, graph, score })
        }
        while (hits.length > QUADS_PER_SORT) yield* this.#sorted(hits.splice(0, QUADS_PER_SORT))
      }
    }
    yield* this.#sorted(hits)
  }

  #sorted(hits: IdHit[]): IdHit[] {
    const { dictionary } = this.#data
    const compare = (left: TermId, right: TermId): number =>
      left === right ? 0 : compareText(dictionary.term(left).value, dictionary.term(right).value)
    return hits.sort(
      (left, right) =>
        compare(left.subject, right.subject) ||
        compare(left.predicate, right.predicate) ||
        compare(left.graph, right.graph),
    )
  }
}

function* skipping(count: number, steps: Steps): Steps {
  for (const step of steps) yield step && count-- > 0 ? undefined : step
}
