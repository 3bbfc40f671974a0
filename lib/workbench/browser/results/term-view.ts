import type * as RDF from '@rdfjs/types'
import { BlankLabels } from '../../../formats/writing/display/blank-labels.js'
import { isSafeLink } from '../../../formats/writing/display/safe-links.js'
import type { ShortNames } from '../../../formats/writing/display/short-names.js'
import {
  literalNote,
  type NodeNamer,
  termText,
} from '../../../formats/writing/display/term-text.js'
import { clipped } from '../../../formats/writing/display/wording.js'
import { h } from '../dom.js'

/** A cell shows one line, and laying out a megabyte for it would stall scrolling. */
const LONGEST_CELL = 500

export class TermView {
  readonly nameOf: NodeNamer
  readonly #site?: URL

  /** With a site, IRIs lead to their pages there. */
  constructor(names: ShortNames, site?: URL) {
    this.#site = site
    const labels = new BlankLabels()
    this.nameOf = node => (node.termType === 'BlankNode' ? labels : names).of(node.value)
  }

  text(term: RDF.Term): string {
    return termText(term, this.nameOf)
  }

  /** In short, for a table. */
  cell(term: RDF.Term): HTMLElement {
    const view = this.#view(term, this.nameOf, LONGEST_CELL)
    view.title = clipped(term.termType === 'Quad' ? this.text(term) : term.value, LONGEST_CELL)
    return view
  }

  /** With nothing cut short or abbreviated. */
  whole(term: RDF.Term): HTMLElement {
    const inFull: NodeNamer = node =>
      node.termType === 'NamedNode' ? node.value : `_:${node.value}`
    return this.#view(term, inFull, Infinity)
  }

  #view(term: RDF.Term, nameOf: NodeNamer, longest: number): HTMLElement {
    if (term.termType === 'Literal') {
      const note = literalNote(term, nameOf)
      const text = h('bdi', { dir: term.direction || undefined }, clipped(term.value, longest))
      return h('span', { class: 'literal' }, text, note && [' ', h('small', {}, note)])
    }
    const text = clipped(termText(term, nameOf), longest)
    const href = term.termType === 'NamedNode' && this.#linkTo(term.value)
    return href ? h('a', { href, target: '_blank', rel: 'noreferrer' }, text) : h('span', {}, text)
  }

  #linkTo(iri: string): string | undefined {
    if (this.#site) return new URL(`-/resource?${new URLSearchParams({ iri })}`, this.#site).href
    return isSafeLink(iri) ? iri : undefined
  }
}
