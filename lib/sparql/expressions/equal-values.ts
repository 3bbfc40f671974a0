/** Two ways to find what `=` accepts without trying every term: list the terms, or hash the values. */
import type * as RDF from '@rdfjs/types'
import { rankOf } from '../../model/term-order.js'
import { Literal, NamedNode } from '../../model/terms.js'
import { XSD_NS, XSD_STRING } from '../../model/well-known.js'
import { toTerm, toValue, type Value } from '../../model/xsd/index.js'
import { toDouble } from '../../model/xsd/numeric.js'
import { STRING_TYPES } from '../../model/xsd/text.js'
import { isDateTime, isDuration, isNumeric } from '../../model/xsd/value.js'
import { ANY, DEFAULT_GRAPH_ID, type TermId } from '../../storage/snapshot.js'
import { UNBOUND } from '../runtime/batch.js'
import { mix } from '../runtime/tables/tuple-table.js'
import { type Execution, isGraphNode, type QueryDataset } from '../runtime/execution.js'

/** How a variable is compared with a value: by sameTerm, by `=`, or as the argument of STR. */
export type Comparison = 'term' | 'value' | 'text'

/** What a variable can hold: the objects of triples, their other parts, or any term at all. */
export type Range = 'objects' | 'nodes' | 'any'

/** Of strings with and without a language. */
const TEXT_RANK = rankOf({ kind: 'string' })

/** Lists the terms that can match a value, where they are few. The list may have some that do not. */
export class EqualTerms {
  readonly #execution: Execution
  readonly #comparison: Comparison
  readonly #range: Range
  #stringTypes?: NamedNode[]

  constructor(execution: Execution, comparison: Comparison, range: Range) {
    this.#execution = execution
    this.#comparison = comparison
    this.#range = range
  }

  /** Nothing if there is no end to them, as with 1, 01, 1.0 and so on. */
  ofValue(value: Value): TermId[] | undefined {
    const { kind } = value
    if (this.#comparison === 'text') {
      if (kind !== 'string') return []
      return this.#range === 'nodes' ? this.#idsOf([new NamedNode(value.value)]) : undefined
    }
    if (
      this.#comparison === 'term' ||
      kind === 'iri' ||
      kind === 'blank' ||
      kind === 'langString'
    ) {
      return this.#idsOf([toTerm(value)])
    }
    if (this.#range === 'nodes') return []
    if (kind !== 'string' || this.#range === 'any') return undefined
    return this.#idsOf(this.#datatypes.map(datatype => new Literal(value.value, datatype)))
  }

  /** The same, mostly with no look-up in the dictionary. */
  ofId(id: TermId): TermId[] | undefined {
    if (id === UNBOUND) return []
    const { terms } = this.#execution
    if (this.#comparison === 'text') return this.ofValue(terms.value(id)!)
    const termType = terms.termType(id)
    if (this.#comparison === 'term' || termType === 'NamedNode' || termType === 'BlankNode')
      return [id]
    const isStoredText = id < terms.firstOwnId && terms.rank(id) === TEXT_RANK
    const isAlone = isStoredText && this.#range !== 'any' && this.#datatypes.length === 1
    return isAlone ? [id] : this.ofValue(terms.value(id)!)
  }

  /** An `xsd:token` equals the string with its text, but few stores have such types. */
  get #datatypes(): NamedNode[] {
    return (this.#stringTypes ??= Object.keys(STRING_TYPES)
      .map(name => new NamedNode(XSD_NS + name))
      .filter(datatype => this.#execution.dataset.dictionary.idOf(datatype) !== ANY)
      .concat(XSD_STRING))
  }

  #idsOf(candidates: readonly RDF.Term[]): TermId[] {
    const { terms, dataset } = this.#execution
    if (this.#range === 'any') return candidates.map(term => terms.idOf(term))
    const ids = candidates.map(term => dataset.dictionary.idOf(term))
    const stored = ids.filter(id => id !== ANY && id < terms.firstOwnId)
    // The dictionary also has the terms of hidden graphs, which a plan's row counts must not show.
    return dataset.dictionary.view ? stored.filter(id => isInUse(dataset, id)) : stored
  }
}

function isInUse(dataset: QueryDataset, id: TermId): boolean {
  const isIn = (graph: TermId): boolean =>
    isGraphNode(dataset, id, graph) || dataset.count(ANY, id, ANY, graph) > 0
  return isIn(DEFAULT_GRAPH_ID) || isIn(ANY) || dataset.hasGraph(id)
}

/** Of a longer text, only the ends are hashed. */
const HASHED_CHARACTERS = 512
const double = new Float64Array(1)
const halves = new Uint32Array(double.buffer)

/**
 * The same for equal values, and never `UNBOUND`. A float equals each integer and decimal that
 * rounds to it, so numbers are hashed as floats.
 */
export function coarseHash(value: Value): number {
  return hashOf(value) >>> 1 || 1
}

/** Tells apart numbers that round to one float. That of a float is `UNBOUND`, which joins with all. */
export function fineHash(value: Value): number {
  if (value.kind === 'float') return UNBOUND
  return (isNumeric(value) && hashOfNumber(toDouble(value)) >>> 1) || 1
}

function hashOf(value: Value): number {
  if (isNumeric(value)) return hashOfNumber(Math.fround(toDouble(value)))
  if (isDateTime(value)) {
    return mix(hashOfNumber(Number(value.value.instant)), hashOfText(value.value.fraction))
  }
  if (isDuration(value)) return mix(hashOfNumber(value.value.seconds.nearest), value.value.months)
  if (value.kind === 'boolean') return mix(1, Number(value.value))
  if (value.kind !== 'triple') return hashOfText(value.value)
  const { subject, predicate, object } = value.term
  return mix(mix(hashOfText(subject.value), hashOfText(predicate.value)), hashOf(toValue(object)))
}

function hashOfNumber(number: number): number {
  // Neither -0 nor any of the many forms of NaN may show.
  double[0] = number || 0
  return mix(mix(0, halves[0]), halves[1])
}

function hashOfText(text: string): number {
  const { length } = text
  const end = HASHED_CHARACTERS / 2
  const part = length > HASHED_CHARACTERS ? text.slice(0, end) + text.slice(-end) : text
  let hash = length
  for (let at = 0; at < part.length; at++) hash = mix(hash, part.charCodeAt(at))
  return hash
}
