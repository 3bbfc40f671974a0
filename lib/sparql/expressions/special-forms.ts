/** The forms that do not need all of their arguments to be free of errors (Query §17.4.1). */
import { equalValues } from '../../model/xsd/index.js'
import type { Batch } from '../runtime/batch.js'
import type { Evaluate, Test } from './types.js'

/** `||` if one true argument decides, `&&` if one false one does. That outweighs any error. */
export function connective(tests: readonly Test[], decisive: boolean): Test {
  return (batch, row) => {
    let failed = false
    for (const test of tests) {
      const truth = test(batch, row)
      if (truth === decisive) return decisive
      failed ||= truth === undefined
    }
    return failed ? undefined : !decisive
  }
}

export function membership(needle: Evaluate, list: readonly Evaluate[]): Test {
  return (batch, row) => {
    const value = needle(batch, row)
    let failed = false
    for (const item of list) {
      const candidate = value && item(batch, row)
      const equal = value && candidate && equalValues(value, candidate)
      if (equal) return true
      failed ||= equal === undefined
    }
    return failed ? undefined : false
  }
}

/** Gives a value or an id. */
type Branch<Result> = (batch: Batch, row: number) => Result

/** @param error What stands for an error. */
export function conditional<Result>(
  condition: Test,
  then: Branch<Result>,
  otherwise: Branch<Result>,
  error: Result,
): Branch<Result> {
  return (batch, row) => {
    const truth = condition(batch, row)
    if (truth === undefined) return error
    return truth ? then(batch, row) : otherwise(batch, row)
  }
}

/** @param error What stands for an error. */
export function coalesce<Result>(
  alternatives: readonly Branch<Result>[],
  error: Result,
): Branch<Result> {
  return (batch, row) => {
    for (const alternative of alternatives) {
      const result = alternative(batch, row)
      if (result !== error) return result
    }
    return error
  }
}
