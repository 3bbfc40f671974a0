import { Dataset, literal, namedNode, quad, vocab } from 'rdfware'

const me = namedNode('https://example.org/me')

export const profile = new Dataset([
  quad(me, vocab.rdf.type, vocab.schema.Person),
  quad(me, vocab.schema.name, literal('Ann')),
])
