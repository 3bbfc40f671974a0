import { csv } from './csv/format.js'
import { html } from './html/format.js'
import { jsonLd } from './json-ld/format.js'
import { nQuads } from './n-quads/format.js'
import { nTriples } from './n-triples/format.js'
import { rdfXml } from './rdf-xml/format.js'
import { FormatRegistry } from './registry.js'
import { sparqlJson } from './sparql-json/format.js'
import { sparqlXml } from './sparql-xml/format.js'
import { trig } from './trig/format.js'
import { tsv } from './tsv/format.js'
import { turtle } from './turtle/format.js'

/** The default registry. Its order settles ties in negotiation. */
export const formats = new FormatRegistry([
  nTriples,
  nQuads,
  turtle,
  trig,
  jsonLd,
  rdfXml,
  sparqlJson,
  sparqlXml,
  csv,
  tsv,
  html,
])
