import type * as RDF from '@rdfjs/types'
import { preferredText } from '../../formats/writing/display/labels.js'
import { termKey } from '../../model/terms.js'
import { distinct, type Link, type Reader } from './reader.js'
import { LABELS, XL_FORM, XL_PREFERRED } from './vocabulary.js'

/** The labels of a page's nodes, in the languages of its reader. */
export class Labels {
  readonly #reader: Reader
  readonly #languages: readonly string[]
  readonly #texts = new Map<string, RDF.Term[]>()
  #collator?: Intl.Collator

  /** The languages are valid tags, best first. */
  constructor(reader: Reader, languages: readonly string[]) {
    this.#reader = reader
    this.#languages = languages
  }

  /** Call it before `of`, with as many terms at once as are known. A refused term has no label. */
  async load(terms: readonly RDF.Term[]): Promise<void> {
    const nodes = distinct(terms).filter(term => isNode(term) && !this.#texts.has(termKey(term)))
    const allowed = (await this.#reader.permissions?.filter(nodes, node => node)) ?? nodes
    const links = await this.#reader.links(allowed, LABELS)
    const isXl = ({ property, value }: Link): boolean =>
      XL_PREFERRED.equals(property) && isNode(value)
    const xlLabels = links.filter(isXl).map(({ value }) => value)
    const forms = valuesByNode(await this.#reader.links(xlLabels, [XL_FORM]))
    for (const node of nodes) this.#texts.set(termKey(node), [])
    for (const link of links) {
      const texts = isXl(link) ? (forms.get(termKey(link.value)) ?? []) : [link.value]
      this.#texts.get(termKey(link.node))?.push(...texts)
    }
  }

  of(node: RDF.Term): RDF.Literal | undefined {
    return this.best(this.all(node))
  }

  /** In every language. */
  all(node: RDF.Term): readonly RDF.Term[] {
    return this.#texts.get(termKey(node)) ?? []
  }

  best(texts: readonly RDF.Term[]): RDF.Literal | undefined {
    return preferredText(texts, ...this.#languages, '', 'en')
  }

  /** In the order of their labels in the reader's alphabet, and then those that have none. */
  async sorted<Term extends RDF.Term>(terms: readonly Term[]): Promise<Term[]> {
    await this.load(terms)
    const keyed = terms.map(term => {
      const label = this.of(term)
      return { term, rank: label ? 0 : 1, text: (label ?? term).value }
    })
    keyed.sort((left, right) => left.rank - right.rank || this.compare(left.text, right.text))
    return keyed.map(({ term }) => term)
  }

  compare(left: string, right: string): number {
    this.#collator ??= new Intl.Collator([...this.#languages, 'en'], { numeric: true })
    return this.#collator.compare(left, right)
  }
}

export function isNode({ termType }: RDF.Term): boolean {
  return termType === 'NamedNode' || termType === 'BlankNode'
}

/** By the node's key. */
export function valuesByNode(links: readonly Link[]): Map<string, RDF.Term[]> {
  const values = new Map<string, RDF.Term[]>()
  for (const { node, value } of links) {
    const known = values.get(termKey(node))
    if (known) known.push(value)
    else values.set(termKey(node), [value])
  }
  return values
}
