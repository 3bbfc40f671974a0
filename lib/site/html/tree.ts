import type * as RDF from '@rdfjs/types'
import { element } from '../../formats/html/page/markup.js'
import { termKey } from '../../model/terms.js'
import type { Hierarchy } from '../data/hierarchy.js'
import type { Visit } from '../visit.js'
import { list, number } from './parts.js'
import type { TermView } from './terms.js'

/** How many siblings are shown on each side of the term. */
const NEIGHBOURS = 8

export function trailsHtml(terms: TermView, { trails }: Hierarchy): string {
  if (trails.length === 0) return ''
  const lists = trails.map(trail =>
    list(
      'ol',
      trail.map(node => terms.link(node)),
    ),
  )
  return `<nav class="trails" aria-label="Broader terms">${lists.join('')}</nav>\n`
}

/** The first trail, opened down to the term, with its siblings and its children. */
export function treeHtml(
  { addresses }: Visit,
  terms: TermView,
  term: RDF.Term,
  { trails, siblings, children, more, branches }: Hierarchy,
): string {
  const closed = (node: RDF.Term): string =>
    terms.link(node, undefined, { class: branches.has(termKey(node)) ? 'closed' : undefined })
  const moreLink = (href: string, label: string): string =>
    element('a', { class: 'more', href }, label)

  const below = children.map(closed)
  if (more) {
    const href = addresses.term(term, { [more.direction]: more.group.property.value })
    below.push(moreLink(href, `All ${number(more.group.count)}`))
  }
  const attributes = { class: below.length > 0 ? 'open' : undefined, 'aria-current': 'page' }
  const own = terms.link(term, undefined, attributes) + (below.length > 0 ? list('ul', below) : '')

  const trail = trails.at(0) ?? []
  const at = siblings.findIndex(sibling => sibling.equals(term))
  const start = Math.max(Math.min(at - NEIGHBOURS, siblings.length - 2 * NEIGHBOURS - 1), 0)
  const near = siblings.slice(start, start + 2 * NEIGHBOURS + 1)
  const level = near.map(sibling => (sibling.equals(term) ? own : closed(sibling)))
  if (near.length < siblings.length) {
    level.push(moreLink(addresses.term(trail.at(-1)!), `${siblings.length - near.length} more`))
  }
  const tree = trail.reduceRight(
    (inner, node) => list('ul', [terms.link(node, undefined, { class: 'open' }) + inner]),
    list('ul', level),
  )
  return `<nav class="tree" aria-label="Hierarchy"><h2>Hierarchy</h2>${tree}</nav>\n`
}
