// Universities, in the shapes of LUBM. Inferred types are stored, except where a query follows a path.
import { describerFor, range, string } from './writing.js'

export const NAMESPACE = 'http://campus.example/'
const describe = describerFor(NAMESPACE)

const [UNIVERSITIES, DEPARTMENTS] = [2, 10]
const [TEACHERS, UNDERGRADUATES, GRADUATES] = [36, 400, 120]
/** Degrees also come from universities that are not described. */
const KNOWN_UNIVERSITIES = 40
const RANKS = ['FullProfessor', 'AssociateProfessor', 'AssistantProfessor']

function* department(id, university, { below, several, maybe, pick, word }) {
  const anyUniversity = () => `university${below(KNOWN_UNIVERSITIES)}`
  const teacher = () => `${id}-teacher${below(TEACHERS)}`
  const course = level => () => `${id}-${level}${below(TEACHERS * 2)}`
  const person = name => ({
    name: string(name),
    email: string(`${name}@${id}.example`),
    phone: string('555-0100'),
    memberOf: id,
  })
  yield* describe(id, { a: 'Department', name: string(id), partOf: university })
  for (const at of range(15))
    yield* describe(`${id}-group${at}`, { a: 'ResearchGroup', partOf: id })
  for (const at of range(TEACHERS)) {
    const self = `${id}-teacher${at}`
    const teaches = ['course', 'seminar'].flatMap(level =>
      [0, 1].map(n => `${id}-${level}${at * 2 + n}`),
    )
    yield* describe(self, {
      a: [pick(RANKS), 'Faculty', 'Person'],
      ...person(`teacher${at}`),
      worksFor: id,
      teaches,
      firstDegree: anyUniversity(),
      doctorate: anyUniversity(),
      interest: string(word()),
    })
    for (const taught of teaches) yield* describe(taught, { a: 'Course', name: string(taught) })
    for (const number of range(5 + below(12))) {
      const author = [self, ...several(0, 2, () => `${id}-graduate${below(GRADUATES)}`)]
      yield* describe(`${self}-work${number}`, {
        a: 'Publication',
        name: string(`work${number}`),
        author,
      })
    }
  }
  for (const at of range(UNDERGRADUATES)) {
    yield* describe(`${id}-student${at}`, {
      a: ['Undergraduate', 'Student'],
      ...person(`student${at}`),
      takes: several(2, 4, course('course')),
      advisor: maybe(0.2, teacher()),
    })
  }
  for (const at of range(GRADUATES)) {
    yield* describe(`${id}-graduate${at}`, {
      a: ['Graduate', 'Student'],
      ...person(`graduate${at}`),
      takes: several(1, 3, course('seminar')),
      advisor: teacher(),
      firstDegree: anyUniversity(),
    })
  }
}

export function* generate(random) {
  for (const rank of RANKS) yield* describe(rank, { subClassOf: 'Professor' })
  for (const at of range(KNOWN_UNIVERSITIES))
    yield* describe(`university${at}`, { a: 'University' })
  for (const at of range(UNIVERSITIES * DEPARTMENTS)) {
    yield* department(`dept${at}`, `university${at % UNIVERSITIES}`, random)
  }
}

export const queries = {
  'Q1 one course': 'SELECT ?student { ?student a :Graduate ; :takes :dept0-seminar0 }',
  'Q2 triangle of degrees': `SELECT * { ?student a :Graduate . ?university a :University .
    ?department a :Department . ?student :memberOf ?department . ?department :partOf ?university .
    ?student :firstDegree ?university }`,
  'Q4 professors': `SELECT * { ?professor a/rdfs:subClassOf* :Professor ; :worksFor :dept0 ;
    :name ?name ; :email ?email ; :phone ?phone }`,
  "Q7 a teacher's students": `SELECT * { ?student a :Student . ?course a :Course .
    ?student :takes ?course . :dept0-teacher0 :teaches ?course }`,
  'Q8 all addresses': `SELECT * { ?student a :Student . ?department a :Department .
    ?student :memberOf ?department . ?department :partOf :university0 . ?student :email ?email }`,
  'Q9 triangle of advisors': `SELECT * { ?student a :Student . ?teacher a :Faculty . ?course a :Course .
    ?student :advisor ?teacher . ?teacher :teaches ?course . ?student :takes ?course }`,
  'Q11 groups': 'SELECT ?group { ?group a :ResearchGroup ; :partOf+ :university0 }',
  'Q14 one class': 'SELECT ?student { ?student a :Undergraduate }',
}
