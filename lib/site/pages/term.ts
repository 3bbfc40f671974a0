import type * as RDF from '@rdfjs/types'
import { element, escapeHtml } from '../../formats/html/page/markup.js'
import { isSafeLink } from '../../formats/writing/display/safe-links.js'
import { clipped, counted } from '../../formats/writing/display/wording.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { type Group, groupsOf, MOST_SORTED, PAGE_SIZE } from '../data/groups.js'
import { hierarchyOf } from '../data/hierarchy.js'
import { readableBy } from '../data/owners.js'
import type { Direction } from '../data/reader.js'
import { DESCRIPTIONS, DOWNWARD, LABELS, NAMES, UPWARD } from '../data/vocabulary.js'
import { layout } from '../html/layout.js'
import { badge, downloads, list, number, propertyRow, section } from '../html/parts.js'
import { TermView, text } from '../html/terms.js'
import { trailsHtml, treeHtml } from '../html/tree.js'
import { ValueView } from '../html/values.js'
import type { Topic, Visit } from '../visit.js'

/** How many values of a property the page shows. A list of their own has the rest. */
const SHOWN = { outgoing: PAGE_SIZE, incoming: 24 }
const SHOWN_USES = 10
/** More text than this in other languages is folded away. */
const LONGEST_TRANSLATIONS = 160
const LONGEST_SUMMARY = 200
/** The order of the properties that most readers look for. Others follow by their labels. */
const LEADING = [...DESCRIPTIONS, ...UPWARD, ...DOWNWARD, ...NAMES]

/** The page of one IRI. */
export async function termHtml(visit: Visit, { term, others }: Topic): Promise<string> {
  const { reader, labels } = visit
  const terms = new TermView(visit)
  const all = {
    outgoing: await groupsOf(reader, term, 'outgoing', visit.properties),
    incoming: await groupsOf(reader, term, 'incoming', visit.properties),
  }
  const groups = [...all.outgoing, ...all.incoming]
  await labels.load([term, ...groups.flatMap(({ property, values }) => [property, ...values])])
  const hierarchy = await hierarchyOf(reader, labels, term, all)

  const valuesOf = (wanted: RDF.Term): RDF.Term[] =>
    all.outgoing.find(({ property }) => property.equals(wanted))?.values ?? []
  const lead = labels.best(DESCRIPTIONS.flatMap(valuesOf))
  const types = valuesOf(RDF_TYPE).filter(({ termType }) => termType === 'NamedNode')
  const onlyLabel = labels.all(term).length === 1 ? LABELS.flatMap(valuesOf).filter(isLiteral) : []
  const inHead = [
    lead,
    ...types,
    ...onlyLabel.filter(({ value }) => value === terms.name(term).value),
  ]
  const outgoing = await arranged(visit, terms, all.outgoing, 'outgoing', inHead)
  const incoming = await arranged(visit, terms, all.incoming, 'incoming', [])
  const values = await ValueView.load(visit, terms, term, { outgoing, incoming })

  const moreLink = (direction: Direction, { property, count, values: shown }: Group): string[] => {
    const href = visit.addresses.term(term, { [direction]: property.value })
    return count > shown.length
      ? [element('a', { class: 'more', href, rel: 'next' }, `All ${number(count)}`)]
      : []
  }
  const properties = outgoing.map(group =>
    propertyRow(terms.wordLink(group.property), [
      ...outgoingValues(visit, values, group.values, valuesOf(group.property)),
      ...moreLink('outgoing', group),
    ]),
  )
  const links = incoming.map(group => {
    const items = group.values.map(value => values.subject(value))
    return propertyRow(`${terms.inverseLink(group.property)} ${badge(group.count)}`, [
      list('ul', items, { class: 'columns' }) + moreLink('incoming', group).join(''),
    ])
  })

  const name = terms.name(term)
  const head = [
    hierarchy && trailsHtml(terms, hierarchy),
    text('h1', name),
    identity(terms, term, types),
    lead && text('p', lead, { class: 'lead' }),
    properties.length > 0 && section('Properties', `<dl class="card">${properties.join('')}</dl>`),
  ]
  const rest = [
    links.length > 0 && section('Incoming links', `<dl class="card">${links.join('')}</dl>`),
    await usesSection(visit, terms, term),
    await graphSection(visit, term),
    await membersSection(visit, terms, others),
    downloads(visit, terms.identifier(term)),
  ]
  const [before, after] = [head, rest].map(
    parts => `<div>${parts.filter(Boolean).join('\n')}</div>\n`,
  )
  const tree = hierarchy && treeHtml(visit, terms, term, hierarchy)
  return layout(visit, {
    title: name.value,
    description: lead && clipped(lead.value, LONGEST_SUMMARY),
    languages: labels.all(term).map(label => (label as Partial<RDF.Literal>).language ?? ''),
    main: tree ? `<div class="with-tree">${before}${tree}${after}</div>` : before + after,
  })
}

