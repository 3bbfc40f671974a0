// One feature at a time on whole predicates, in the shapes of Sparqloscope. It reads the other families' data.
import { NAMESPACE as SHOP } from './bsbm.js'
import { NAMESPACE as PAPERS } from './sp2bench.js'
import { NAMESPACE as CATALOGUE } from './ui.js'

export { NAMESPACE } from './watdiv.js'

export function* generate() {}

const count = pattern => `SELECT (COUNT(*) AS ?count) { ${pattern} }`
const sum = (expression, predicate) => `SELECT (SUM(${expression}) AS ?sum) { ?s ${predicate} ?o }`
const TITLE = `<${PAPERS}title>`
const PRICE = `<${SHOP}price>`

export const queries = {
  'join, large result': count('?s :friend ?one . ?s :likes ?two'),
  'join, two columns': count('?s :friend ?o . ?s :follows ?o'),
  'join, chain': count('?a :follows ?b . ?b :likes ?c . ?c :genre ?d'),
  optional: count('?s :friend ?o OPTIONAL { ?o :city ?city }'),
  minus: count('?s :follows ?o MINUS { ?s :friend ?friend }'),
  exists: count('?s a ?type FILTER EXISTS { ?s rdfs:label ?label }'),
  union: count('{ ?s :friend ?o } UNION { ?s :follows ?o } ?s :job ?job'),
  'group, few keys': `SELECT ?o (COUNT(?s) AS ?count) { ?s a ?o } GROUP BY ?o ORDER BY DESC(?count) LIMIT 10`,
  'group, minimum': `SELECT ?product (MIN(?price) AS ?least) { ?offer <${SHOP}product> ?product ; ${PRICE} ?price }
    GROUP BY ?product ORDER BY DESC(?least) LIMIT 10`,
  'group, concatenation': `SELECT (SUM(STRLEN(?all)) AS ?sum) {
    { SELECT (GROUP_CONCAT(?o; SEPARATOR=" ") AS ?all) { ?s ${TITLE} ?o } GROUP BY ?s } }`,
  'distinct objects': 'SELECT (COUNT(DISTINCT ?o) AS ?count) { ?s :friend ?o }',
  'all triples': count('?s ?p ?o'),
  'all subjects': 'SELECT (COUNT(DISTINCT ?s) AS ?count) { ?s ?p ?o }',
  'all literals': count('?s ?p ?o FILTER ISLITERAL(?o)'),
  'transitive path': count(`?s <${CATALOGUE}broader>+ ?o`),
  regex: count(`?s ${TITLE} ?o FILTER REGEX(?o, "c.r.*qui")`),
  'regex, prefix': count('?s rdfs:label ?o FILTER REGEX(STR(?o), "^bel")'),
  'string length': sum('STRLEN(?o)', 'rdfs:label'),
  'string parts': sum('STRLEN(STRBEFORE(?o, "a"))', TITLE),
  language: count('?s rdfs:label ?o FILTER(LANG(?o) = "en")'),
  numbers: sum('ABS(?o) + CEIL(?o)', PRICE),
  'numeric filter': count(`?s ${PRICE} ?o FILTER(?o >= 5000)`),
  dates: sum('MONTH(?o)', `<${SHOP}until>`),
  export: 'SELECT ?s ?o { ?s :friend ?o } LIMIT 50000',
}
