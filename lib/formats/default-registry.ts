import { csv } from './csv/format.js'
import { dot } from './dot/format.js'
import { html, microdata, rdfa } from './html/format.js'
import { jsonLd } from './json-ld/format.js'
import { nQuads } from './n-quads/format.js'
import { nTriples } from './n-triples/format.js'
import { n3 } from './n3/format.js'
import { rdfJson } from './rdf-json/format.js'
import { rdfXml } from './rdf-xml/format.js'
import { FormatRegistry } from './registry.js'
import { sparqlJson } from './sparql-json/format.js'
import { sparqlXml } from './sparql-xml/format.js'
import { trig } from './trig/format.js'
import { trix } from './trix/format.js'
import { tsv } from './tsv/format.js'
import { turtle } from './turtle/format.js'

/**
 * The built-in formats, which every function and middleware uses unless it is given others. Their
 * order settles ties in negotiation. Changing it affects the whole process, so prefer a `clone()`.
 *
 * @example
 * ```js
 * import { formats, rdf } from 'rdfware'
 *
 * console.log(formats.get('ttl').mediaTypes[0]) // text/turtle
 *
 * export const negotiate = rdf({ formats: formats.clone(['turtle', 'jsonld']) })
 * ```
 */
export const formats = new FormatRegistry([
  nTriples,
  nQuads,
  turtle,
  trig,
  jsonLd,
  rdfXml,
  n3,
  trix,
  rdfJson,
  sparqlJson,
  sparqlXml,
  csv,
  tsv,
  html,
  rdfa,
  microdata,
  dot,
])
