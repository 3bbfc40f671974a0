import fc from 'fast-check'
import { some, text, weighted } from './random-queries.js'
import { ex } from './terms.js'

const oneOf = fc.constantFrom

/** Each list has terms that are equal, or look as if they might be. */
const ALIKE = [
  ['1', '01', '1.0', '1e0', '"1"^^xsd:byte', '"1"^^xsd:float', '"1"', 'true', '"1"^^xsd:boolean'],
  ['0', '-0e0', '"-0"^^xsd:float', '0.0', '"NaN"^^xsd:double', '"NaN"^^xsd:float', '2', '2.0'],
  ['0.1', '0.1e0', '"0.1"^^xsd:float', '16777217', '16777216', '"16777216"^^xsd:float'],
  ['9007199254740993', '9007199254740992', '9007199254740992e0', '"x"^^xsd:integer'],
  ['"a"', '"A"', '"a"^^xsd:token', '"a"@en', '"a"@EN', '"a"@en--rtl', '"a"^^:t', '"a"^^xsd:anyURI'],
  ['"2020-01-01T12:00:00Z"', '"2020-01-01T14:00:00.0+02:00"', '"2020-01-01T12:00:00"'].map(
    moment => `${moment}^^xsd:dateTime`,
  ),
  ['"2020-01-01"^^xsd:date', '"2020-01-01Z"^^xsd:date', '"2020-01-01+00:00"^^xsd:date'],
  [
    '"P1D"^^xsd:duration',
    '"PT24H"^^xsd:dayTimeDuration',
    '"0a"^^xsd:hexBinary',
    '"0A"^^xsd:hexBinary',
  ],
  ['<<( :n0 :p 1 )>>', '<<( :n0 :p 01 )>>', '<<( :n0 :p "NaN"^^xsd:double )>>'],
  [':n0', ':n1', '"http://example.org/n0"', '"http://example.org/n1"^^xsd:token'],
]
const node = fc.nat(23).map(number => `:n${number}`)
const mixed = oneOf(...ALIKE.flat())
const constant = weighted([2, node], [3, mixed])

/** Enough that seeks look cheaper than scans. `:p` and `:q` have any values, and `:r` nodes. */
export const mixedData = (() => {
  const fact = fc.oneof(
    text`${node} ${oneOf(':p', ':q')} ${constant} .`,
    text`${node} ${oneOf(':p', ':q')} ${weighted([9, mixed], [1, oneOf('_:b')])} .`,
    text`${node} :r ${node} .`,
  )
  const rare = text`${node} :k ${weighted([2, node], [1, mixed])} .`
  const graph = text`GRAPH ${node} { ${some(fact, 10, 15)} }`
  return text`${some(fact, 120, 140)} ${some(rare, 2, 3)} ${some(graph, 2, 2)}`
})()

/** Patterns that may bind `value` for `subject`. Their other variables end in `own`. */
function source(subject, value, own) {
  const triple = text`${oneOf(subject)} ${oneOf(':p', ':q', ':r')} ${oneOf(value)} .`
  const other = text`${oneOf(subject)} ${oneOf(':p', ':r', ':k')} ?o${oneOf(own)} .`
  const [s, v, o] = [subject, value, `?o${own}`].map(name => oneOf(name))
  return weighted(
    [8, triple],
    [2, text`${v} :r ${s} .`],
    [2, text`${other} ${triple}`],
    [2, text`${other} OPTIONAL { ${triple} }`],
    [1, text`${triple} OPTIONAL { ${other} }`],
    [1, text`${other} OPTIONAL { ${triple} } OPTIONAL { ${s} :k ${v} }`],
    [1, text`${triple} MINUS { ${other} }`],
    [2, text`{ ${triple} } UNION { ${fc.oneof(triple, other)} }`],
    [2, text`${s} :p ${o} BIND(${key(`?o${own}`)} AS ${v})`],
    [1, text`{ ${s} :q ${o} BIND(${key(`?o${own}`)} AS ${v}) }`],
    [1, text`${s} :q ${o} BIND(STR(${o}) AS ?t${oneOf(own)}) BIND(${key(`?t${own}`)} AS ${v})`],
    [1, text`{ ${triple} FILTER(${v} != ${constant}) }`],
    [1, text`${other} BIND(${constant} AS ${v})`],
    [1, text`VALUES ${v} { ${some(weighted([5, constant], [1, oneOf('UNDEF')]), 1, 9)} }`],
    [1, text`{ SELECT DISTINCT ${s} ${v} { ${triple} } }`],
    [1, text`{ SELECT ${s} (${oneOf('COUNT', 'SUM')}(${o}) AS ${v}) { ${other} } GROUP BY ${s} }`],
    [1, text`${s} ${oneOf(':r+', ':k*', ':r/:p', '(:p|:q)')} ${v} .`],
    [1, text`GRAPH ${oneOf(`?g${own}`, value)} { ${triple} }`],
  )
}

