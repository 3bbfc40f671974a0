// A museum's catalogue, and what its pages, facets and editors ask. Each record's history is a named graph.
import { describerFor, integer, range, string, typed } from './writing.js'

export const NAMESPACE = 'http://museum.example/'
const describe = describerFor(NAMESPACE)

const [WORKS, ARTISTS, CONCEPTS, PLACES, GRAPHS, EDITORS] = [8000, 1500, 2000, 200, 4000, 50]
const DETAILS = ['width', 'height', 'depth', 'weight', 'room', 'edition', 'sheet', 'value']
const TYPES = ['Painting', 'Print', 'Photograph', 'Sculpture', 'Textile']

export function* generate({ below, between, skewed, several, maybe, words, day }) {
  const labels = () => [string(words(1, 4), 'en'), ...maybe(0.5, [string(words(1, 4), 'de')])]
  for (const at of range(CONCEPTS)) {
    yield* describe(`concept${at}`, {
      a: 'Concept',
      label: labels(),
      broader: at ? `concept${below(Math.ceil(at / 3))}` : [],
    })
  }
  for (const at of range(PLACES)) yield* describe(`place${at}`, { a: 'Place', label: labels() })
  for (const at of range(ARTISTS)) {
    yield* describe(`artist${at}`, {
      a: 'Artist',
      label: labels(),
      code: string(`A${at}`),
      born: `place${skewed(PLACES)}`,
    })
  }
  for (const at of range(WORKS)) {
    const artist = skewed(ARTISTS)
    yield* describe(`work${at}`, {
      a: ['Work', TYPES[skewed(TYPES.length)]],
      label: labels(),
      number: string(`INV-${at}`),
      artist: maybe(0.9, `artist${artist}`),
      artistCode: maybe(0.3, string(`A${artist}`)),
      subject: several(1, 4, () => `concept${skewed(CONCEPTS)}`),
      place: maybe(0.7, `place${skewed(PLACES)}`),
      acquired: typed(day(1950, 2024), 'date'),
      image: maybe(0.6, `<http://images.example/${at}.jpg>`),
      ...Object.fromEntries(DETAILS.map(name => [name, maybe(0.4, integer(between(1, 500)))])),
    })
  }
  for (const at of range(GRAPHS)) {
    for (const step of range(between(1, 4))) {
      const change = {
        changes: `work${at}`,
        by: `editor${skewed(EDITORS)}`,
        on: typed(day(2015, 2024), 'date'),
        after: step ? `change${at}-${step - 1}` : [],
      }
      yield* describe(`change${at}-${step}`, change, `history${at}`)
    }
  }
}

const englishLabel = (subject, label) =>
  `?${subject} rdfs:label ?${label} FILTER(LANG(?${label}) = "en")`
const work = random => `:work${random.below(WORKS)}`
const type = random => `:${random.pick(TYPES)}`

export const queries = {
  'resource page': random => `SELECT ?property ?value ?label { ${work(random)} ?property ?value
    OPTIONAL { ${englishLabel('value', 'label')} } }`,
  'table with many optionals': ({ below }) => `SELECT * { ?work a :Work ; :number ?number
    ${[...DETAILS, 'image', 'place', 'artist'].map(name => `OPTIONAL { ?work :${name} ?${name} }`).join(' ')}
    } ORDER BY ?number LIMIT 25 OFFSET ${25 * below(4)}`,
  'deep page': ({
    between,
  }) => `SELECT ?work ?label { ?work a :Work . ${englishLabel('work', 'label')} }
    ORDER BY ?label ?work LIMIT 50 OFFSET ${between(5000, 7000)}`,
  'facet counts': random => `SELECT ?place ?label (COUNT(DISTINCT ?work) AS ?count) {
    ?work a ${type(random)} ; :place ?place ; :acquired ?date FILTER(?date >= "1980-01-01"^^xsd:date)
    OPTIONAL { ${englishLabel('place', 'label')} } } GROUP BY ?place ?label ORDER BY DESC(?count) LIMIT 20`,
  'facet by hierarchy': ({ between }) => `SELECT ?narrower (COUNT(DISTINCT ?work) AS ?count) {
    ?narrower :broader :concept${between(0, 5)} . ?work :subject/:broader* ?narrower } GROUP BY ?narrower`,
  'properties of a class': random => `SELECT ?property (COUNT(*) AS ?count) {
    ?work a ${type(random)} ; ?property ?value } GROUP BY ?property ORDER BY DESC(?count)`,
  'all predicates': 'SELECT DISTINCT ?property { ?subject ?property ?value }',
  autocomplete: ({ word }) => `SELECT ?work ?label { ?work a :Work ; rdfs:label ?label
    FILTER CONTAINS(LCASE(STR(?label)), "${word()}") } ORDER BY STRLEN(?label) LIMIT 10`,
  'by number': ({ below }) => `SELECT ?work ?label { ?work :number ?number ; rdfs:label ?label
    FILTER(STR(?number) = "INV-${below(WORKS)}") }`,
  'labels of a list': random => `SELECT ?work ?label { ?work rdfs:label ?label
    FILTER(${random.several(20, 20, () => `?work = ${work(random)}`).join(' || ')}) }`,
  cards:
    random => `SELECT ?work (SAMPLE(?label) AS ?title) (GROUP_CONCAT(DISTINCT ?topic; SEPARATOR=", ") AS ?topics) {
    VALUES ?work { ${random.several(50, 50, () => work(random)).join(' ')} } ${englishLabel('work', 'label')}
    OPTIONAL { ?work :subject ?concept . ${englishLabel('concept', 'topic')} } } GROUP BY ?work`,
  'counts beside a list': ({
    between,
  }) => `SELECT ?artist ?works { ?artist :born :place${between(1, PLACES - 1)}
    OPTIONAL { SELECT ?artist (COUNT(*) AS ?works) { ?work :artist ?artist ; :subject ?concept } GROUP BY ?artist } }`,
  'join by a code': `SELECT ?work ?artist { ?work a :Textile ; :artistCode ?reference .
    ?artist :code ?code FILTER(STR(?reference) = STR(?code)) }`,
  'changes by graph': ({ below }) => `SELECT ?graph (MAX(?date) AS ?latest) {
    GRAPH ?graph { ?change :by :editor${below(EDITORS)} ; :on ?date } } GROUP BY ?graph`,
  'paths in graphs': 'SELECT (COUNT(*) AS ?count) { GRAPH ?graph { ?change :after+ ?earlier } }',
  'many FROM clauses': ({ below }) => {
    const first = below(GRAPHS - 300)
    return `SELECT ?editor (COUNT(*) AS ?count) ${range(300)
      .map(at => `FROM :history${first + at}`)
      .join(' ')}
      { ?change :changes ?work ; :by ?editor } GROUP BY ?editor`
  },
}
