import type * as RDF from '@rdfjs/types'
import type { Prefixes } from '../model/dataset.js'
import { blankNode, quad } from '../model/factory.js'
import { termToSse, tripleToSse, withPrologue } from '../sparql/sse/print-term.js'
import { printSExpression, type SExpression } from '../sparql/sse/s-expression.js'
import type { Command, Patch, PathStep } from './algebra.js'

export function printPatch({ prefixes, commands }: Patch): string {
  const printer = new CommandPrinter(prefixes)
  const patch = ['patch', ...commands.map(command => printer.command(command))]
  return printSExpression(withPrologue({ prefixes }, patch))
}

class CommandPrinter {
  readonly #prefixes: Prefixes
  /** Short labels in order of appearance, so that one text always prints the same. */
  readonly #labels = new Map<string, string>()

  constructor(prefixes: Prefixes) {
    this.#prefixes = prefixes
  }

  command(command: Command): SExpression {
    switch (command.type) {
      case 'bind':
        return ['bind', ...this.#terms([command.variable, command.start]), this.#path(command.path)]
      case 'cut':
        return ['cut', this.#term(command.variable)]
      case 'updateList':
        return [
          'updateList',
          ...this.#terms([command.subject, command.predicate]),
          ['slice', String(command.from ?? '_'), String(command.to ?? '_')],
          this.#terms(command.items),
          ...(command.triples.length > 0 ? [this.#triples(command.triples)] : []),
        ]
      default:
        return [command.type, this.#triples(command.triples)]
    }
  }

  #path(steps: readonly PathStep[]): SExpression {
    return ['path', ...steps.map(step => this.#step(step))]
  }

  #step(step: PathStep): SExpression {
    switch (step.type) {
      case 'forward':
        return this.#term(step.predicate)
      case 'reverse':
        return ['reverse', this.#term(step.predicate)]
      case 'index':
        return ['index', String(step.index)]
      case 'unique':
        return ['constraint', 'unique']
      case 'filter':
        return ['constraint', this.#path(step.path), ...this.#terms(step.value ? [step.value] : [])]
    }
  }

  #triples(triples: readonly RDF.Quad[]): SExpression {
    return triples.map(({ subject, predicate, object }) =>
      tripleToSse(quad(this.#relabel(subject), predicate, this.#relabel(object)), this.#prefixes),
    )
  }

  #terms(terms: readonly RDF.Term[]): SExpression[] {
    return terms.map(term => this.#term(term))
  }

  #term(term: RDF.Term): SExpression {
    return termToSse(this.#relabel(term), this.#prefixes)
  }

  #relabel<Term extends RDF.Term>(term: Term): Term | RDF.BlankNode {
    if (term.termType !== 'BlankNode') return term
    const label = this.#labels.get(term.value) ?? `b${this.#labels.size}`
    this.#labels.set(term.value, label)
    return blankNode(label)
  }
}