function key(variable) {
  const computed = [
    'STR(@)',
    'LCASE(@)',
    'LCASE(STR(@))',
    '@ + 1',
    'IRI(@)',
    'COALESCE(@, 1)',
    'xsd:float(@)',
  ]
  return weighted(
    [3, oneOf(variable)],
    [2, oneOf(...computed).map(form => form.replace('@', variable))],
  )
}

function equality(left, right) {
  return weighted(
    [4, text`${left} = ${right}`],
    [2, text`${right} = ${left}`],
    [1, text`sameTerm(${left}, ${right})`],
  )
}

const withConstant = variable =>
  weighted(
    [
      3,
      equality(key(variable), weighted([6, constant], [1, oneOf('1 / 0', '?unbound', 'STR(:n1)')])),
    ],
    [1, text`STR(${oneOf(variable)}) = STR(${node})`],
    [2, text`${key(variable)} IN (${constant}, ${node}, ${constant})`],
  )
const between = equality(key('?x'), key('?y'))
const simple = weighted(
  [8, between],
  [3, withConstant('?y')],
  [1, withConstant('?b')],
  [2, text`${key('?x')} ${oneOf('<', '>=', '!=')} ${fc.oneof(key('?y'), mixed)}`],
  [1, equality(key('?a'), key('?b'))],
  [1, oneOf('CONCAT(STR(?a), STR(?x)) = CONCAT(STR(?b), STR(?y))', '?y IN (?x, ?a)', '!BOUND(?y)')],
)
const condition = weighted(
  [8, simple],
  [2, text`${simple} && ${simple}`],
  [2, text`${simple} || ${simple}`],
  [1, text`${withConstant('?y')} || ${withConstant('?y')} || ?y = ${constant}`],
  [1, text`(${simple} && ${withConstant('?b')}) || (${withConstant('?b')} && ${simple})`],
)

const left = source('?a', '?x', 1)
const right = source('?b', '?y', 2)
const head = oneOf('?a ?b ?x ?y', '?a ?b ?x ?y', 'DISTINCT ?a ?y', '(COUNT(*) AS ?n)')
const exists = oneOf('FILTER EXISTS', 'FILTER NOT EXISTS')

const equalities = weighted(
  [5, text`SELECT ${head} { ${left} ${right} FILTER(${condition}) }`],
  [2, text`SELECT ${head} { ${left} OPTIONAL { ${right} FILTER(${condition}) } }`],
  [
    1,
    text`SELECT ${head} { ${left} OPTIONAL { ${right} FILTER(${condition}) } FILTER(!BOUND(${oneOf('?b', '?y')})) }`,
  ],
  [2, text`SELECT ${head} { ${left} ${exists} { ${right} FILTER(${condition}) } }`],
  [
    1,
    text`SELECT ${head} { ${left} ${oneOf('', 'MINUS', 'LATERAL')} { ?a :r ?b { ${right} } FILTER(${condition}) } }`,
  ],
  [1, text`SELECT ${head} { ?b ?a ?y FILTER(${equality(oneOf('?y'), mixed)}) }`],
  [1, text`SELECT ${head} { ${right} FILTER(${withConstant('?y')} || ${withConstant('?b')}) }`],
  [
    1,
    text`SELECT ${head} { GRAPH ?g { SELECT * { ${left} ${right} FILTER(${between}) } LIMIT 9999 } }`,
  ],
)

