// A bibliography, in the shapes of SP2Bench. As there, the queries have no parameters.
import { PREFIXES, describerFor, integer, range, string } from './writing.js'

export const NAMESPACE = 'http://papers.example/'
const describe = describerFor(NAMESPACE)

const [FIRST_YEAR, YEARS] = [1960, 30]
const PAPERS_PER_VENUE = 30

export function* generate({ below, between, fraction, several, maybe, words, word }) {
  for (const type of ['Journal', 'Proceedings', 'Article', 'Talk']) {
    yield* describe(type, { subClassOf: 'Document' })
  }
  yield* describe('famous', { a: 'Person', name: string('Ada Famous') })
  let people = 0
  let papers = 0
  for (const age of range(YEARS)) {
    const year = integer(FIRST_YEAR + age)
    const known = people
    people += Math.round(50 * 1.11 ** age)
    for (let at = known; at < people; at++) {
      yield* describe(`_:person${at}`, { a: 'Person', name: string(`${word()} ${word()} ${at}`) })
    }
    // Most authors are recent ones, and a few write a great deal.
    const author = () =>
      fraction() < 0.004 ? 'famous' : `_:person${people - 1 - Math.floor(people * fraction() ** 2)}`
    for (const number of range(Math.round(2 * 1.11 ** age))) {
      const isJournal = number % 3 !== 1
      const venue = `venue${age}-${number}`
      const title = string(
        `${isJournal ? 'Journal' : 'Conference'} ${number} (${FIRST_YEAR + age})`,
      )
      yield* describe(venue, {
        a: isJournal ? 'Journal' : 'Proceedings',
        title,
        year,
        editor: several(0, 2, author),
      })
      for (const last = papers + PAPERS_PER_VENUE; papers < last; papers++) {
        const cites = papers > 0 && fraction() < 0.08
        yield* describe(`paper${papers}`, {
          a: isJournal ? 'Article' : 'Talk',
          title: string(words(4, 10)),
          year,
          author: several(1, 3, author),
          ...(isJournal ? { journal: venue } : { partOf: venue, bookTitle: title }),
          pages: maybe(0.92, integer(between(1, 400))),
          month: maybe(0.01, integer(between(1, 12))),
          homepage: string(`http://${word()}.example/${word()}/${papers}.html`),
          seeAlso: maybe(0.7, string(`http://${word()}.example/${papers}`)),
          abstract: maybe(0.02, string(words(80, 200))),
          references: cites ? `_:list${papers}` : [],
        })
        if (!cites) continue
        const members = several(1, 12, (_, at) => [
          `<${PREFIXES.rdf}_${at + 1}>`,
          `paper${below(papers)}`,
        ])
        yield* describe(`_:list${papers}`, {
          a: `<${PREFIXES.rdf}Bag>`,
          ...Object.fromEntries(members),
        })
      }
    }
  }
}

const document = (name, type) => `?${type} rdfs:subClassOf :Document . ?${name} a ?${type}`

export const queries = {
  'Q1 one journal':
    'SELECT ?year { ?journal a :Journal ; :title "Journal 0 (1964)" ; :year ?year }',
  'Q2 wide rows in order': `SELECT * { ?talk a :Talk ; :author ?author ; :bookTitle ?book ; :title ?title ;
    :partOf ?venue ; :seeAlso ?link ; :pages ?pages ; :homepage ?home ; :year ?year
    OPTIONAL { ?talk :abstract ?abstract } } ORDER BY ?year`,
  'Q3a filter on the predicate': `SELECT ?article {
    ?article a :Article ; ?property ?value FILTER(?property = :pages) }`,
  'Q4 pairs of authors': `SELECT DISTINCT ?name1 ?name2 {
    ?one a :Article ; :author ?author1 ; :journal ?journal . ?author1 :name ?name1 .
    ?two a :Article ; :author ?author2 ; :journal ?journal . ?author2 :name ?name2 .
    ?journal :year ?year FILTER(?year < 1978) FILTER(?name1 < ?name2) }`,
  'Q5a join by a filter': `SELECT DISTINCT ?person ?name {
    ?article a :Article ; :author ?person . ?talk a :Talk ; :author ?speaker .
    ?person :name ?name . ?speaker :name ?speakerName FILTER(?name = ?speakerName) }`,
  'Q5b join by a variable': `SELECT DISTINCT ?person ?name {
    ?article a :Article ; :author ?person . ?talk a :Talk ; :author ?person . ?person :name ?name }`,
  'Q6 first papers': `SELECT ?year ?name ?paper {
    ${document('paper', 'type')} ; :year ?year ; :author ?author . ?author :name ?name
    OPTIONAL { ${document('earlier', 'type2')} ; :year ?year2 ; :author ?author2
      FILTER(?author = ?author2 && ?year2 < ?year) } FILTER(!BOUND(?author2)) }`,
  'Q7 double negation': `SELECT DISTINCT ?title {
    ${document('paper', 'type')} ; :title ?title . ?list ?member ?paper . ?citing :references ?list
    OPTIONAL { ${document('second', 'type2')} ; :references ?list2 . ?list2 ?member2 ?paper
      OPTIONAL { ${document('third', 'type3')} ; :references ?list3 . ?list3 ?member3 ?second }
      FILTER(!BOUND(?third)) } FILTER(!BOUND(?second)) }`,
  'Q8 co-authors of co-authors': `SELECT DISTINCT ?name { ?famous a :Person ; :name "Ada Famous" .
    { ?paper :author ?famous, ?near . ?other :author ?near, ?far . ?far :name ?name
      FILTER(?near != ?famous && ?other != ?paper && ?far != ?famous && ?near != ?far) } UNION
    { ?paper :author ?famous, ?near . ?near :name ?name FILTER(?near != ?famous) } }`,
  'Q9 predicates of people': `SELECT DISTINCT ?predicate {
    { ?person a :Person . ?subject ?predicate ?person } UNION { ?person a :Person ; ?predicate ?object } }`,
  'Q11 a page of links': 'SELECT ?link { ?paper :seeAlso ?link } ORDER BY ?link LIMIT 10 OFFSET 50',
  'Q12a ask by a filter': `ASK { ?article a :Article ; :author ?person . ?talk a :Talk ; :author ?speaker .
    ?person :name ?name . ?speaker :name ?speakerName FILTER(?name = ?speakerName) }`,
}
