import type * as RDF from '@rdfjs/types'
import { booleanValue, toValue, type Value } from '../../model/xsd/index.js'
import type { Expression, Pattern } from '../algebra/algebra.js'
import { type Call, createCall, effectiveBoolean } from '../functions/index.js'
import { type FunctionName, SIGNATURES } from '../functions/signatures.js'
import { idAt, type Operand, operandAt, type Slot, UNBOUND, UNIT } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { isLongText, type LongCalls, textBytes } from '../runtime/long-calls.js'
import { byForm, ignoresText, type Reader, readerFor } from './arguments.js'
import { type CallContext, extensionCall } from './call-context.js'
import { type Comparand, comparisonTest, isComparison } from './comparisons.js'
import { hasIdTest, idTest, memberTest, negate } from './id-tests.js'
import { memoize, memoizeNumbers } from './memo.js'
import { coalesce, conditional, connective, membership } from './special-forms.js'
import {
  type CallExpression,
  isArithmetic,
  isConstant,
  isNumericCast,
  soleVariableOf,
} from './traits.js'
import type { Evaluate, Identifier, Identify, Test } from './types.js'

/** What the compiler asks of the planner. */
export interface CompileSite {
  readonly execution: Execution
  readonly calls: CallContext
  readonly variables: { operand(term: RDF.Term): Operand }
}

const LOGICAL = new Set<FunctionName>(['&&', '||', '!', 'in', 'notin', 'bound'])

/** Turns one expression into a closure over batches. */
export class ExpressionCompiler {
  /** The slots that the closure reads. */
  readonly reads = new Set<Slot>()
  volatile = false
  /** If not, it tests ids alone, which costs less than a cache look-up. */
  callsFunction = false
  readonly #site: CompileSite
  readonly #answers: ReadonlyMap<Pattern, Slot>
  /** Counts what makes results differ between rows. A part that adds none is a constant. */
  #dependencies = 0

  /** @param answers The slots in which earlier steps leave the answers to EXISTS. */
  constructor(site: CompileSite, answers: ReadonlyMap<Pattern, Slot> = new Map()) {
    this.#answers = answers
    this.#site = site
  }

  /** For FILTER, to which an error is the same as false. */
  condition(expression: Expression): Test {
    const test = this.#test(expression)
    if (!this.callsFunction) return test
    const holds = this.#memoized((batch, row) => (test(batch, row) ? 1 : 0))
    return (batch, row) => holds(batch, row) === 1
  }

  /** For BIND. Only once the whole plan is known can it be told whether ids will be compared. */
  identifier(expression: Expression): Identifier {
    const operand = this.#plainOperand(expression)
    if (operand) return () => (batch, row) => operandAt(batch, operand, row)
    const identify = this.#choice(expression) ?? this.#computation(expression)
    return compared => (compared ? this.#memoized(identify(true)) : identify(false))
  }

  evaluate(expression: Expression): Evaluate {
    const before = this.#dependencies
    const evaluate = this.#evaluate(expression)
    return this.#dependencies > before ? evaluate : this.#constant(evaluate)
  }

  /** COALESCE and IF give one of their arguments, whose id need not be found again from its value. */
  #choice(expression: Expression): Identifier | undefined {
    if (expression.type !== 'call' || this.#site.execution.options.optimize === false)
      return undefined
    const { name, args } = expression
    if (name === 'coalesce') {
      const alternatives = args.map(arg => this.identifier(arg))
      return compared =>
        coalesce(
          alternatives.map(each => each(compared)),
          UNBOUND,
        )
    }
    if (name !== 'if') return undefined
    const test = this.#test(args[0])
    const [then, otherwise] = [this.identifier(args[1]), this.identifier(args[2])]
    return compared => conditional(test, then(compared), otherwise(compared), UNBOUND)
  }

  #computation(expression: Expression): Identifier {
    const evaluate = this.evaluate(expression)
    const { terms } = this.#site.execution
    return compared =>
      compared
        ? (batch, row) => terms.idOfValue(evaluate(batch, row))
        : (batch, row) => terms.lend(evaluate(batch, row))
  }

