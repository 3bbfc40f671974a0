import fc from 'fast-check'
import { some, text, weighted } from './random-queries.js'

const node = fc.constantFrom(':a', ':b', ':c', ':d')
const predicate = fc.constantFrom(':p', ':q', ':r')
// Sums of these numbers are exact in any order. No two literals are equal in value, so that
// MIN, MAX and a total order have one right answer.
const number = fc.constantFrom('1', '2', '-3', '2.5', '4.0e0', '"0.5"^^xsd:float')
const other = fc.constantFrom('"x"', '"x"@en', 'true', '"2020-01-01"^^xsd:date', '"?"^^xsd:integer')
const fact = fc.oneof(
  text`${node} ${fc.constantFrom(':p', ':q')} ${weighted([6, node], [1, number], [1, other])} .`,
  text`${node} ${predicate} ${node} .`,
  text`${node} :n ${number} .`,
)

/** The body of an INSERT DATA. */
export const mixedData = text`${some(fact, 10, 30)} GRAPH :a { ${some(fact, 0, 10)} } GRAPH :g { ${some(fact, 1, 10)} }`

const variable = fc.constantFrom('?x', '?y', '?z', '?w')
const triple = text`${weighted([8, variable], [1, node])} ${weighted([4, predicate], [2, fc.constant(':n')], [2, fc.constant('?p')])} ${weighted([8, variable], [1, node])} .`
const expression = weighted(
  [6, variable],
  [1, text`${variable} + 1`],
  [1, text`STR(${variable})`],
  [1, text`COALESCE(${variable}, ${variable}, 0)`],
  [1, text`EXISTS { ${triple} }`],
)
const test = fc.oneof(
  text`${variable} != ${fc.oneof(variable, node)}`,
  text`${fc.constantFrom('', '!')}BOUND(${variable})`,
  text`isNumeric(${variable})`,
  text`${fc.constantFrom('', 'NOT')} EXISTS { ${triple} }`,
)
const optional = weighted(
  [3, text`OPTIONAL { ${triple} }`],
  [1, text`OPTIONAL { ${triple} ${triple} }`],
  [1, text`OPTIONAL { ${triple} FILTER(${test}) }`],
  [1, text`OPTIONAL { ${triple} OPTIONAL { ${triple} } }`],
)
const element = weighted(
  [4, triple],
  [2, optional],
  [1, text`FILTER(${test})`],
  [1, text`{ ${triple} } UNION { ${some(triple, 1, 2)} }`],
  [1, text`MINUS { ${triple} }`],
  [1, text`VALUES ${variable} { ${node} ${node} UNDEF }`],
  [1, text`GRAPH ${fc.constantFrom('?g', '?x', ':g')} { ${triple} }`],
  [1, text`${variable} :p+ ${variable} .`],
  [1, text`LATERAL { ${triple} }`],
)
const from = weighted([4, fc.constant('')], [1, fc.constant('FROM :a FROM :g FROM NAMED :g')])
const distinct = weighted([3, fc.constant('')], [1, fc.constant('DISTINCT')])

const aggregate = weighted(
  [3, text`COUNT(${distinct} *)`],
  [3, text`COUNT(${distinct} ${expression})`],
  [4, text`${fc.constantFrom('SUM', 'AVG', 'MIN', 'MAX')}(${distinct} ${expression})`],
  [1, text`STRLEN(GROUP_CONCAT(${distinct} ${variable}))`],
)
const keys = fc.subarray(['?x', '?y', '?p', '?g'], { maxLength: 2 }).map(list => list.join(' '))

function grouping(body, dataset = fc.constant('')) {
  return keys.chain(list => {
    const groupBy = fc.constant(list && `GROUP BY ${list}`)
    return text`SELECT ${fc.constant(list)} (${aggregate} AS ?n) (${aggregate} AS ?m) ${dataset} { ${body} } ${groupBy}`
  })
}

const body = fc.oneof(
  triple,
  text`GRAPH ?g { ${some(triple, 1, 2)} }`,
  text`${triple} ${some(element, 1, 3)}`,
  some(element, 1, 2),
)

/** Counts, other aggregates and distinct values, at the top and in subqueries. */
export const groupingQueries = weighted(
  [5, grouping(body, from)],
  [2, text`SELECT DISTINCT ?x ${fc.constantFrom('', '?y', '?p', '?g')} ${from} { ${body} }`],
  [
    1,
    text`SELECT * { ${triple} ${fc.constantFrom('', 'OPTIONAL', 'LATERAL')} { ${grouping(body)} } }`,
  ],
  [1, text`SELECT * { GRAPH ?h { ${grouping(body)} } }`],
  [1, text`SELECT (COUNT(*) AS ?k) (SUM(?n) AS ?l) { { ${grouping(body)} } ${triple} }`],
)

// Mostly a variable of its own, as in a list with optional columns.
const column = fc.constantFrom('?a', '?b', '?c', '?z')
const addition = weighted(
  [
    4,
    text`OPTIONAL { ${weighted([4, fc.constantFrom('?x', '?y')], [1, column])} ${predicate} ${column} }`,
  ],
  [1, text`OPTIONAL { ?x :n ${column} FILTER(${column} > 1) }`],
  [1, text`FILTER(${fc.constantFrom('', '!')}BOUND(${column}))`],
  [1, text`${column} ${predicate} ${variable} .`],
  [1, text`MINUS { ${column} ${predicate} ${variable} }`],
  [2, element],
)
const bind = name =>
  fc.option(text`BIND(${fc.oneof(expression, column)} AS ${fc.constant(name)})`, {
    nil: '',
    freq: 2,
  })
const listing = text`?x ${fc.constantFrom(':p', ':q', ':n', '?p')} ?y . ${some(addition, 0, 2)} ${bind('?d')} ${some(addition, 1, 2)} ${bind('?e')}`
const orderKey = text`${fc.constantFrom('ASC', 'DESC')}(${weighted([6, fc.constantFrom('?x', '?y')], [1, column], [1, fc.constant('?d')], [2, expression])})`

/** Pages of a SELECT, in parts. Rows may tie in `keys`, so a page can have several right answers. */
export const orderedQueries = fc.record({
  distinct,
  variables: fc.constantFrom('?x ?y ?a ?b ?c ?d ?e ?z ?w ?p', '?x ?y ?a ?e', '?x ?a ?b'),
  where: listing,
  keys: fc.array(orderKey, { minLength: 1, maxLength: 2 }),
  pageSize: fc.integer({ min: 1, max: 4 }),
})
