// Each engine behind one face: it takes N-Triples, and answers query text with SPARQL JSON text.
import { MemoryStore, parse, serialize } from '../../dist/index.js'

export async function rdfwareEngine(chunks, store = new MemoryStore()) {
  await store.load(parse(chunks, { format: 'application/n-triples' }))
  return {
    name: 'rdfware',
    store,
    answer: async text => serialize(await store.query(text), 'application/sparql-results+json'),
  }
}

export async function oxigraphEngine(chunks) {
  const { Store } = await import('oxigraph')
  const store = new Store()
  for (const chunk of chunks) store.load(chunk, { format: 'nt', no_transaction: true })
  return { name: 'Oxigraph', store, answer: text => store.query(text, { results_format: 'json' }) }
}
