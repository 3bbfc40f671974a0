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
type Steps<Item> = Generator<Item | Wait, void, void>

/** Yields the hits, best first, between the waits that `Work` has. */
export function* findHits(
  data: Searchable,
  openIndex: () => Promise<TextIndex>,
  query: TextQuery,
  scope: SearchScope,
): Steps<IdHit> {
  if (query.words.length === 0) return
  const search = new Search(data, query, scope)
  const patterns = search.smallPatterns()
  if (patterns) return yield* search.hitsAmong(yield* objectsOf(data, patterns))
  const opening = openIndex()
  try {
    for (const candidates of candidatesFor(query, yield* awaited(opening))) {
      if (candidates) yield* search.hitsAmong(candidates.ids, candidates.score)
      yield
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
    Number(second.value === query.text) - Number(first.value === query.text) ||
    compareText(first.value, second.value) ||
    compareText(first.language, second.language) ||
    compareText(first.direction ?? '', second.direction ?? '') ||
    compareText(first.datatype.value, second.datatype.value)
  )
}

export function compareText(left: string, right: string): number {
  return left < right ? -1 : left > right ? 1 : 0
}

type Pattern = readonly [subject: TermId, predicate: TermId, graph: TermId]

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

  /** The patterns of the scope, if it is one subject or a small part of the store. */
  smallPatterns(): Pattern[] | undefined {
    const { graphs, subject, predicates } = this.#scope
    if (subject === ANY && !predicates && graphs.includes(ANY)) return undefined
    const patterns = graphs.flatMap(graph =>
      (predicates ?? [ANY]).map((predicate): Pattern => [subject, predicate, graph]),
    )
    if (subject !== ANY) return patterns
    let count = 0
    for (const [, predicate, graph] of patterns) {
      if ((count += this.#data.count(ANY, predicate, ANY, graph)) > FEW_QUADS) return undefined
    }
    return patterns
  }

  /** With a score, only the hits that have it. */
  *hitsAmong(ids: Iterable<TermId>, score?: number): Steps<IdHit> {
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

  *#hitsOf({ id: object, score }: Match): Steps<IdHit> {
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

function* objectsOf(data: Searchable, patterns: readonly Pattern[]): SyncWork<Set<TermId>> {
  const objects = new Set<TermId>()
  for (const [subject, predicate, graph] of patterns) {
    const cursor = data.cursor(shapeOf(subject, predicate, ANY, graph))
    cursor.seek(subject, predicate, ANY, graph)
    for (; cursor.next(); yield) {
      for (let row = cursor.start; row < cursor.end; row++) {
        const object = cursor.objects[row]
        if (data.dictionary.termType(object) === 'Literal') objects.add(object)
      }
    }
  }
  return objects
}
