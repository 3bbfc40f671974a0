import type * as RDF from '@rdfjs/types'
import { TermSyntax } from '../writing/terms/term-syntax.js'

/** Terms as N-Triples spells them, which Turtle, SPARQL and TSV also read. */
export class NTriplesSyntax extends TermSyntax {
  protected spellIri(iri: string): string {
    return `<${iri}>`
  }

  protected spellBlankNode(label: string): string {
    return `_:${label}`
  }

  protected spellString(text: string): string {
    return this.quoted(text)
  }

  protected spellTagged(text: string, language: string, direction: string): string {
    return `${this.spellString(text)}@${language}${direction && `--${direction}`}`
  }

  protected spellTyped(text: string, datatype: string): string {
    return `${this.spellString(text)}^^${this.iri(datatype)}`
  }

  protected spellTriple({ subject, predicate, object }: RDF.BaseQuad): string {
    return `<<( ${this.subject(subject)} ${this.predicate(predicate)} ${this.object(object)} )>>`
  }
}
