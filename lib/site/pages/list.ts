import type * as RDF from '@rdfjs/types'
import { Quad } from '../../model/terms.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { MOST_SORTED, PAGE_SIZE } from '../data/groups.js'
import { readable } from '../data/owners.js'
import { type Direction, ENDS } from '../data/reader.js'
import { layout } from '../html/layout.js'
import { badge, downloads, list, pageNumber, pager } from '../html/parts.js'
import { TermView, text } from '../html/terms.js'
import { ValueView } from '../html/values.js'
import type { Page, Visit } from '../visit.js'

/** One property of a term, a page at a time. The instances of a class are such a list. */
export function listPage(
  visit: Visit,
  term: RDF.NamedNode,
  direction: Direction,
  property: RDF.NamedNode,
): Page {
  const { reader, labels } = visit
  const page = pageNumber(visit)
  const offset = (page - 1) * PAGE_SIZE
  const [near, far] = ENDS[direction]
  const pattern = { [near]: term, p: property }

  const shown = async (values: RDF.Term[]): Promise<RDF.Term[]> =>
    direction === 'incoming' ? readable(reader, values) : values

  async function read(): Promise<{ count: number; values: RDF.Term[] }> {
    const all = await reader.terms(pattern, far, MOST_SORTED + 1)
    if (all.length <= MOST_SORTED) {
      const sorted = await labels.sorted(await shown(all))
      return { count: sorted.length, values: sorted.slice(offset, offset + PAGE_SIZE) }
    }
    const values = await reader.terms(pattern, far, PAGE_SIZE + 1, offset)
    const isLast = values.length > 0 && values.length <= PAGE_SIZE
    // An index counts a triple once for each graph that has it, which only the last page can correct.
    const counted = reader.isIndexed
      ? await reader.count(pattern)
      : (await reader.tally({ [near]: term }, 'p')).find(each => each.term.equals(property))?.count
    return {
      count: isLast ? offset + values.length : (counted ?? 0),
      values: await shown(values.slice(0, PAGE_SIZE)),
    }
  }

  async function data(): Promise<RDF.Quad[]> {
    return (await read()).values.map(value =>
      direction === 'incoming'
        ? new Quad(value as RDF.Quad_Subject, property, term)
        : new Quad(term, property, value as RDF.Quad_Object),
    )
  }

  async function html(): Promise<string> {
    const group = { property, ...(await read()) }
    const terms = new TermView(visit)
    await labels.load([term])
    const view = await ValueView.load(visit, terms, term, { [direction]: [group] })
    const isInstances = direction === 'incoming' && RDF_TYPE.equals(property)
    const name = isInstances ? terms.wording(term) : terms.name(term)
    const [own, by] = [text('span', name), text('span', terms.wording(property))]
    const heading = isInstances
      ? `Instances of ${own}`
      : direction === 'incoming'
        ? `Links to ${own} by ${by}`
        : `${own}: ${by}`
    const items = group.values.map(value =>
      direction === 'incoming' ? view.subject(value) : view.value(value),
    )
    const body =
      items.length > 0
        ? list('ul', items, { class: 'columns card' })
        : '<p>There is nothing on this page.</p>'
    const main = [
      `<nav class="trails" aria-label="Back">${list('ol', [terms.link(term, name)])}</nav>\n`,
      `<h1>${heading} ${badge(group.count)}</h1>\n<section>${body}</section>\n`,
      pager(visit, page, Math.ceil(group.count / PAGE_SIZE)),
      downloads(visit, `${terms.identifier(term)}-${page}`),
    ]
    return layout(visit, {
      title: `${name.value}: ${terms.wording(property).value}`,
      main: main.join(''),
    })
  }

  return { data, html }
}
