/** Some functions need less of a variable than its whole term, and that less is quicker to get. */
import { toValue, type Value } from '../../model/xsd/index.js'
import { Parsed } from '../../model/xsd/value.js'
import type { TermId } from '../../storage/snapshot.js'
import type { FunctionName } from '../functions/signatures.js'
import { UNBOUND } from '../runtime/batch.js'
import type { TermTable } from '../runtime/terms/term-table.js'

export type Reader = (terms: TermTable, id: TermId) => Value | undefined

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
  str: readUnparsed,
  datatype: readUnparsed,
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

function readUnparsed(terms: TermTable, id: TermId): Value | undefined {
  if (id === UNBOUND) return undefined
  const term = terms.term(id)
  return term.termType === 'Literal' ? new Parsed('unknown', term.value, term) : toValue(term)
}
