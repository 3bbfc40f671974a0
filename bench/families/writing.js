// What the generators write their N-Quads with.

export const PREFIXES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
}

export const string = (value, language) => (language ? `"${value}"@${language}` : `"${value}"`)
export const typed = (value, type) => `"${value}"^^<${PREFIXES.xsd}${type}>`
export const integer = value => typed(value, 'integer')
export const range = count => Array.from({ length: count }, (_, at) => at)

const COMMON_PROPERTIES = {
  a: `<${PREFIXES.rdf}type>`,
  label: `<${PREFIXES.rdfs}label>`,
  comment: `<${PREFIXES.rdfs}comment>`,
  subClassOf: `<${PREFIXES.rdfs}subClassOf>`,
}

/** Gives `describe`, which yields a subject's lines. In it, a bare name is an IRI in the namespace. */
export function describerFor(namespace) {
  const term = text => (/^["<_]/.test(text) ? text : `<${namespace}${text}>`)
  return function* describe(subject, properties, graph) {
    const end = graph ? `${term(graph)} .\n` : '.\n'
    for (const [name, values] of Object.entries(properties)) {
      const start = `${term(subject)} ${COMMON_PROPERTIES[name] ?? term(name)}`
      for (const value of new Set([values].flat())) yield `${start} ${term(value)} ${end}`
    }
  }
}
