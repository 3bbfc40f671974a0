import type * as RDF from '@rdfjs/types'
import { escapeHtml } from '../../formats/html/page/markup.js'
import { clipped, counted } from '../../formats/writing/display/wording.js'
import type { Reply } from '../../http/exchange.js'
import { Quad, termKey } from '../../model/terms.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { valuesByNode } from '../data/labels.js'
import { findResources, type Result } from '../data/search.js'
import { DESCRIPTIONS, LABELS, UPWARD, XL_FORM } from '../data/vocabulary.js'
import { layout } from '../html/layout.js'
import { downloads, list, pageNumber, pager } from '../html/parts.js'
import { type Name, TermView, text } from '../html/terms.js'
import type { Page, Visit } from '../visit.js'

const RESULTS_PER_PAGE = 20
const MOST_HITS = 1000
const SUGGESTIONS = 8
/** A term may match in each of its languages. */
const HITS_PER_SUGGESTION = 8
const LONGEST_QUERY = 500
const LONGEST_EXCERPT = 220

function queryOf({ request }: Visit): string {
  return (request.url.searchParams.get('q') ?? '').trim().slice(0, LONGEST_QUERY)
}

export function searchPage(visit: Visit): Page {
  const { reader, request } = visit
  const query = queryOf(visit)
  const page = pageNumber(visit)
  const find = (): ReturnType<typeof findResources> =>
    findResources(reader, query, { limit: MOST_HITS, namesOnly: false, signal: request.signal })
  const onPage = (results: Result[]): Result[] =>
    results.slice((page - 1) * RESULTS_PER_PAGE, page * RESULTS_PER_PAGE)

  /** The statements that matched, and the labels of the results. */
  async function data(): Promise<RDF.Quad[]> {
    const results = onPage((await find()).results)
    const labels = await reader.links(
      results.map(({ term }) => term),
      LABELS,
    )
    const triples = [
      ...results.flatMap(({ match }) =>
        match ? [[match.subject, match.predicate, match.object]] : [],
      ),
      ...labels.map(({ node, property, value }) => [node, property, value]),
    ] as [RDF.Quad_Subject, RDF.Quad_Predicate, RDF.Quad_Object][]
    return triples.map(triple => new Quad(...triple))
  }

  async function html(): Promise<string> {
    const { results, isPartial } = await find()
    const items = await resultItems(visit, onPage(results))
    const quotedQuery = `“<bdi>${escapeHtml(query)}</bdi>”`
    const found = `${isPartial ? 'The best ' : ''}${counted(results.length, 'result')} for ${quotedQuery}`
    const summary =
      results.length > 0 ? found : `Nothing matches ${quotedQuery}. Try fewer or shorter words.`
    const main = [
      `<h1>Search</h1>\n<p>${query ? summary : 'Type a name or some words in the box above.'}</p>\n`,
      items.length > 0 ? list('ol', items, { class: 'results card' }) : '',
      pager(visit, page, Math.ceil(results.length / RESULTS_PER_PAGE)),
      items.length > 0 ? downloads(visit, 'search') : '',
    ]
    return layout(visit, {
      title: query ? `Search: ${query}` : 'Search',
      query,
      main: main.join(''),
    })
  }

  return { data, html }
}

async function resultItems(visit: Visit, results: readonly Result[]): Promise<string[]> {
  const { reader, labels } = visit
  const terms = new TermView(visit)
  const nodes = results.map(({ term }) => term)
  const types = valuesByNode(await reader.links(nodes, [RDF_TYPE]))
  const parents = valuesByNode(await reader.links(nodes, UPWARD))
  const descriptions = valuesByNode(await reader.links(nodes, DESCRIPTIONS))
  const first = (values: Map<string, RDF.Term[]>, node: RDF.Term): RDF.Term | undefined =>
    values.get(termKey(node))?.find(({ termType }) => termType === 'NamedNode')
  const mentioned = results.flatMap(({ term, match }) => [
    first(types, term),
    first(parents, term),
    match?.predicate,
  ])
  await labels.load([...nodes, ...mentioned.filter(each => each !== undefined)])

  return results.map(({ term, match }) => {
    const [type, parent] = [first(types, term), first(parents, term)]
    const description = labels.best(descriptions.get(termKey(term)) ?? [])
    const isShown =
      !match || [labels.of(term), description].some(each => each?.value === match.object.value)
    const reason =
      isShown || XL_FORM.equals(match.predicate)
        ? { value: 'Label' }
        : terms.wording(match.predicate)
    return [
      terms.link(term),
      type && text('span', terms.wording(type), { class: 'type' }),
      parent && `<small>in ${text('span', terms.name(parent))}</small>`,
      description && text('p', excerpt(description)),
      !isShown &&
        `<p class="quiet">${text('span', reason)}: ${text('span', excerpt(match.object))}</p>`,
    ]
      .filter(Boolean)
      .join(' ')
  })
}

function excerpt({ value, language, direction }: RDF.Literal): Name {
  return { value: clipped(value, LONGEST_EXCERPT), language, direction }
}

/** What the search box shows as one types. Each `href` is relative to this route. */
export async function suggestions(visit: Visit): Promise<Reply> {
  const { reader, labels, addresses, request } = visit
  const settings = {
    limit: SUGGESTIONS * HITS_PER_SUGGESTION,
    namesOnly: true,
    signal: request.signal,
  }
  const results = (await findResources(reader, queryOf(visit), settings)).results.slice(
    0,
    SUGGESTIONS,
  )
  await labels.load(results.map(({ term }) => term))
  const terms = new TermView(visit)
  const found = results.map(({ term, match }) => {
    const { value: label, language = '' } = terms.name(term)
    const isOtherName = match !== undefined && match.object.value !== label
    const note = isOtherName ? excerpt(match.object).value : terms.identifier(term)
    return {
      iri: term.value,
      label,
      language,
      note: note === label ? '' : note,
      href: addresses.term(term),
    }
  })
  const headers = {
    'content-type': 'application/json',
    'x-content-type-options': 'nosniff',
    vary: 'Accept-Language',
  }
  return { status: 200, headers, body: JSON.stringify(found) }
}
