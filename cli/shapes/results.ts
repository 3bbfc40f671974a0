import type * as RDF from '@rdfjs/types'
import type { ValidationResult } from 'rdf-validate-shacl/src/validation-report.js'
import { type Dataset, namedNode, readList, vocab } from '../../middleware/index.js'
import { type Namespaces, shortTerm } from '../output/short-terms.js'
import type { DataGraph } from './data-graph.js'

const { rdf, sh, xsd } = vocab

const REPETITIONS = [
  [sh.zeroOrMorePath, '*'],
  [sh.oneOrMorePath, '+'],
  [sh.zeroOrOnePath, '?'],
] as const

export function isMild({ severity }: ValidationResult): boolean {
  return sh.Warning.equals(severity) || sh.Info.equals(severity)
}

/** Turns the results of a validation into lines for people. */
export class ResultLines {
  readonly #report: Dataset
  readonly #data: DataGraph
  readonly #namespaces: Namespaces

  constructor(report: Dataset, data: DataGraph, namespaces: Namespaces) {
    this.#report = report
    this.#data = data
    this.#namespaces = namespaces
  }

  /** `node path: message (value)`, and below it the reasons why a nested shape failed. */
  of(result: ValidationResult, label = '', told = new Set<string>()): string[] {
    // The library's types leave out that a result may have no path and no value.
    const { focusNode, path, value } = result as Partial<ValidationResult> & { focusNode: RDF.Term }
    const place = [this.#node(focusNode), path ? this.#path(path) : []].flat().join(' ')
    const found = value && !value.equals(focusNode) ? ` (found ${this.#term(value)})` : ''
    const line = `${place}: ${label}${this.#message(result)}${found}`
    // A recursive shape on a cycle in the data gives the same reasons again and again.
    if (told.has(line)) return []
    told.add(line)
    const details = result.detail.flatMap(detail => this.of(detail, '', told))
    return [line, ...details.map(detail => `  ${detail}`)]
  }

  /** A blank node's label is of no use for finding it, but a link to it is. */
  #node(node: RDF.Term): string {
    const [link] = node.termType === 'BlankNode' ? this.#data.match(null, null, node) : []
    if (link === undefined) return this.#term(node)
    return `${this.#term(node)} (the ${this.#term(link.predicate)} of ${this.#term(link.subject)})`
  }

  /** In the syntax of SPARQL's property paths. */
  #path(path: RDF.Term, isNested = false): string {
    if (path.termType !== 'BlankNode') return this.#term(path)
    const inverse = this.#objectOf(path, sh.inversePath)
    if (inverse) return `^${this.#path(inverse, true)}`
    for (const [predicate, sign] of REPETITIONS) {
      const repeated = this.#objectOf(path, predicate)
      if (repeated) return this.#path(repeated, true) + sign
    }
    const choices = this.#objectOf(path, sh.alternativePath)
    const steps = readList(this.#report, choices ?? path).map(step => this.#path(step, true))
    const text = steps.join(choices ? '|' : '/')
    return isNested ? `(${text})` : text
  }

  /** The library has no words of its own for some constraints, such as `sh:class` and `sh:or`. */
  #message({ message, sourceConstraintComponent, sourceShape }: ValidationResult): string {
    const texts = message.filter(text => text.termType === 'Literal')
    const text = texts.find(({ language }) => /^(?:en\b|$)/.test(language)) ?? texts.at(0)
    if (text) {
      const line = text.value.replace(/\s+/g, ' ').trim()
      return line.replace(/<([^<> ]+)>/g, (_, iri: string) => this.#term(namedNode(iri)))
    }
    const component = /(\w)(\w*)ConstraintComponent$/.exec(sourceConstraintComponent.value)!
    const name = component[1].toLowerCase() + component[2]
    const wanted = this.#objectOf(sourceShape, sh(name as 'class'))
    const isNamed = wanted && wanted.termType !== 'BlankNode' && !wanted.equals(rdf.nil)
    return `Value does not meet sh:${name}${isNamed ? ` ${this.#term(wanted)}` : ''}`
  }

  #objectOf(subject: RDF.Term, predicate: RDF.NamedNode): RDF.Term | undefined {
    return this.#report.match(subject, predicate).toArray().at(0)?.object
  }

  #term(term: RDF.Term): string {
    const text = shortTerm(term, this.#namespaces)
    const isString = term.termType === 'Literal' && term.datatype.equals(xsd.string)
    return isString && term.value !== '' ? `"${text}"` : text
  }
}
