import type * as RDF from '@rdfjs/types'
import { Pacer } from '../../support/pacing.js'
import { type DocumentParts, writeChunks } from '../writing/chunks.js'
import type { Chunks, WriterInput } from '../format.js'
import { withLateHeader } from '../writing/late-header.js'
import { Layout } from '../writing/layout.js'
import { XML_DECLARATION } from '../xml/escape.js'
import type { WriteOptions } from '../writing/write-options.js'
import { RdfXmlSyntax } from './syntax.js'

export function writeRdfXml(input: WriterInput, options: WriteOptions): Chunks {
  const syntax = new RdfXmlSyntax(input.prefixes, options)
  const triples = input.all ? groupedBySubject(input.all) : input.batches
  const body = writeChunks<RDF.Quad>(triples, new Descriptions(syntax))
  return withLateHeader(body, 0, () => XML_DECLARATION + syntax.root())
}

async function* groupedBySubject(quads: readonly RDF.Quad[]): AsyncGenerator<Iterable<RDF.Quad>> {
  const layout = new Layout()
  const pacer = new Pacer()
  for (const steps = layout.addInSteps(quads); !steps.next().done;) {
    if (pacer.due) await pacer.pause()
  }
  yield triplesOf(layout)
}

function* triplesOf(layout: Layout): Generator<RDF.Quad> {
  for (const { quads } of layout.descriptions()) yield* quads
}

/** One element for each run of triples with the same subject. */
class Descriptions implements DocumentParts<RDF.Quad> {
  readonly #syntax: RdfXmlSyntax
  #startTag = ''

  constructor(syntax: RdfXmlSyntax) {
    this.#syntax = syntax
  }

  item({ subject, predicate, object }: RDF.Quad): string {
    // Only the elements that need RDF 1.2 announce it, as older readers refuse the attribute.
    const version = needsVersion12(object) ? ' rdf:version="1.2"' : ''
    const startTag = this.#syntax.description(subject) + version
    const property = `    ${this.#syntax.property(predicate, object)}\n`
    if (startTag === this.#startTag) return property
    const closing = this.#endDescription()
    this.#startTag = startTag
    return `${closing}  ${startTag}>\n${property}`
  }

  end(): string {
    return `${this.#endDescription()}</rdf:RDF>\n`
  }

  #endDescription(): string {
    return this.#startTag === '' ? '' : '  </rdf:Description>\n'
  }
}

function needsVersion12(object: RDF.Term): boolean {
  return object.termType === 'Quad' || (object.termType === 'Literal' && Boolean(object.direction))
}
