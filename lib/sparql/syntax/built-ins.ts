export interface BuiltIn {
  /** The name in the algebra and in SSE. */
  name: string
  fewestArguments: number
  mostArguments: number
}

const NAMES_BY_ARGUMENT_COUNT: readonly [fewest: number, most: number, names: string][] = [
  [0, 0, 'now rand struuid uuid'],
  [0, 1, 'bnode'],
  [0, Infinity, 'coalesce concat'],
  [1, 1, 'bound datatype iri lang langdir str haslang haslangdir'],
  [1, 1, 'isBlank isIRI isLiteral isNumeric isTRIPLE subject predicate object'],
  [1, 1, 'abs ceil floor round encode_for_uri lcase strlen ucase md5 sha1 sha256 sha384 sha512'],
  [1, 1, 'year month day hours minutes seconds timezone tz'],
  [2, 2, 'adjust contains langMatches sameTerm strafter strbefore strdt strends strlang strstarts'],
  [2, 3, 'regex substr'],
  [3, 3, 'if strlangdir triple'],
  [3, 4, 'replace'],
]

const SYNONYMS = new Map([
  ['URI', 'IRI'],
  ['ISURI', 'ISIRI'],
])

const BUILT_INS = new Map<string, BuiltIn>(
  NAMES_BY_ARGUMENT_COUNT.flatMap(([fewestArguments, mostArguments, names]) =>
    names.split(' ').map(name => [name.toUpperCase(), { name, fewestArguments, mostArguments }]),
  ),
)

export const AGGREGATE_KEYWORDS: ReadonlySet<string> = new Set([
  'COUNT',
  'SUM',
  'MIN',
  'MAX',
  'AVG',
  'SAMPLE',
  'GROUP_CONCAT',
])

/** How tightly each infix operator binds. */
export const PRECEDENCE = { or: 1, and: 2, comparison: 3, sum: 4, product: 5, unary: 6 } as const

export const INFIX_OPERATORS: ReadonlyMap<string, number> = new Map([
  ['||', PRECEDENCE.or],
  ['&&', PRECEDENCE.and],
  ...['=', '!=', '<', '<=', '>', '>='].map(name => [name, PRECEDENCE.comparison] as const),
  ['+', PRECEDENCE.sum],
  ['-', PRECEDENCE.sum],
  ['*', PRECEDENCE.product],
  ['/', PRECEDENCE.product],
])

/** The function that a keyword in upper case names. */
export function builtIn(keyword: string): BuiltIn | undefined {
  return BUILT_INS.get(SYNONYMS.get(keyword) ?? keyword)
}

/** Says what is wrong with a call that has this many arguments, if anything. */
export function argumentCountProblem(callee: BuiltIn, count: number): string | undefined {
  const { name, fewestArguments: fewest, mostArguments: most } = callee
  if (count >= fewest && count <= most) return undefined
  let expected = `${fewest} or ${most === Infinity ? 'more' : most} arguments`
  if (fewest === most) expected = fewest === 1 ? '1 argument' : `${fewest} arguments`
  return `${name.toUpperCase()} takes ${expected}, not ${count}`
}
