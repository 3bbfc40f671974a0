import type * as RDF from '@rdfjs/types'
import { type Attributes, element, escapeHtml } from '../../formats/html/page/markup.js'
import { isSafeLink } from '../../formats/writing/display/safe-links.js'
import { ShortNames } from '../../formats/writing/display/short-names.js'
import { clipped } from '../../formats/writing/display/wording.js'
import { prefixesOption } from '../../model/prefixes.js'
import { XSD_STRING } from '../../model/well-known.js'
import { decodeIfValid } from '../../http/request/iri-spellings.js'
import { distinct } from '../data/reader.js'
import { languageName } from '../languages.js'
import type { Visit } from '../visit.js'
import { commonName } from './property-names.js'

/** What a page calls something. */
export interface Name {
  readonly value: string
  readonly language?: string
  readonly direction?: string | null
}

const LONGEST_LABEL = 200
/** These hold code or content, and name nothing. */
const NOT_A_NAME = /^\s*(?:javascript|vbscript|data|blob):/i

/** Writes terms by their labels, which must have been loaded. */
export class TermView {
  readonly #visit: Visit
  readonly #short: ShortNames
  readonly #pageless = new Set<string>()

  constructor(visit: Visit) {
    this.#visit = visit
    const prefixes = { ...visit.reader.prefixes, ...prefixesOption(visit.options.prefixes) }
    this.#short = new ShortNames(prefixes)
  }

  /** Reads what `value` needs. An IRI that stands only inside triple terms has no page to link to. */
  async load(values: readonly RDF.Term[]): Promise<void> {
    const { labels, reader } = this.#visit
    await labels.load(values.flatMap(nodesIn))
    const inner = values.filter(({ termType }) => termType === 'Quad').flatMap(nodesIn)
    for (const node of distinct(inner)) {
      if (node.termType === 'NamedNode' && !(await reader.knows(node)))
        this.#pageless.add(node.value)
    }
  }

  /** The label, or else the shortest form of the IRI. */
  name(node: RDF.Term): Name {
    const label = this.#visit.labels.of(node)
    if (label === undefined) return { value: this.identifier(node) }
    const { value, language, direction } = label
    return { value: clipped(value, LONGEST_LABEL), language, direction }
  }

  /** For a property or a class, whose IRI ends in words that can stand in for a label. */
  wording(node: RDF.Term): Name {
    const local = /[/#]([a-z][\w-]*)$/i.exec(node.value)?.[1]
    if (this.#visit.labels.of(node) || local === undefined) return this.name(node)
    const words = local
      .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
      .replace(/ [A-Z](?=[a-z])/g, start => start.toLowerCase())
    const common = commonName(node.value, 'outgoing', this.#visit.languages)
    return common ?? { value: words[0].toUpperCase() + words.slice(1) }
  }

  identifier({ termType, value }: RDF.Term): string {
    if (termType !== 'NamedNode') return 'Unnamed resource'
    const { namespace } = this.#visit.survey
    const isOwn = namespace !== undefined && value.startsWith(namespace) && value !== namespace
    return isOwn ? decodeIfValid(value.slice(namespace.length)) : this.#short.of(value)
  }

  link(node: RDF.Term, name = this.name(node), attributes?: Attributes): string {
    if (node.termType !== 'NamedNode' || NOT_A_NAME.test(node.value)) return text('span', name)
    const title = this.#short.of(node.value)
    if (this.#pageless.has(node.value)) return text('span', name, { title })
    return text('a', name, { href: this.#visit.addresses.term(node), title, ...attributes })
  }

  /** A link by `wording`. */
  wordLink(node: RDF.Term): string {
    return this.link(node, this.wording(node))
  }

  /** Heads the resources that point at a term with a property. */
  inverseLink(property: RDF.Term): string {
    const name = commonName(property.value, 'incoming', this.#visit.languages)
    return name ? this.link(property, name) : `<small>via</small> ${this.wordLink(property)}`
  }

  /** Any term. An IRI from elsewhere that has no label also links to its own host. */
  value(term: RDF.Term): string {
    if (term.termType === 'Literal') return this.literal(term)
    if (term.termType === 'Quad') {
      const parts = [
        this.value(term.subject),
        this.wordLink(term.predicate),
        this.value(term.object),
      ]
      return `<span class="triple">${parts.join(' ')}</span>`
    }
    const { labels, survey } = this.#visit
    const isForeign =
      !labels.of(term) && !(survey.namespace && term.value.startsWith(survey.namespace))
    if (!isForeign || term.termType !== 'NamedNode' || !isSafeLink(term.value))
      return this.link(term)
    const outward = { class: 'outward', href: term.value, 'aria-label': `Open ${term.value}` }
    return this.link(term) + element('a', { ...outward, rel: 'noreferrer' }, '↗')
  }

  literal(literal: RDF.Literal): string {
    const { value, language, datatype } = literal
    const html = text('span', literal, { class: 'text' })
    if (language) return `${html} ${text('small', { value: languageName(language), language })}`
    if (XSD_STRING.equals(datatype)) return value === '' ? '<small>empty</small>' : html
    const note = this.#short.of(datatype.value).replace(/^xsd:/, '')
    return `${html} <small>${escapeHtml(note)}</small>`
  }
}

/** An element that holds text from the data, with its language and direction. */
export function text(tag: string, name: Name, attributes?: Attributes): string {
  const own = { lang: name.language || undefined, dir: name.direction || 'auto' }
  return element(tag, { ...attributes, ...own }, escapeHtml(name.value))
}

/** The nodes that a term shows, inside a triple term too. */
function nodesIn(term: RDF.Term): RDF.Term[] {
  if (term.termType !== 'Quad') return [term]
  return [term.subject, term.predicate, term.object].flatMap(nodesIn)
}
