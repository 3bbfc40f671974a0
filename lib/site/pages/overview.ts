import type * as RDF from '@rdfjs/types'
import { element, escapeHtml } from '../../formats/html/page/markup.js'
import { RDF_TYPE } from '../../model/well-known.js'
import type { Count } from '../data/reader.js'
import { layout, siteName } from '../html/layout.js'
import { downloads, list, number, propertyRow, section } from '../html/parts.js'
import { TermView, text } from '../html/terms.js'
import type { Page, Visit } from '../visit.js'
import { factsOf, voidDescription } from './void.js'

/** A table folds its other rows away. */
const OPEN_ROWS = 15
const MOST_ROWS = 1000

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

  const figures = Object.entries({
    Statements: triples,
    Classes: classes.length,
    Properties: properties.length,
    Graphs: graphCount,
  })
    .filter(([label, count]) => count > 0 || label === 'Statements')
    .map(([label, count]) => `<b>${number(count)}</b> ${label}`)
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

  const roots = async (heading: string, nodes: readonly RDF.Term[]): Promise<string> => {
    const links = (await labels.sorted(nodes)).map(node => terms.link(node))
    return links.length > 0 ? section(heading, list('ul', links, { class: 'columns card' })) : ''
  }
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
    await roots('Top concepts', topConcepts),
    await roots('Top classes', topClasses),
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
