// Each query has one right answer as a multiset, so that engines can be checked against each other.
import { NS } from './dataset.js'

const PROLOGUE = `PREFIX : <${NS}>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
PREFIX owl: <http://www.w3.org/2002/07/owl#>
PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
PREFIX dbo: <http://dbpedia.org/ontology/>
PREFIX qudt: <http://qudt.org/schema/qudt/>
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

/** For the DBpedia ontology and the QUDT units. */
export const VOCABULARY_MIX = mix({
  'dbo: one class': 'SELECT ?p ?o { dbo:Person ?p ?o }',
  'dbo: subclasses with labels': `SELECT ?class ?label {
    ?class rdfs:subClassOf+ dbo:Agent ; rdfs:label ?label FILTER(LANG(?label) = "en") }`,
  'dbo: all ancestors': 'SELECT ?class ?ancestor { ?class rdfs:subClassOf+ ?ancestor }',
  'dbo: properties by domain': `SELECT ?domain (COUNT(?property) AS ?n) {
    ?property a owl:ObjectProperty ; rdfs:domain ?domain } GROUP BY ?domain
    ORDER BY DESC(?n) ?domain LIMIT 20`,
  'dbo: classes not in German': `SELECT ?class { ?class a owl:Class
    FILTER NOT EXISTS { ?class rdfs:label ?label FILTER(LANGMATCHES(LANG(?label), "de")) } }`,
  'unit: text search': `SELECT ?unit ?label { ?unit a qudt:Unit ; rdfs:label ?label
    FILTER(CONTAINS(LCASE(STR(?label)), "joule")) }`,
  'unit: large multipliers': `SELECT ?unit ?kind ?symbol {
    ?unit qudt:conversionMultiplierSN ?factor ; qudt:hasQuantityKind ?kind
    FILTER(?factor > 1000 && ?factor < 1000000) OPTIONAL { ?unit qudt:symbol ?symbol } }`,
  'unit: same dimension': `SELECT (COUNT(*) AS ?pairs) {
    ?a qudt:hasDimensionVector ?d . ?b qudt:hasDimensionVector ?d FILTER(?a != ?b) }`,
})
