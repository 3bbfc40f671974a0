import type * as RDF from '@rdfjs/types'
import { isWritableIri } from '../../formats/writing/terms/iris.js'
import { literal } from '../../model/factory.js'
import { DEFAULT_GRAPH, termKey } from '../../model/terms.js'
import { TextQuery } from '../../storage/text/query.js'
import {
  compareRanked,
  compareText,
  type RankedLiteral,
  rankLiteral,
} from '../../storage/text/search.js'
import { finish, type SyncWork } from '../../support/work.js'
import { SourceReader } from '../source/source-reader.js'
import type { Queryable, SearchHit, SearchOptions } from '../store.js'
import { type SearchSettings, searchSettings } from './options.js'

/** What is asked of a service at most. */
const MOST_ROWS = 1000
const MOST_WORDS = 8

type Statement = Pick<RDF.BaseQuad, 'subject' | 'predicate' | 'object' | 'graph'>
type Ranked = RankedLiteral & { readonly statement: Statement }

/**
 * `search`, also where there is no index. Another library's source is read through. A service gets
 * a filter with a limit, so it may miss the best hits, and it does not fold accents.
 */
export async function searchAnyStore(
  store: Queryable,
  text: string,
  options?: SearchOptions,
): Promise<SearchHit[]> {
  if (store.search) return store.search(text, options)
  const settings = searchSettings(text, options)
  const query = new TextQuery(text)
  if (query.words.length === 0) return []
  const batches =
    store instanceof SourceReader ? scanned(store, settings) : filtered(store, text, settings)
  let best: Ranked[] = []
  for await (const batch of batches) {
    const found = await finish(ranked(batch, query, settings))
    if (found.length > 0) best = inOrder(best.concat(found), query).slice(0, settings.limit)
  }
  return best.map(({ statement: { subject, predicate, object, graph }, score }) => {
    return { subject, predicate, object, graph, score } as SearchHit
  })
}

async function* scanned(
  source: SourceReader,
  { predicates, signal }: SearchSettings,
): AsyncGenerator<Statement[]> {
  for (const predicate of predicates ?? [null]) yield* source.batches([null, predicate], signal)
}

/** The words go in as `bindings`, and so stay text. Exact labels are asked for apart. */
async function* filtered(
  store: Queryable,
  text: string,
  { predicates, languages, signal }: SearchSettings,
): AsyncGenerator<Statement[]> {
  const words = (text.toLowerCase().match(/[\p{L}\p{N}\p{M}]+/gu) ?? []).slice(0, MOST_WORDS)
  const bindings: Record<string, RDF.Term> = { whole: literal(text.trim().toLowerCase()) }
  const bound = (term: RDF.Term): string => {
    const name = `given${Object.keys(bindings).length}`
    bindings[name] = term
    return `?${name}`
  }
  const anyOf = (tests: string[]): string => `(${tests.join(' || ') || 'false'})`
  const tests = words.map(word => `CONTAINS(LCASE(STR(?o)), ${bound(literal(word))})`)
  if (languages) {
    const matches = (range: string): string =>
      range ? `LANGMATCHES(LANG(?o), ${bound(literal(range))})` : 'LANG(?o) = ""'
    tests.push(anyOf(languages.map(matches)))
  }
  const iris = predicates?.filter(({ value }) => isWritableIri(value))
  const values = iris ? `VALUES ?p { ${iris.map(({ value }) => `<${value}>`).join(' ')} }` : ''
  const seen = new Set<string>()
  const where = `${values} { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } }`
  for (const extra of [[], ['LCASE(STR(?o)) = ?whole']]) {
    const filter = ['isLiteral(?o)', ...tests, ...extra].join(' && ')
    const query = `SELECT ?s ?p ?o ?g { ${where} FILTER(${filter}) } LIMIT ${MOST_ROWS}`
    const rows = await (await store.select(query, { bindings, signal })).toArray()
    yield rows.flatMap(({ s, p, o, g = DEFAULT_GRAPH }) => {
      if (!s || !p || !o) return []
      const key = [s, p, o, g].map(termKey).join(' ')
      if (seen.has(key)) return []
      seen.add(key)
      return { subject: s, predicate: p, object: o, graph: g }
    })
    if (rows.length < MOST_ROWS) return
  }
}

function* ranked(
  statements: readonly Statement[],
  query: TextQuery,
  { languages }: SearchSettings,
): SyncWork<Ranked[]> {
  const found: Ranked[] = []
  for (const statement of statements) {
    const rank = yield* rankLiteral(statement.object, query, languages)
    if (rank) found.push({ ...rank, statement })
    yield
  }
  return found
}

function inOrder(found: Ranked[], query: TextQuery): Ranked[] {
  return found.sort(
    (left, right) =>
      compareRanked(left, right, query) ||
      compareText(left.statement.subject.value, right.statement.subject.value),
  )
}