/** The groups in reading order, each sorted and cut to size, less what the page's head has shown. */
async function arranged(
  { labels }: Visit,
  terms: TermView,
  groups: readonly Group[],
  direction: Direction,
  inHead: readonly (RDF.Term | undefined)[],
): Promise<Group[]> {
  const shown: Group[] = []
  for (const { property, count, values } of groups) {
    const isWhole = count <= SHOWN[direction]
    const kept = isWhole ? values.filter(value => !inHead.includes(value)) : values
    const left = count - values.length + kept.length
    const first = (await labels.sorted(kept)).slice(0, SHOWN[direction])
    if (left > 0) shown.push({ property, count: left, values: first })
  }
  const rank = ({ property }: Group): number =>
    [...LEADING, property].findIndex(leading => leading.equals(property))
  const nameOf = ({ property }: Group): string => terms.wording(property).value
  return shown.sort(
    (left, right) => rank(left) - rank(right) || labels.compare(nameOf(left), nameOf(right)),
  )
}

function isLiteral(term: RDF.Term): term is RDF.Literal {
  return term.termType === 'Literal'
}

/** Text in the reader's language comes first, and then its translations. `all` has the lead too. */
function outgoingValues(
  { labels }: Visit,
  view: ValueView,
  values: readonly RDF.Term[],
  all: readonly RDF.Term[],
): string[] {
  const isTagged = (term: RDF.Term): term is RDF.Literal => isLiteral(term) && term.language !== ''
  const tagged = values.filter(isTagged)
  const language = labels.best(all.filter(isTagged))?.language
  const translations = tagged
    .filter(each => each.language !== language)
    .sort((left, right) => labels.compare(left.language, right.language))
  const own = values.filter(each => !translations.includes(each as RDF.Literal))
  const [first, rest] = [own, translations].map(some => some.map(value => view.value(value)))
  const isShort = translations.map(({ value }) => value).join().length <= LONGEST_TRANSLATIONS
  if (isShort && (first.length > 0 || rest.length === 0)) return [...first, ...rest]
  const summary = `<summary>${rest.length} in other languages</summary>`
  return [...first, `<details>${summary}${list('ul', rest)}</details>`]
}

function identity(terms: TermView, term: RDF.Term, types: readonly RDF.Term[]): string {
  const outward = {
    class: 'outward',
    href: term.value,
    'aria-label': 'Open this IRI',
    rel: 'noreferrer',
  }
  // `rdfs:Class` and `owl:Class` have the same wording.
  const differ = new Set(types.map(type => terms.wording(type).value)).size === types.length
  const parts = [
    ...types.map(type => (differ ? terms.wordLink(type) : terms.link(type))),
    `<span><code>${escapeHtml(term.value)}</code>${isSafeLink(term.value) ? element('a', outward, '↗') : ''}</span>`,
  ]
  return `<div class="identity">${parts.join(' ')}</div>`
}

async function usesSection({ reader }: Visit, terms: TermView, p: RDF.Term): Promise<string> {
  const first = await reader.rows({ p }, ['s', 'o'], SHOWN_USES + 1)
  const rows = await readableBy(reader, first, ([subject]) => subject)
  if (rows.length === 0) return ''
  const count = first.length > SHOWN_USES ? await reader.count({ p }) : rows.length
  await terms.load(rows.flat())
  const shown = rows.slice(0, SHOWN_USES).map(([subject, object]) => {
    return `<tr><td>${terms.value(subject)}</td><td>${terms.value(object)}</td></tr>`
  })
  const head = '<thead><tr><th scope="col">Subject</th><th scope="col">Value</th></tr></thead>'
  const note = count > shown.length ? `<p class="quiet">The first ${shown.length}.</p>` : ''
  return section(
    `Use as a property ${badge(count)}`,
    `<table class="card">${head}<tbody>${shown.join('')}</tbody></table>${note}`,
  )
}

async function graphSection({ reader, addresses }: Visit, graph: RDF.NamedNode): Promise<string> {
  if (!(await reader.data.hasGraph(graph))) return ''
  const size = counted(await reader.data.countQuads(null, null, null, graph), 'statement')
  const href = addresses.route('download', { graph: graph.value, format: 'turtle' })
  const link = element('a', { href, download: 'graph.ttl' }, 'Download the graph')
  return section('Graph', `<p>This IRI names a graph of ${size}. ${link}</p>`)
}

/** Each hash IRI has its fragment as an id, where a browser that was sent to it arrives. */
async function membersSection(
  { labels }: Visit,
  terms: TermView,
  members: readonly RDF.Term[],
): Promise<string> {
  if (members.length === 0) return ''
  const shown = await labels.sorted(members.slice(0, MOST_SORTED))
  const links = shown.map(member =>
    terms.link(member, undefined, { id: /#(.+)/.exec(member.value)?.[1] }),
  )
  const note =
    shown.length < members.length ? '<p class="quiet">The downloads have them all.</p>' : ''
  return section(
    `In this document ${badge(members.length)}`,
    list('ul', links, { class: 'columns card members' }) + note,
  )
}
