// Each engine behind one face: it takes N-Triples, and answers query text with SPARQL JSON text.
import { text as readText } from 'node:stream/consumers'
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

export async function comunicaEngine(chunks) {
  const { Parser, Store } = await import('n3')
  const { QueryEngine } = await import('@comunica/query-sparql-rdfjs')
  const store = new Store()
  for (const chunk of chunks) store.addQuads(new Parser({ format: 'N-Triples' }).parse(chunk))
  const engine = new QueryEngine()
  return {
    name: 'Comunica',
    store,
    async answer(text) {
      const result = await engine.query(text, { sources: [store] })
      const { data } = await engine.resultToString(result, 'application/sparql-results+json')
      return readText(data)
    },
  }
}
