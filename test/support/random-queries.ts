import fc from 'fast-check'

// Few terms and few variables, so that patterns match and variables meet in every kind of scope.
const node = fc.constantFrom(':a', ':b', ':c', ':d')
const predicate = fc.constantFrom(':p', ':q')
const graphName = fc.constantFrom(':a', ':g')
const literal = fc.constantFrom('1', '2', '2.5', '"x"')
const variable = fc.constantFrom('?x', '?y', '?z', '?w')

/** Fills a template with arbitraries. */
export function text(strings, ...parts) {
  return fc.tuple(...parts).map(values => String.raw(strings, ...values))
}

export function weighted(...choices) {
  return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })))
}

export function some(arbitrary, minLength, maxLength) {
  return fc.array(arbitrary, { minLength, maxLength, size: 'max' }).map(items => items.join(' '))
}

const constant = weighted([3, node], [1, literal])
const fact = text`${node} ${predicate} ${constant} .`

/** The body of an INSERT DATA. */
export const randomData = text`${some(fact, 8, 24)} GRAPH :a { ${some(fact, 1, 8)} } GRAPH :g { ${some(fact, 1, 8)} }`

const subject = weighted([6, variable], [1, node])
const object = weighted([6, variable], [1, constant])
const triple = text`${subject} ${weighted([8, predicate], [1, variable])} ${object} .`
const cell = weighted([4, constant], [1, fc.constant('UNDEF')])
const values = fc.oneof(
  text`VALUES ${variable} { ${some(cell, 0, 3)} }`,
  text`VALUES (?x ?y) { ${some(text`(${cell} ${cell})`, 1, 3)} }`,
)

function path(depth) {
  if (depth === 0)
    return weighted([5, predicate], [2, text`^${predicate}`], [1, text`!${predicate}`])
  const inner = path(depth - 1)
  const modifier = fc.constantFrom('*', '+', '?')
  return fc.oneof(
    inner,
    text`(${inner})${modifier}`,
    text`(${inner}/${inner})`,
    text`(${inner}|${inner})`,
  )
}

const operand = weighted([3, variable], [2, constant])
const comparison = fc.constantFrom('=', '!=', '<', '>')
const simpleTest = fc.oneof(
  text`${variable} ${comparison} ${operand}`,
  text`BOUND(${variable})`,
  text`!BOUND(${variable})`,
  text`isIRI(${variable})`,
  text`sameTerm(${variable}, ${operand})`,
  text`${variable} IN (${constant}, ${constant})`,
  text`${variable} NOT IN (${constant})`,
)
const test = weighted(
  [4, simpleTest],
  [1, text`${simpleTest} || ${simpleTest}`],
  [1, text`${simpleTest} && ${simpleTest}`],
)
const computed = fc.oneof(
  operand,
  text`COALESCE(${variable}, ${operand})`,
  text`IF(${test}, :a, ${operand})`,
)
const TOTAL_ORDER = 'ORDER BY ?x DESC(?y) ?z ?w'

/**
 * Random SELECT queries, each of which has one right answer. Some break a rule of scope, and are
 * syntax errors. `features` turns on what not every engine agrees on.
 */
export function randomQueries(features) {
  const pathTriple = features.paths
    ? text`${subject} ${path(2)} ${object} .`
    : text`${variable} ${fc.constantFrom(':p+', '(:p|^:q)+', '(:p/:q)+', ':p/:q')} ${variable} .`

  const names = features.errors ? ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX'] : ['COUNT']
  const aggregate = weighted(
    [1, fc.constant('COUNT(*)')],
    [3, text`${fc.constantFrom(...names)}(${fc.constantFrom('', 'DISTINCT')} ${variable})`],
  )

  function select(body) {
    const grouping = fc.constant(features.scopes ? '' : 'GROUP BY ?y')
    return fc.oneof(
      text`SELECT ${fc.constantFrom('', 'DISTINCT')} ${fc.constantFrom('?x', '?x ?y', '?y ?z')} { ${body} }`,
      text`SELECT ?x (${aggregate} AS ?w) { ${body} } GROUP BY ?x`,
      text`SELECT (${aggregate} AS ?w) { ${body} } ${grouping}`,
      text`SELECT ${fc.constantFrom('', 'DISTINCT')} ?x ?y ?z ?w { ${body} } ${fc.constant(TOTAL_ORDER)} LIMIT ${fc.nat(6)} OFFSET ${fc.nat(2)}`,
    )
  }

  function group(depth, plain = false) {
    const elements = [
      [10, triple],
      [2, pathTriple],
      [3, text`FILTER(${test})`],
    ]
    if (!plain) elements.push([1, values], [1, text`BIND(${computed} AS ${variable})`])
    if (depth > 0 && !plain) {
      const inner = group(depth - 1)
      const graphBody = features.scopes ? inner : some(triple, 1, 2)
      elements.push(
        [4, text`OPTIONAL { ${features.scopes ? inner : text`${triple} ${inner}`} }`],
        [3, text`{ ${inner} } UNION { ${inner} }`],
        [2, text`{ ${inner} }`],
        [2, text`MINUS { ${inner} }`],
        [2, text`LATERAL { ${features.scopes ? inner : group(0, true)} }`],
        [2, text`LATERAL { ${select(features.scopes ? inner : some(triple, 1, 2))} }`],
        [
          3,
          text`FILTER ${fc.constantFrom('', 'NOT')} EXISTS { ${features.scopes ? inner : group(0, true)} }`,
        ],
        [2, text`GRAPH ${fc.oneof(variable, graphName)} { ${graphBody} }`],
        [2, text`{ ${select(inner)} }`],
      )
    }
    return some(weighted(...elements), 1, 3)
  }

  const body = text`${triple} ${group(2)}`
  return fc.oneof(
    text`SELECT ?x ?y ?z ?w { ${group(2)} }`,
    text`SELECT ?x ?y ?z ?w { ${body} }`,
    select(body),
  )
}
