// Queries for the suites that need data of any size.
import { NS } from './dataset.js'

const PROLOGUE = `PREFIX : <${NS}>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
`

function mix(queries) {
  return Object.entries(queries).map(([name, body]) => ({ name, text: PROLOGUE + body }))
}

/** For the data of `dataset.js`. */
export const GENERATED_MIX = mix({
  'point lookup': 'SELECT ?p ?o { :person123 ?p ?o }',
  'star with a numeric filter': `SELECT ?person ?name ?age ?city {
    ?person a :Person ; :name ?name ; :age ?age ; :livesIn ?city FILTER(?age > 84) }`,
  optional: `SELECT ?person ?name ?email {
    ?person :livesIn :city0 ; :name ?name OPTIONAL { ?person :email ?email } }`,
  'top-k': `SELECT ?product ?label ?price { ?product :label ?label ; :price ?price }
    ORDER BY DESC(?price) ?product LIMIT 10`,
  'group by over a join': `SELECT ?country (COUNT(*) AS ?reviews) (SUM(?rating) AS ?stars) {
    ?review :author ?person ; :rating ?rating . ?person :livesIn ?city . ?city :country ?country }
    GROUP BY ?country`,
  'long chain with distinct': `SELECT DISTINCT ?category {
    ?a :livesIn :city7 ; :knows ?b . ?b :knows ?c . ?review :author ?c ; :about ?product .
    ?product :category ?category }`,
  triangle: 'SELECT (COUNT(*) AS ?n) { ?a :knows ?b . ?b :knows ?c . ?c :knows ?a }',
  'transitive path': 'SELECT ?product { ?product :category/:broader* :category2 }',
  'reachable people': 'SELECT (COUNT(?other) AS ?n) { ?other :knows+ :person0 }',
  'regex scan': `SELECT ?person ?name { ?person :name ?name FILTER REGEX(?name, "^ka.*mor$", "i") }`,
  'not exists': `SELECT (COUNT(*) AS ?n) {
    ?person a :Person FILTER NOT EXISTS { ?review :author ?person } }`,
  'date filter': `SELECT ?review ?posted { ?review :posted ?posted
    FILTER(?posted >= "2020-03-01T00:00:00Z"^^xsd:dateTime && ?posted < "2020-04-01T00:00:00Z"^^xsd:dateTime) }`,
  'aggregating subquery': `SELECT ?label ?reviews ?best {
    { SELECT ?product (COUNT(*) AS ?reviews) (MAX(?rating) AS ?best)
      { ?review :about ?product ; :rating ?rating } GROUP BY ?product HAVING(COUNT(*) > 30) }
    ?product :label ?label }`,
  'bulk result': 'SELECT ?person ?name ?joined { ?person :name ?name ; :joined ?joined }',
})
