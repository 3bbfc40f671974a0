import type * as RDF from '@rdfjs/types'
import { BlankNode, type Direction, Literal, NamedNode } from '../../../model/terms.js'
import { toValue, type Value } from '../../../model/xsd/index.js'
import type { Dictionary, TermId } from '../../../storage/snapshot.js'
import { heapLimit } from '../../../support/memory-gauge.js'
import { processBudget } from '../../../support/process-budget.js'
import { IdPages } from './id-pages.js'
import { MagnitudeCache, Shape } from './magnitudes.js'
import { TermTypeCache } from './term-types.js'

/** All of a term but its text. The literals of one datatype or language share theirs. */
type Template = 'NamedNode' | 'BlankNode' | RDF.Literal

/** A term's text, or its parsed value. */
type Content = string | Value | undefined

/** Two cells for each id: its content, and the template for a text. */
type Page = (Content | RDF.Literal)[]

const PAGE_BITS = 8
const PAGE_MASK = (1 << PAGE_BITS) - 1
const CELLS_PER_PAGE = 2 << PAGE_BITS

const BYTES_PER_CELL = 8
const BYTES_PER_TEXT = 24
const BYTES_PER_OBJECTS = 192
/** A longer text takes so long to search that decoding it again adds little. */
const LONGEST_TEXT = 4096
const SHARE_OF_HEAP = 1 / 16
/** Caches lower the capacity as they fill, so those of many stores hold one another back. */
const SHARE_OF_CAPACITY = 1 / 4
/**
 * Filling the cache costs more than it saves when the terms in use do not fit. So a full one stays
 * as it is for one miss for each so many of its bytes, and only then is cleared.
 */
const BYTES_PER_MISS = 16

const caches = new WeakMap<object, ValueCache>()
let defaultBudget: number | undefined

/**
 * Decoded terms by id, shared by all queries on one dictionary.
 *
 * Of most terms it keeps only the text, and makes the objects around that anew for each use. Objects
 * that die young cost less than old ones, each of which is a cache miss and work for the collector.
 */
export class ValueCache {
  readonly magnitudes = new MagnitudeCache()
  readonly termTypes = new TermTypeCache()
  readonly #budget: number
  readonly #pages = new IdPages(PAGE_BITS, () => this.#newPage())
  readonly #templates = new Map<string, RDF.Literal>()
  #bytes = 0
  /** Since it has been full. */
  #misses = 0

  /** @param budget In bytes. */
  constructor(budget: number) {
    this.#budget = budget
  }

  static of({ identity }: Dictionary): ValueCache {
    defaultBudget ??= heapLimit() * SHARE_OF_HEAP
    let cache = caches.get(identity)
    if (cache === undefined) caches.set(identity, (cache = new ValueCache(defaultBudget)))
    return cache
  }

  term(id: TermId, dictionary: Dictionary): RDF.Term {
    const page = this.#pages.find(id)
    const cell = cellOf(id)
    const content = page?.[cell] as Content
    if (typeof content === 'string') return termOf(content, page?.[cell + 1] as Template)
    if (content !== undefined) return content.term as RDF.Term
    const term = dictionary.decode(id)
    this.#keepText(id, term)
    return term
  }

  /** The same as `term(id).value`, with no object made. */
  text(id: TermId, dictionary: Dictionary): string {
    const content = this.#pages.find(id)?.[cellOf(id)]
    return typeof content === 'string' ? content : this.term(id, dictionary).value
  }

  /** Enters a term in `magnitudes`, and gives its shape. One with no magnitude will need its text. */
  measure(id: TermId, dictionary: Dictionary): number {
    const isKept = this.#pages.find(id)?.[cellOf(id)] !== undefined
    const term = isKept ? this.term(id, dictionary) : dictionary.decode(id)
    const shape = this.magnitudes.set(id, toValue(term))
    if (shape === Shape.OTHER && !isKept) this.#keepText(id, term)
    return shape
  }

  value(id: TermId, dictionary: Dictionary): Value {
    const content = this.#pages.find(id)?.[cellOf(id)] as Content
    if (typeof content === 'object') return content
    const value = toValue(this.term(id, dictionary))
    // Numbers and dates take long to parse, so one that is asked for again is kept whole.
    if (content !== undefined && typeof value.value !== 'string' && this.#hasRoom()) {
      this.#pages.of(id)[cellOf(id)] = value
      this.#bytes += BYTES_PER_OBJECTS
    }
    return value
  }

  /**
   * Brings the texts of these ids into the processor's cache. A loop this short has many reads from
   * memory under way at once, where one that also works on each text waits for them one by one.
   * The result only keeps the compiler from dropping the reads.
   */
  prefetch(ids: Uint32Array): number {
    let length = 0
    for (let at = 0; at < ids.length; at++) {
      const content = this.#pages.find(ids[at])?.[cellOf(ids[at])]
      if (typeof content === 'string') length += content.length
    }
    return length
  }

  #keepText(id: TermId, term: RDF.Term): void {
    if (term.value.length > LONGEST_TEXT || !this.#hasRoom()) return
    const template = this.#templateOf(term)
    if (template === undefined) return
    const page = this.#pages.of(id)
    page[cellOf(id)] = term.value
    page[cellOf(id) + 1] = template
    this.#bytes += BYTES_PER_TEXT + term.value.length
  }

  #newPage(): Page {
    this.#bytes += CELLS_PER_PAGE * BYTES_PER_CELL
    return new Array<undefined>(CELLS_PER_PAGE).fill(undefined)
  }

  #templateOf(term: RDF.Term): Template | undefined {
    const { termType } = term
    if (termType === 'NamedNode' || termType === 'BlankNode') return termType
    if (termType !== 'Literal') return undefined
    const { datatype, language, direction } = term
    const key = language || datatype.value
    const known = this.#templates.get(key)
    // Keys can coincide, as those of "a"@en and "a"@en--rtl do. The later one then wins.
    if (known?.language === language && known.direction === direction) return known
    const template = new Literal('', datatype, language, direction as Direction)
    this.#templates.set(key, template)
    this.#bytes += BYTES_PER_OBJECTS + key.length
    return template
  }

  #hasRoom(): boolean {
    const budget = Math.min(this.#budget, processBudget().capacity * SHARE_OF_CAPACITY)
    if (this.#bytes < budget) return true
    if (++this.#misses * BYTES_PER_MISS < this.#bytes) return false
    this.#pages.clear()
    this.#templates.clear()
    this.#bytes = this.#misses = 0
    return true
  }
}

function cellOf(id: TermId): number {
  return (id & PAGE_MASK) * 2
}

function termOf(text: string, template: Template): RDF.Term {
  if (template === 'NamedNode') return new NamedNode(text)
  if (template === 'BlankNode') return new BlankNode(text)
  return new Literal(text, template.datatype, template.language, template.direction as Direction)
}