  /** A constant that takes long is left to the first row that needs it. */
  #constant(evaluate: Evaluate): Evaluate {
    const { longCalls, memory } = this.#site.execution
    const fold = (): Value | undefined => {
      const value = evaluate(UNIT, 0)
      if (isLongText(value)) memory.charge(textBytes(value))
      return value
    }
    let constant = longCalls.ifQuick(fold)
    return () => (constant ??= { result: fold() }).result
  }

  #memoized(compute: Identify): Identify {
    const [slot] = this.reads
    if (this.reads.size !== 1 || this.volatile) return compute
    return memoize(slot, compute, this.#site.execution)
  }

  /** For a number that takes long to compute, and that a join repeats for many rows. */
  #memoizedNumber(expression: Expression, evaluate: Evaluate): Evaluate {
    const { execution, variables } = this.#site
    if (execution.options.optimize === false) return evaluate
    const variable = soleVariableOf(expression, execution)
    const slot = variable && variables.operand(variable).slot
    return slot === undefined ? evaluate : memoizeNumbers(slot, evaluate, execution)
  }

  #evaluate(expression: Expression): Evaluate {
    switch (expression.type) {
      case 'term':
        return this.#term(expression.term)
      case 'extension': {
        const evaluate = this.#extension(expression.iri.value, expression.args)
        return isNumericCast(expression) ? this.#memoizedNumber(expression, evaluate) : evaluate
      }
      case 'call':
        if (LOGICAL.has(expression.name)) break
        return isArithmetic(expression) ? this.#arithmetic(expression) : this.#call(expression)
    }
    const test = this.#test(expression)
    return (batch, row) => {
      const truth = test(batch, row)
      return truth === undefined ? undefined : booleanValue(truth)
    }
  }

  #term(term: RDF.Term): Evaluate {
    if (term.termType !== 'Variable') return () => toValue(term)
    const { terms } = this.#site.execution
    const operand = this.#read(this.#site.variables.operand(term))
    return (batch, row) => terms.value(operandAt(batch, operand, row))
  }

  /** `a + b + c` nests as deep as it is long, so a loop compiles it, from the inside. */
  #arithmetic(expression: CallExpression): Evaluate {
    const links = [expression]
    for (let [inner] = expression.args; isArithmetic(inner); [inner] = inner.args) links.push(inner)
    const [innermost] = links.reverse()
    const before = this.#dependencies
    let left = this.#argument(innermost.args[0], readerFor(innermost.name))
    for (const { name, args } of links) {
      const right = this.#argument(args[1], readerFor(name))
      left = this.#applied(createCall(name, 2, this.#site.calls)!, [left, right])
      if (this.#dependencies === before) left = this.#constant(left)
    }
    return left
  }

  #call({ name, args }: CallExpression): Evaluate {
    if (name === 'coalesce')
      return coalesce(
        args.map(arg => this.evaluate(arg)),
        undefined,
      )
    if (name === 'if') {
      return conditional(
        this.#test(args[0]),
        this.evaluate(args[1]),
        this.evaluate(args[2]),
        undefined,
      )
    }
    const { calls } = this.#site
    if (SIGNATURES[name].volatile) this.#markVolatile()
    const call = createCall(name, args.length, calls)
    const operand = ignoresText(name) ? this.#variableOperand(args[0]) : undefined
    if (call && operand) {
      const resultFor = byForm(call, this.#site.execution.terms)
      return (batch, row) => resultFor(operandAt(batch, operand, row))
    }
    const evaluate = this.#strict(call, args, readerFor(name))
    if (name !== 'bnode') return evaluate
    return (batch, row) => {
      calls.enter(batch, row)
      return evaluate(batch, row)
    }
  }

  #extension(iri: string, args: readonly Expression[]): Evaluate {
    const { functions = {} } = this.#site.execution.options
    if (!Object.hasOwn(functions, iri)) {
      return this.#strict(createCall(iri, args.length, this.#site.calls), args)
    }
    this.#markVolatile()
    const implementation = functions[iri]
    const call = extensionCall(iri, terms => implementation(...terms))
    return this.#strict(call, args)
  }

  /** An error in any argument is the result, and so is a function that nobody knows (§17.2.1). */
  #strict(call: Call | undefined, args: readonly Expression[], read?: Reader): Evaluate {
    if (call === undefined) return () => undefined
    const parts = args.map(arg => this.#argument(arg, read))
    return this.#applied(call, parts)
  }

  #applied(call: Call, parts: readonly Evaluate[]): Evaluate {
    const values: Value[] = []
    const { longCalls } = this.#site.execution
    longCalls.countCall()
    this.callsFunction = true
    return (batch, row) => {
      let isLong = false
      for (let at = 0; at < parts.length; at++) {
        const value = parts[at](batch, row)
        if (value === undefined) {
          if (isLong) values.length = 0
          return undefined
        }
        values[at] = value
        isLong ||= isLongText(value)
      }
      return isLong ? callOnLongText(call, values, longCalls) : call(values)
    }
  }

  #argument(expression: Expression, read: Reader | undefined): Evaluate {
    const { terms } = this.#site.execution
    const operand = read && this.#variableOperand(expression)
    if (!operand) return this.evaluate(expression)
    return (batch, row) => read(terms, operandAt(batch, operand, row))
  }

  /** For a variable that may be read in some quicker way than as a whole term. */
  #variableOperand(expression: Expression): Operand | undefined {
    const isVariable = expression.type === 'term' && expression.term.termType === 'Variable'
    if (!isVariable || this.#site.execution.options.optimize === false) return undefined
    return this.#plainOperand(expression)
  }

  #test(expression: Expression): Test {
    if (expression.type === 'exists' || expression.type === 'notexists') {
      const slot = this.#answers.get(expression.pattern) as Slot
      const wanted = this.#site.execution.terms.idOfValue(
        booleanValue(expression.type === 'exists'),
      )
      this.#read({ slot, id: undefined })
      return (batch, row) => idAt(batch, slot, row) === wanted
    }
    const test = expression.type === 'call' ? this.#callTest(expression) : undefined
    if (test) return test
    const evaluate = this.evaluate(expression)
    return (batch, row) => effectiveBoolean(evaluate(batch, row))
  }

  #callTest({ name, args }: CallExpression): Test | undefined {
    if (name === '&&' || name === '||') {
      const tests = args.map(arg => this.#test(arg))
      return connective(tests, name === '||')
    }
    if (name === 'in') return this.#membership(args)
    if (name === '!' || name === 'notin') {
      const test = name === '!' ? this.#test(args[0]) : this.#membership(args)
      return (batch, row) => negate(test(batch, row))
    }
    const { options, terms } = this.#site.execution
    if (!hasIdTest(name) || (options.optimize === false && name !== 'bound')) return undefined
    const operands = this.#operands(args)
    if (operands) return idTest(name, operands, terms, this.#site.calls)
    if (!isComparison(name) || !args.every(arg => this.#isComparand(arg))) return undefined
    const comparands = args.map(arg => this.#plainOperand(arg) ?? this.#computedComparand(arg))
    return comparisonTest(name, comparands, terms, this.#site.calls)
  }

  /** A term, or a quantity that is computed from one variable, such as `?size + 120`. */
  #isComparand(expression: Expression): boolean {
    if (!isArithmetic(expression) && !isNumericCast(expression)) return expression.type === 'term'
    return soleVariableOf(expression, this.#site.execution) !== undefined
  }

  #computedComparand(expression: Expression): Comparand {
    const operand = this.#site.variables.operand(soleVariableOf(expression, this.#site.execution)!)
    const evaluate = this.evaluate(expression)
    const isMemoized = isNumericCast(expression)
    return {
      ...operand,
      evaluate: isMemoized ? evaluate : this.#memoizedNumber(expression, evaluate),
    }
  }

  #membership([needle, ...list]: readonly Expression[]): Test {
    this.callsFunction = true
    const { options, terms } = this.#site.execution
    const ids = options.optimize === false ? undefined : this.#operands(list)?.map(({ id }) => id)
    const operand = this.#plainOperand(needle)
    if (operand && ids?.every((id): id is number => id !== undefined && id !== UNBOUND)) {
      return memberTest(operand, ids, terms)
    }
    const items = list.map(item => this.evaluate(item))
    return membership(this.evaluate(needle), items)
  }

  /** The arguments as ids and slots, if each is a variable or has the same value in every row. */
  #operands(args: readonly Expression[]): Operand[] | undefined {
    const { execution } = this.#site
    if (!args.every(arg => arg.type === 'term' || isConstant(arg, execution))) return undefined
    const operands = args.map(arg => this.#plainOperand(arg) ?? this.#constantOperand(arg))
    return operands.every(operand => operand !== undefined) ? operands : undefined
  }

  #constantOperand(expression: Expression): Operand | undefined {
    const { longCalls, terms } = this.#site.execution
    const evaluate = this.evaluate(expression)
    const constant = longCalls.ifQuick(() => evaluate(UNIT, 0))
    return constant && { slot: undefined, id: terms.idOfValue(constant.result) }
  }

  #plainOperand(expression: Expression): Operand | undefined {
    return expression.type === 'term'
      ? this.#read(this.#site.variables.operand(expression.term))
      : undefined
  }

  #read(operand: Operand): Operand {
    if (operand.slot === undefined) return operand
    this.reads.add(operand.slot)
    this.#dependencies++
    return operand
  }

  #markVolatile(): void {
    this.volatile = true
    this.#dependencies++
  }
}

/** Empties `values`, which would otherwise keep the text in memory, uncounted, after the call. */
function callOnLongText(call: Call, values: Value[], longCalls: LongCalls): Value | undefined {
  const args = values.splice(0)
  return longCalls.step(values, () => call(args))
}