const body = weighted(
  [4, source('?a', '?y', 2)],
  [1, text`${source('?a', '?y', 2)} ?a :r ?x .`],
  [1, text`?a :r ?y { ?y :r ?z FILTER(!BOUND(?a)) }`],
  [1, text`?y :r ?z OPTIONAL { ?z :r ?a }`],
  [1, text`?a :r ?y MINUS { { ?a :k ?z } UNION { ?z :k ?w } }`],
)
const total = oneOf('COUNT(*)', 'COUNT(DISTINCT ?y)', 'SUM(?y)', 'COUNT(?a)')
const page = oneOf('LIMIT 9', 'OFFSET 9')
const innermost = fc.oneof(
  text`SELECT ${oneOf('', 'DISTINCT')} ${oneOf('?a', '?a ?y', '?y', '?a ?x')} { ${body} }`,
  text`SELECT ${oneOf('?a', '?a', '')} (${total} AS ?n) { ${body} } GROUP BY ${oneOf('?a', '?a ?y')} ${oneOf('', 'HAVING(COUNT(*) > 1)')}`,
  weighted(
    [1, text`SELECT (${total} AS ?n) { ${body} }`],
    [1, text`SELECT ?a (${total} AS ?n) { ?z :r ?y } GROUP BY (?z AS ?a)`],
    [2, text`SELECT DISTINCT ?a { ${body} } ORDER BY ?a ${page}`],
  ),
)
const subquery = weighted(
  [4, innermost],
  [1, text`SELECT ${oneOf('DISTINCT ?a', '?a ?n', '?n')} { ${innermost} }`],
  [1, text`SELECT ?a (COUNT(*) AS ?m) { ?a :r ?w { ${innermost} } } GROUP BY ?a`],
)
const few = weighted(
  [
    3,
    oneOf(
      '?a :k ?x .',
      '?x :k ?a .',
      '?z :k ?x OPTIONAL { ?x :k ?a }',
      '?z :k ?x BIND(IRI(?x) AS ?a)',
    ),
  ],
  [1, text`VALUES ?a { ${some(weighted([4, constant], [1, oneOf('UNDEF')]), 1, 2)} }`],
  [1, text`BIND(${node} AS ?a)`],
  [1, left],
)
const around = weighted(
  [5, oneOf('')],
  [1, text`FILTER(${withConstant('?a')})`],
  [1, oneOf('FILTER(?n > 1)')],
)
const rare = oneOf(
  '?a :k ?w',
  '?w :k ?a FILTER(?w != :n0)',
  '?a :k ?w FILTER(?w != ?x)',
  '?a :k ?x',
  '?w :k ?v OPTIONAL { ?v :k ?a }',
)
const joiner = fc.oneof(oneOf('', '', 'OPTIONAL', 'MINUS'), exists)
const subqueries = weighted(
  [6, text`SELECT ?a ?x ?y ?n ?m { ${few} ${joiner} { { ${subquery} } ${around} } ${around} }`],
  [1, text`SELECT ?a ?x ?y ?n ?m { ${few} MINUS { ${body} } }`],
  [2, text`SELECT ?a ?x ?y { ${source('?a', '?x', 1)} ?a ?p ?z FILTER EXISTS { ${rare} } }`],
  [1, text`SELECT ?a ?x ?y ?n { ?a :k ?x LATERAL { ${innermost} } }`],
)

/** Queries on `mixedData` that the planner rewrites, and signs of that in their plans. */
export const JOIN_SHAPES = [
  {
    name: 'equalities in filters',
    queries: equalities,
    steps: [/"equal values"/, /"hash key"/, /coalesce \((=|in) /, /"values","detail":"\?[by]"/],
  },
  {
    name: 'subqueries',
    queries: subqueries,
    steps: [
      /"seeded hash join"/,
      /"seeded minus"/,
      /:k [^}]*}[^}]*project[^}]*},{"operator":"distinct"/,
    ],
  },
]

const where = fc.oneof(equalities, subqueries).map(query => query.slice(query.indexOf('{')))
const placed = weighted([3, where], [1, text`{ GRAPH ${oneOf('?h', '?a')} ${where} }`])

/** The same shapes under the parts that have rewrites of their own. A page has no ties. */
export const combinedShapes = fc.oneof(
  text`SELECT ?h ?a ?x ?y ${placed}`,
  text`SELECT ?a (COUNT(*) AS ?k) (COUNT(DISTINCT ?y) AS ?l) { ${placed} OPTIONAL { ?a :r [] } } GROUP BY ?a`,
  text`SELECT ${oneOf('', 'DISTINCT')} ?s ?u { ${placed} ?s :r ?a OPTIONAL { ?s :k ?t BIND(1 AS ?u) } } ORDER BY DESC(?s) ${page}`,
)

const graphs = fc
  .shuffledSubarray([...Array(24).keys()], { minLength: 12 })
  .map(numbers => numbers.map(number => ex(`n${number}`)))

export const datasetOptions = weighted(
  [2, oneOf({}, { unionDefaultGraph: true })],
  [1, fc.record({ dataset: fc.record({ defaultGraphs: graphs, namedGraphs: graphs }) })],
  [1, oneOf({ bindings: { b: ex.n1 } }, { bindings: { z: ex.n0 } })],
)
