import type * as RDF from '@rdfjs/types'
import type { Work } from '../../../support/work.js'
import type { Graph, PathPattern, Pattern, QuadPattern } from '../../algebra/algebra.js'
import { NO_SOLUTIONS, quadPattern } from '../../algebra/build.js'
import type { TripleTermPattern } from '../../operators/triple-term.js'
import type { Operand, Slot } from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import type { GraphOperand, IdPattern } from '../../runtime/id-pattern.js'
import { type TextCall, withTextCalls } from '../../text/calls.js'
import { GraphPushdown } from '../graph-pushdown.js'
import { expandPath, hasService, isClosure } from '../rewrite.js'
import type { Variables } from '../variables.js'

export interface TripleOperand {
  type: 'triple'
  pattern: IdPattern
  source: QuadPattern
  /** Where a variable came twice: its slot, and the temporary that must equal it. */
  repeats: readonly (readonly [Slot, Slot])[]
}

export interface ClosureOperand {
  type: 'closure'
  source: PathPattern
  subject: Operand
  object: Operand
  graph: GraphOperand
}

export interface TextOperand {
  type: 'text'
  call: TextCall
  graph: GraphOperand
}

export interface PatternOperand {
  type: 'pattern'
  pattern: Pattern
  graph: GraphOperand
}

/** One of the things that a group joins, in any order. */
export type JoinOperand =
  | TripleOperand
  | ClosureOperand
  | { type: 'tripleTerm'; pattern: TripleTermPattern; source: QuadPattern }
  | TextOperand
  | PatternOperand

export function callsService(operand: JoinOperand): boolean {
  return operand.type === 'pattern' && hasService(operand.pattern)
}

/** Whether its rows depend on the graph that a loop has come to. */
export function readsCurrentGraph(operand: JoinOperand): boolean {
  if (operand.type === 'triple') return operand.pattern.graph === 'current'
  return 'graph' in operand && operand.graph === 'current'
}

/** Takes nested joins, triple blocks, paths and GRAPH apart into one list. */
export class OperandCollector {
  readonly operands: JoinOperand[] = []
  readonly #variables: Variables
  readonly #execution: Execution

  constructor(variables: Variables, execution: Execution) {
    this.#variables = variables
    this.#execution = execution
  }

  *collect(pattern: Pattern, graph: GraphOperand): Work {
    const { clock } = this.#execution
    switch (pattern.type) {
      case 'bgp':
        for (const part of withTextCalls(pattern.triples)) {
          if ('inputs' in part) this.operands.push({ type: 'text', call: part, graph })
          else this.#triple(part, graph)
          if (clock.due) yield clock.pause()
        }
        break
      case 'join':
        for (const part of pattern.patterns) yield* this.collect(part, graph)
        break
      case 'path':
        yield* this.#path(pattern, graph)
        break
      case 'graph':
        yield* this.#graph(pattern, graph)
        break
      default:
        this.operands.push({ type: 'pattern', pattern, graph })
    }
  }

  #triple(source: QuadPattern, graph: GraphOperand): void {
    const tripleTerms: JoinOperand[] = []
    const repeats: [Slot, Slot][] = []
    const seen = graph === 'current' ? [] : [graph.slot]
    const once = (term: RDF.Term): Operand => {
      const operand = this.#operand(term, tripleTerms)
      if (operand.slot === undefined || !seen.includes(operand.slot)) {
        seen.push(operand.slot)
        return operand
      }
      const slot = this.#variables.temporary()
      repeats.push([operand.slot, slot])
      return { slot, id: undefined }
    }
    const subject = once(source.subject)
    const predicate = once(source.predicate)
    const object = once(source.object)
    const pattern = { subject, predicate, object, graph }
    this.operands.push({ type: 'triple', pattern, source, repeats })
    for (const operand of tripleTerms.reverse()) this.operands.push(operand)
  }

  /** A triple term with variables becomes a temporary, and an operand that relates the two. */
  #operand(term: RDF.Term, tripleTerms: JoinOperand[]): Operand {
    if (term.termType !== 'Quad') return this.#variables.operand(term)
    const parts = [term.subject, term.predicate, term.object].map(part =>
      this.#operand(part, tripleTerms),
    )
    if (parts.every(({ slot }) => slot === undefined)) {
      const { terms } = this.#execution
      const [subject, predicate, object] = parts.map(({ id = 0 }) => terms.term(id))
      return this.#variables.operand(quadPattern(subject, predicate, object))
    }
    const whole = this.#variables.temporary()
    tripleTerms.push({ type: 'tripleTerm', pattern: { whole, parts }, source: term })
    return { slot: whole, id: undefined }
  }

  *#path(source: PathPattern, graph: GraphOperand): Work {
    if (!isClosure(source.path)) {
      yield* this.collect(this.#expand(source), graph)
      return
    }
    const tripleTerms: JoinOperand[] = []
    const subject = this.#operand(source.subject, tripleTerms)
    const object = this.#operand(source.object, tripleTerms)
    this.operands.push({ type: 'closure', source, subject, object, graph })
    for (const operand of tripleTerms.reverse()) this.operands.push(operand)
  }

  *#graph(pattern: Graph, outer: GraphOperand): Work {
    const { dataset, terms, options } = this.#execution
    const { input } = pattern
    const name = this.#variables.operand(pattern.name)
    if (name.slot === undefined) {
      const exists = name.id < terms.firstOwnId && dataset.hasGraph(name.id)
      yield* this.collect(exists ? input : NO_SOLUTIONS, name)
    } else if (options.optimize === false) {
      this.operands.push({ type: 'pattern', pattern, graph: outer })
    } else if (input.type === 'bgp' && input.triples.length > 0) {
      yield* this.collect(input, name)
    } else if (input.type === 'path' && isClosure(input.path)) {
      yield* this.#path(input, name)
    } else if (input.type === 'path') {
      yield* this.#graph({ ...pattern, input: this.#expand(input) }, outer)
    } else {
      const variable = pattern.name as RDF.Variable
      const pushed = new GraphPushdown(variable, this.#variables, this.#execution).into(input)
      if (pushed) yield* this.collect(pushed, outer)
      else this.operands.push({ type: 'pattern', pattern, graph: outer })
    }
  }

  #expand({ subject, path, object }: PathPattern): Pattern {
    return expandPath(subject, path, object, this.#variables)
  }
}
