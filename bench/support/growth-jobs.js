const RDF = 'PREFIX rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>'
const EX = 'PREFIX : <http://example.org/>'

const repeated = (length, part, separator = ' ') =>
  Array.from({ length }, (_, index) => part(index)).join(separator)

/** Each has its usual size, and makes its data and a query, with the counts that are right. */
export const GROWTH_JOBS = {
  'Items of a list': {
    size: 10_000,
    make: size => ({
      turtle: `${EX} :s :p (${repeated(size, n => n)}) .`,
      query: `${EX} ${RDF} SELECT ?item { :s :p/rdf:rest*/rdf:first ?item }`,
      rows: size,
      triples: 2 * size + 1,
    }),
  },
  'Blank nodes in a chain': {
    size: 10_000,
    make: size => ({
      turtle: `${EX} :s :p _:b0 . ${repeated(size, n => `_:b${n} :p _:b${n + 1} .`)}`,
      query: `${EX} SELECT ?node { :s :p+ ?node }`,
      rows: size + 1,
      triples: size + 1,
    }),
  },
  'Values of one subject': {
    size: 10_000,
    make: size => ({
      turtle: `${EX} :s :p ${repeated(size, n => `"value ${n}"`, ', ')} .`,
      query: `${EX} SELECT ?value { :s :p ?value } ORDER BY ?value`,
      rows: size,
      triples: size,
    }),
  },
  'Characters of one literal': {
    size: 2_000_000,
    make: size => ({
      turtle: `${EX} :s :p "${'a <line>é\\n'.repeat(size / 10)}" .`,
      query: `${EX} SELECT ?text { :s :p ?text FILTER(STRLEN(UCASE(?text)) = ${size}) }`,
      rows: 1,
      triples: 1,
    }),
  },
  'Rows of VALUES': {
    size: 30_000,
    make: size => ({
      turtle: `${EX} :s0 :p 0 .`,
      query: `${EX} SELECT * { VALUES (?s ?n) { ${repeated(size, n => `(:s${n} ${n})`)} } MINUS { ?s :p ?n } }`,
      rows: size - 1,
      triples: 1,
    }),
  },
  'Triples of INSERT DATA': {
    size: 20_000,
    make: size => ({
      update: `${EX} INSERT DATA { ${repeated(size, n => `:s${n} :p ${n} .`)} }`,
      query: `${EX} SELECT ?s { ?s :p ?n }`,
      rows: size,
      triples: size,
    }),
  },
}
