import type * as RDF from '@rdfjs/types'
import type { StoredText } from '../../model/stored-rows.js'
import type { Link, PageReader } from '../paged/pages.js'
import { RowCursor } from '../rows/row-cursor.js'
import { ANY, DEFAULT_GRAPH_ID, type Dictionary, type TermId } from '../snapshot.js'
import type { State } from '../paged/state.js'
import type { NewTerms } from './new-terms.js'
import type { TermCache } from './term-cache.js'
import {
  decodeTerm,
  type EncodedTerm,
  type TermBytes,
  termEncoder,
  termTypeOf,
  textOf,
} from './term-codec.js'
import type { HashKey } from './term-hash.js'
import { TermLocator } from './term-pages.js'

/** In bytes. A full cache of longer terms would take too much of a small heap. */
const MAX_CACHED_TERM = 256
const NO_BYTES: Buffer = Buffer.alloc(0)

/** The terms in a state's pages and, in a draft, those that it had added at the time. */
export class TermDictionary implements Dictionary {
  readonly size: number
  readonly identity: object

  readonly #storedCount: number
  readonly #hashKey: HashKey
  readonly #locator: TermLocator
  readonly #hashRoot: Link
  readonly #pages: PageReader
  readonly #cache: TermCache
  readonly #newTerms?: NewTerms
  readonly #text = { bytes: NO_BYTES, start: 0, end: 0, form: 0 }
  #byHash?: RowCursor

  constructor(state: State, pages: PageReader, cache: TermCache, newTerms?: NewTerms) {
    this.#storedCount = state.termCount
    this.#hashKey = state.hashKey
    this.#locator = new TermLocator(state.roots.terms, pages)
    this.#hashRoot = state.roots.termHashes
    this.#pages = pages
    this.#cache = cache
    this.#newTerms = newTerms?.count ? newTerms : undefined
    this.size = state.termCount + (newTerms?.count ?? 0)
    // After a rollback, the ids of new terms go to other terms.
    this.identity = this.#newTerms ?? cache
  }

  idOf(term: RDF.Term): TermId {
    if (term.termType === 'DefaultGraph') return DEFAULT_GRAPH_ID
    if (!termEncoder.encode(term, part => this.idOf(part))) return ANY
    const hash = termEncoder.hash(this.#hashKey)
    const id = this.#newTerms?.find(termEncoder, hash) || this.findStored(termEncoder, hash)
    return id < this.size ? id : ANY
  }

  findStored(term: EncodedTerm, hash: number): TermId {
    const cursor = (this.#byHash ??= new RowCursor(this.#hashRoot, this.#pages, 1))
    cursor.key[0] = hash
    cursor.find()
    while (cursor.next()) {
      const ids = cursor.columns[1]
      for (let row = cursor.start; row < cursor.end; row++) {
        if (term.equals(this.#locator.locate(ids[row]))) return ids[row]
      }
    }
    return ANY
  }

  term(id: TermId): RDF.Term {
    const cache = id < this.#storedCount ? this.#cache : this.#newTerms!.cache
    return cache.get(id) ?? this.#decodeInto(cache, id)
  }

  decode(id: TermId): RDF.Term {
    return decodeTerm(this.#locate(id), this)
  }

  text(id: TermId): StoredText | undefined {
    return textOf(this.#locate(id), this.#text)
  }

  termType(id: TermId): RDF.Term['termType'] {
    return termTypeOf(this.#locate(id))
  }

  #decodeInto(cache: TermCache, id: TermId): RDF.Term {
    const bytes = this.#locate(id)
    const isShort = bytes.end - bytes.start <= MAX_CACHED_TERM
    const term = decodeTerm(bytes, this)
    if (isShort) cache.set(id, term)
    return term
  }

  #locate(id: TermId): TermBytes {
    return id < this.#storedCount ? this.#locator.locate(id) : this.#newTerms!.locate(id)
  }
}
