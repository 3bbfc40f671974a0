import type * as RDF from '@rdfjs/types'
import { element, escapeHtml } from '../../formats/html/page/markup.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { childrenOf } from '../data/hierarchy.js'
import { readable } from '../data/owners.js'
import type { Count } from '../data/reader.js'
import { layout, siteName } from '../html/layout.js'
import { downloads, list, number, propertyRow, section } from '../html/parts.js'
import { TermView, text } from '../html/terms.js'
import type { Page, Visit } from '../visit.js'
import { factsOf, voidDescription } from './void.js'

/** A table folds its other rows away. */
const OPEN_ROWS = 15
const MOST_ROWS = 1000
const FEW_ROOTS = 12
const CHILDREN_OF_ROOT = 12

export function overviewPage(visit: Visit): Page {
  return { data: () => voidDescription(visit), html: () => overviewHtml(visit) }
}

async function overviewHtml(visit: Visit): Promise<string> {
  const { addresses, labels, options, survey } = visit
  const { triples, classes, properties, graphs, graphCount, topConcepts, topClasses } =
    await visit.statistics()
  const { descriptions, licences } = await factsOf(visit)
  const counted = [classes, properties, graphs].flatMap(counts => counts.slice(0, MOST_ROWS))
  await labels.load([...counted.map(({ term }) => term), ...licences])
  const terms = new TermView(visit)
  const name = await siteName(visit)
  const lead = labels.best(descriptions)

  const figures = [
    figure(triples, 'statement', 'statements'),
    figure(classes.length, 'class in use', 'classes in use'),
    figure(properties.length, 'property in use', 'properties in use'),
    ...(graphCount > 0 ? [figure(graphCount, 'graph', 'graphs')] : []),
  ]
  const endpoint = options.endpoint && addresses.absolute(options.endpoint)
  const facts = Object.entries({
    Licence: licences.map(licence => terms.value(licence)),
    Namespace: survey.namespace ? [`<code>${escapeHtml(survey.namespace)}</code>`] : [],
    'Described by': survey.dataset?.termType === 'NamedNode' ? [terms.link(survey.dataset)] : [],
    'SPARQL endpoint': endpoint ? [`<code>${escapeHtml(endpoint)}</code>`] : [],
    'This page as data': [
      element('a', { href: addresses.route('void', { format: 'turtle' }) }, 'VoID'),
    ],
  }).flatMap(([label, values]) => (values.length > 0 ? propertyRow(label, values) : []))

  const vocabularyTerm = (term: RDF.Term): string => {
    const identifier = terms.identifier(term)
    const isRepeat = identifier.toLowerCase() === terms.wording(term).value.toLowerCase()
    return terms.wordLink(term) + (isRepeat ? '' : ` <small>${escapeHtml(identifier)}</small>`)
  }
  const instances = ({ term, count }: Count): string =>
    element('a', { href: addresses.term(term, { incoming: RDF_TYPE.value }) }, number(count))

  const main = [
    text('h1', name),
    lead ? text('p', lead, { class: 'lead' }) : '',
    list('ul', figures, { class: 'figures' }),
    await rootsSection(visit, terms, 'Top concepts', topConcepts),
    await rootsSection(visit, terms, 'Top classes', topClasses),
    section('About', `<dl class="card">${facts.join('')}</dl>`),
    '<div class="pair">',
    countTable('Classes', ['Class', 'Instances'], classes, vocabularyTerm, instances),
    countTable('Properties', ['Property', 'Statements'], properties, vocabularyTerm),
    '</div>',
    countTable('Graphs', ['Graph', 'Statements'], graphs, graph => terms.link(graph)),
    downloads(visit, name.value, format =>
      addresses.route('download', { format, lang: undefined }),
    ),
  ]
  return layout(visit, { description: lead?.value, main: main.join('\n') })
}

function figure(count: number, one: string, many: string): string {
  return `<b>${number(count)}</b> ${count === 1 ? one : many}`
}

/** A few roots come with their first children. */
async function rootsSection(
  { reader, labels }: Visit,
  terms: TermView,
  heading: string,
  nodes: readonly RDF.Term[],
): Promise<string> {
  const roots = await labels.sorted(await readable(reader, nodes))
  if (roots.length === 0) return ''
  if (roots.length > FEW_ROOTS) {
    return section(
      heading,
      list(
        'ul',
        roots.map(root => terms.link(root)),
        { class: 'columns card' },
      ),
    )
  }
  const cards: string[] = []
  for (const root of roots) {
    const children = await labels.sorted(await childrenOf(reader, root))
    const links = children.slice(0, CHILDREN_OF_ROOT).map(child => terms.link(child))
    if (children.length > links.length)
      links.push(terms.link(root, { value: 'More' }, { class: 'more' }))
    cards.push(terms.link(root) + (links.length > 0 ? list('ul', links) : ''))
  }
  return section(heading, list('ul', cards, { class: 'roots' }))
}

function countTable(
  heading: string,
  columns: readonly string[],
  counts: readonly Count[],
  nameOf: (term: RDF.Term) => string,
  countOf = ({ count }: Count): string => number(count),
): string {
  if (counts.length === 0) return ''
  const head = `<thead><tr>${columns.map(name => `<th scope="col">${name}</th>`).join('')}</tr></thead>`
  const table = (part: readonly Count[]): string => {
    const rows = part.map(each => `<tr><td>${nameOf(each.term)}</td><td>${countOf(each)}</td></tr>`)
    return `<table class="card counts">${head}<tbody>${rows.join('\n')}</tbody></table>`
  }
  const folded = counts.slice(OPEN_ROWS, MOST_ROWS)
  const summary = `<summary>The next ${number(folded.length)}</summary>`
  const more = folded.length > 0 ? `<details>${summary}${table(folded)}</details>` : ''
  return section(heading, table(counts.slice(0, OPEN_ROWS)) + more)
}
