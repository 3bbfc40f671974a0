export { compareValues, equalValues } from './compare.js'
export { toTerm } from './format.js'
export { toValue } from './parse.js'
export { booleanValue, FALSE, integerValue, stringValue, TRUE, type Value } from './value.js'
