import type * as RDF from '@rdfjs/types'
import { type Expression, isHiddenVariable, type Pattern } from '../algebra/algebra.js'
import { boundTerm } from '../bindings.js'
import { type Operand, type Slot } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { addAll, NO_SLOTS } from '../runtime/step.js'
import { keyVariable } from '../algebra/scope.js'
import { childPatterns, forEachVariable, termsOf, walk } from '../algebra/traverse.js'

/** The variables that a pattern's solutions bind: every time, and at least sometimes. */
export interface Signature {
  readonly certain: ReadonlySet<Slot>
  readonly possible: ReadonlySet<Slot>
}

/** Gives variables their slots. One that `bindings` fixes gets none: it is a constant throughout. */
export class Variables {
  readonly #execution: Execution
  readonly #slots = new Map<string, Slot>()
  readonly #names: string[] = []
  readonly #signatures = new Map<Pattern, Signature>()

  constructor(execution: Execution) {
    this.#execution = execution
  }

  given(name: string): RDF.Term | undefined {
    return boundTerm(this.#execution.options, name)
  }

  slot({ value: name }: RDF.Term): Slot | undefined {
    let slot = this.#slots.get(name)
    if (slot === undefined && this.given(name) === undefined) {
      this.#slots.set(name, (slot = this.#names.push(name) - 1))
    }
    return slot
  }

  /** For a term that is a variable or has none in it. */
  operand(term: RDF.Term): Operand {
    const isVariable = term.termType === 'Variable'
    const slot = isVariable ? this.slot(term) : undefined
    if (slot !== undefined) return { slot, id: undefined }
    const constant = (isVariable && this.given(term.value)) || term
    return { slot: undefined, id: this.#execution.terms.idOf(constant) }
  }

  /** A slot for a value that only the plan knows of. */
  temporary(): Slot {
    return this.#names.push('?') - 1
  }

  /** A name that neither the parser nor a query's text can give. */
  hiddenName(): string {
    return `?/${this.temporary()}`
  }

  nameOf(slot: Slot): string {
    return this.#names[slot]
  }

  isVisible(slot: Slot): boolean {
    return !isHiddenVariable(this.#names[slot])
  }

  slotsIn(terms: Iterable<RDF.Term | undefined>): Set<Slot> {
    const slots = new Set<Slot>()
    const add = (variable: RDF.Variable): void => {
      const slot = this.slot(variable)
      if (slot !== undefined) slots.add(slot)
    }
    for (const term of terms) if (term) forEachVariable(term, add)
    return slots
  }

  /** Every variable through which the outside could affect these. A subquery hides the rest. */
  mentioned(roots: readonly (Pattern | Expression)[]): Set<Slot> {
    const slots = new Set<Slot>()
    for (const root of roots) {
      walk(root, node => {
        addAll(slots, this.slotsIn(termsOf(node)))
        return node.type !== 'project'
      })
    }
    return slots
  }

  signature(pattern: Pattern): Signature {
    let signature = this.#signatures.get(pattern)
    if (signature === undefined) this.#signatures.set(pattern, (signature = this.#derive(pattern)))
    return signature
  }

  /** The most steps that can bind a variable in one solution. An optional part counts as one. */
  binders(pattern: Pattern, slot: Slot): number {
    if (!this.signature(pattern).possible.has(slot)) return 0
    const inParts = (): number[] => childPatterns(pattern).map(part => this.binders(part, slot))
    switch (pattern.type) {
      case 'union':
        return inParts().reduce((most, count) => Math.max(most, count))
      case 'leftjoin':
        return this.binders(pattern.left, slot) + +this.signature(pattern.right).possible.has(slot)
      case 'minus':
        return this.binders(pattern.left, slot)
      case 'join':
      case 'lateral':
      case 'filter':
      case 'extend':
      case 'graph':
        return inParts().reduce(
          (sum, count) => sum + count,
          +this.slotsIn(termsOf(pattern)).has(slot),
        )
      default:
        return 1
    }
  }

  #derive(pattern: Pattern): Signature {
    switch (pattern.type) {
      case 'bgp':
      case 'path': {
        const slots = this.slotsIn(termsOf(pattern))
        return { certain: slots, possible: slots }
      }
      case 'table': {
        const { variables, rows } = pattern
        const complete = variables.filter((_, at) => rows.every(row => row[at] !== undefined))
        return { certain: this.slotsIn(complete), possible: this.slotsIn(variables) }
      }
      case 'join':
      case 'union': {
        const parts = pattern.patterns.map(part => this.signature(part))
        const combine = pattern.type === 'join' ? union : intersection
        return {
          certain: combine(parts.map(({ certain }) => certain)),
          possible: union(parts.map(({ possible }) => possible)),
        }
      }
      case 'leftjoin': {
        const { certain, possible } = this.signature(pattern.left)
        return { certain, possible: union([possible, this.signature(pattern.right).possible]) }
      }
      case 'lateral':
        return this.#derive({ type: 'join', patterns: [pattern.left, pattern.right] })
      case 'minus':
        return this.signature(pattern.left)
      default:
        return this.#deriveFromInput(pattern, this.signature(pattern.input))
    }
  }

  #deriveFromInput(pattern: Pattern, input: Signature): Signature {
    const { certain, possible } = input
    const own = this.slotsIn(termsOf(pattern))
    switch (pattern.type) {
      case 'extend': {
        const fixed = pattern.assignments.filter(({ expression }) => isConstantTerm(expression))
        const assigned = this.slotsIn(fixed.map(({ variable }) => variable))
        return { certain: union([certain, assigned]), possible: union([possible, own]) }
      }
      case 'graph':
        return { certain: union([certain, own]), possible: union([possible, own]) }
      case 'service':
        return { certain: NO_SLOTS, possible }
      case 'project':
        return { certain: intersection([own, certain]), possible: own }
      case 'group': {
        const bareKeys = this.slotsIn(pattern.keys.filter(key => !key.variable).map(keyVariable))
        return { certain: intersection([bareKeys, certain]), possible: union([bareKeys, own]) }
      }
      default:
        return input
    }
  }
}

export function isConstantTerm(expression: Expression): boolean {
  return expression.type === 'term' && expression.term.termType !== 'Variable'
}

export function union(sets: readonly Iterable<Slot>[]): Set<Slot> {
  return sets.reduce<Set<Slot>>(addAll, new Set())
}

export function intersection([first, ...others]: readonly ReadonlySet<Slot>[]): Set<Slot> {
  return new Set([...first].filter(slot => others.every(other => other.has(slot))))
}
