import type * as RDF from '@rdfjs/types'
import type { Row, Solutions } from '../../model/solutions.js'
import { writeChunks } from '../writing/chunks.js'
import type { Chunks } from '../format.js'
import { quoteString } from '../writing/terms/strings.js'
import { TermSyntax } from '../writing/terms/term-syntax.js'
import type { WriteOptions } from '../writing/write-options.js'
import { writeStoredRows } from './stored-writer.js'

const END = '\n]}}\n'

class SparqlJsonSyntax extends TermSyntax {
  protected spellIri(iri: string): string {
    return `{"type":"uri","value":"${iri}"}`
  }

  protected spellBlankNode(label: string): string {
    return `{"type":"bnode","value":"${label}"}`
  }

  protected spellString(text: string): string {
    return `{"type":"literal","value":${quoteString(text)}}`
  }

  protected spellTagged(text: string, language: string, direction: string): string {
    const directed = direction && `,"its:dir":"${direction}"`
    return `{"type":"literal","value":${quoteString(text)},"xml:lang":"${language}"${directed}}`
  }

  protected spellTyped(text: string, datatype: string): string {
    return `{"type":"literal","value":${quoteString(text)},"datatype":"${this.checkedIri(datatype)}"}`
  }

  protected spellTriple(triple: RDF.BaseQuad): string {
    const subject = `"subject":${this.subject(triple.subject)}`
    const predicate = `"predicate":${this.predicate(triple.predicate)}`
    const object = `"object":${this.object(triple.object)}`
    return `{"type":"triple","value":{${subject},${predicate},${object}}}`
  }
}

export function writeSparqlJson(results: Solutions | boolean, options: WriteOptions): Chunks {
  if (typeof results === 'boolean') return [`{"head":{},"boolean":${results}}\n`]
  const syntax = new SparqlJsonSyntax(options)
  const start = `{"head":{"vars":${JSON.stringify(results.variables)}},"results":{"bindings":[`
  const { stored } = results
  if (stored) return writeStoredRows(stored(), results.variables, syntax, { start, end: END })
  const firstKeys = results.variables.map(name => `${JSON.stringify(name)}:`)
  const laterKeys = firstKeys.map(key => `,${key}`)
  let opening = '\n{'
  return writeChunks(results.rows(), {
    start,
    item(row: Row): string {
      let text = opening
      let keys = firstKeys
      opening = ',\n{'
      for (let at = 0; at < keys.length; at++) {
        const term = row[at]
        if (term === undefined) continue
        text += keys[at] + syntax.object(term)
        keys = laterKeys
      }
      return `${text}}`
    },
    end: () => END,
  })
}
