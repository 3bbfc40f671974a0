/** Some functions need less of a variable than its whole term, and that less is quicker to get. */
import { stringValue, type Value } from '../../model/xsd/index.js'
import type { TermId } from '../../storage/snapshot.js'
import type { Call } from '../functions/call.js'
import type { FunctionName } from '../functions/signatures.js'
import { UNBOUND } from '../runtime/batch.js'
import type { TermTable } from '../runtime/terms/term-table.js'

export type Reader = (terms: TermTable, id: TermId) => Value | undefined

const MOST_FORMS = 256

const READERS: Partial<Record<FunctionName, Reader>> = {
  '+': readNumber,
  '-': readNumber,
  '*': readNumber,
  '/': readNumber,
  abs: readNumber,
  ceil: readNumber,
  floor: readNumber,
  round: readNumber,
  // SECONDS is not among these, since it also gives the fraction.
  year: readMoment,
  month: readMoment,
  day: readMoment,
  hours: readMoment,
  minutes: readMoment,
  str: readText,
}

/** How to read a variable that is an argument of this function, if not as a whole. */
export function readerFor(name: FunctionName): Reader | undefined {
  return READERS[name]
}

function readNumber(terms: TermTable, id: TermId): Value | undefined {
  return terms.number(id) ?? terms.value(id)
}

function readMoment(terms: TermTable, id: TermId): Value | undefined {
  return terms.moment(id) ?? terms.value(id)
}

/** An IRI or a literal as the string of its text. */
function readText(terms: TermTable, id: TermId): Value | undefined {
  if (id === UNBOUND || id >= terms.firstOwnId) return terms.value(id)
  const termType = terms.termType(id)
  const hasText = termType === 'Literal' || termType === 'NamedNode'
  return hasText ? stringValue(terms.text(id)) : terms.value(id)
}

/** Whether a function gives the same for all terms that differ only in their text. */
export function ignoresText(name: FunctionName): boolean {
  return name === 'lang' || name === 'datatype' || name === 'haslang'
}

/** Calls such a function once for each form of term, so that no other term is decoded. */
export function byForm(call: Call, terms: TermTable): (id: TermId) => Value | undefined {
  const results = new Map<number, Value>()
  return id => {
    if (id === UNBOUND) return undefined
    const form = terms.form(id)
    const known = form === undefined ? undefined : results.get(form)
    if (known) return known
    const result = call([terms.value(id)!])
    if (result && form !== undefined && results.size < MOST_FORMS) results.set(form, result)
    return result
  }
}
