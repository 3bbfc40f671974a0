import knownPrefixes from '@zazuko/prefixes/prefixes'
import { STANDARD_PREFIXES } from '../formats/writing/standard-prefixes.js'
import type { Prefixes } from '../model/dataset.js'
import { FUNCTION_NAMESPACES } from './functions/signatures.js'
import { TEXT_NAMESPACE } from './text/calls.js'

const OWN: Prefixes = { ...STANDARD_PREFIXES, ...FUNCTION_NAMESPACES, text: TEXT_NAMESPACE }

/**
 * For SPARQL and Turtle that people type. Ours come first and win, so that `schema:` means what
 * writers mean by it, and `math:` names the functions.
 */
export const COMMON_PREFIXES: Prefixes = { ...OWN, ...knownPrefixes, ...OWN }
