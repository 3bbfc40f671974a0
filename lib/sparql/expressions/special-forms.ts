/** The forms that do not need all of their arguments to be free of errors (Query §17.4.1). */
import { equalValues } from '../../model/xsd/index.js'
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

export function conditional(condition: Test, then: Evaluate, otherwise: Evaluate): Evaluate {
  return (batch, row) => {
    const truth = condition(batch, row)
    if (truth === undefined) return undefined
    return truth ? then(batch, row) : otherwise(batch, row)
  }
}

export function coalesce(alternatives: readonly Evaluate[]): Evaluate {
  return (batch, row) => {
    for (const alternative of alternatives) {
      const value = alternative(batch, row)
      if (value !== undefined) return value
    }
    return undefined
  }
}
