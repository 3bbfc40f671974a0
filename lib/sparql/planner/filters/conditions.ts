/** The steps for pending conditions and for EXISTS. */
import { booleanValue } from '../../../model/xsd/index.js'
import type { Work } from '../../../support/work.js'
import type { Expression, Pattern } from '../../algebra/algebra.js'
import { ExpressionCompiler } from '../../expressions/compile.js'
import { isVolatileIn } from '../../expressions/traits.js'
import { Exists, type ExistsPlan } from '../../operators/join/exists.js'
import { Filter } from '../../operators/filter.js'
import type { ScanMode } from '../../operators/matcher.js'
import { Scan } from '../../operators/scan.js'
import { idAt, type Slot } from '../../runtime/batch.js'
import type { GraphOperand } from '../../runtime/id-pattern.js'
import type { Chain, Condition } from '../chain.js'
import { guessSelectivity } from '../joins/estimator.js'
import type { PlanContext } from '../plan-context.js'
import { existsPatterns, hasExists } from '../rewrite.js'
import { intersection } from '../variables.js'

/** Only so many pending conditions are weighed at each choice, or copied into a part. */
export const MOST_CONDITIONS = 12

/** A compiler for an expression on the rows at the end of `chain`, to which it adds any EXISTS. */
export function* compilerAt(
  planner: PlanContext,
  chain: Chain,
  graph: GraphOperand,
  expression: Expression,
): Work<ExpressionCompiler> {
  const answers = new Map<Pattern, Slot>()
  for (const pattern of existsPatterns(expression)) {
    answers.set(
      pattern,
      addExists(planner, chain, yield* planSearch(planner, chain, pattern, graph)),
    )
  }
  return new ExpressionCompiler(planner, answers)
}

export function* addReadyConditions(planner: PlanContext, chain: Chain): Work {
  if (chain.pending.length === 0) return
  yield* addConditions(
    planner,
    chain,
    condition => !!condition.awaits?.every(slot => chain.hasSettled(slot, condition)),
  )
}

export function* addConditions(
  planner: PlanContext,
  chain: Chain,
  isDue: (each: Condition) => boolean,
): Work {
  const due = chain.pending.filter(isDue)
  chain.pending = chain.pending.filter(condition => !isDue(condition))
  // An EXISTS costs seeks, so it sees only the rows that pass the rest.
  for (const costly of [false, true]) {
    for (const condition of due) {
      if (hasExists(condition.expression) === costly) yield* addCondition(planner, chain, condition)
    }
  }
}

export function* addCondition(planner: PlanContext, chain: Chain, condition: Condition): Work {
  const { expression, graph } = condition
  const { clock } = planner.execution
  if (clock.due) yield clock.pause()
  const rows = chain.rows * (condition.selectivity ?? guessSelectivity(expression))
  if (expression.type === 'exists' || expression.type === 'notexists') {
    const search = yield* planSearch(planner, chain, expression.pattern, graph)
    return addExistenceTest(planner, chain, search, expression.type === 'exists', rows)
  }
  const compiler = yield* compilerAt(planner, chain, graph, expression)
  const filter = new Filter(compiler.condition(expression), compiler.reads)
  filter.volatile = compiler.volatile
  filter.decodes = compiler.callsFunction
  chain.add(filter, rows, [expression])
}

/** If `inner` is just one scan, adds that in another mode, which needs no pipeline of its own. */
export function addAsScan(chain: Chain, inner: Chain, mode: ScanMode, rows: number): boolean {
  const [step] = inner.steps
  if (inner.steps.length !== 1 || !(step instanceof Scan) || !step.joinsAll) return false
  chain.add(new Scan(step.pattern, chain.possible, mode), rows, step.detail)
  return true
}

/** Plans the pattern of an EXISTS or a LATERAL, into which the chain's rows are substituted. */
export function* planCorrelated(
  planner: PlanContext,
  chain: Chain,
  pattern: Pattern,
  graph: GraphOperand,
): Work<Chain> {
  const parameters = intersection([planner.variables.mentioned([pattern]), chain.possible])
  const inner = chain.correlated(parameters)
  yield* planner.join(pattern, inner, graph)
  return inner
}

/** The steps that look for a solution for each row, and what they need. */
interface Search extends Pick<ExistsPlan, 'rowByRow' | 'volatile'> {
  chain: Chain
  parameters: Iterable<Slot>
}

function* planSearch(
  planner: PlanContext,
  outer: Chain,
  pattern: Pattern,
  graph: GraphOperand,
): Work<Search> {
  const chain = yield* planCorrelated(planner, outer, pattern, graph)
  const { parameters, rowByRow } = chain.correlation
  const volatile = isVolatileIn(pattern, planner.execution)
  return { chain, parameters, rowByRow: rowByRow || !planner.optimizes, volatile }
}

/** Keeps the rows for which the search finds a solution, or those for which it finds none. */
export function addExistenceTest(
  planner: PlanContext,
  chain: Chain,
  search: Search,
  wanted: boolean,
  rows: number,
): void {
  if (planner.optimizes && addAsScan(chain, search.chain, wanted ? 'some' : 'none', rows)) return
  const slot = addExists(planner, chain, search)
  const answer = planner.execution.terms.idOfValue(booleanValue(wanted))
  const filter = new Filter((batch, row) => idAt(batch, slot, row) === answer, [slot])
  chain.add(filter, rows, wanted ? 'exists' : 'notexists')
}

function addExists({ variables }: PlanContext, outer: Chain, search: Search): Slot {
  const { chain, parameters, rowByRow, volatile } = search
  const [tag, result] = [variables.temporary(), variables.temporary()]
  outer.add(
    new Exists({
      pattern: chain.pipeline(),
      parameters: [...parameters],
      rowByRow,
      volatile,
      tag,
      result,
    }),
  )
  return result
}

/** Copies of the pending conditions, which can also run in a part of what they are waiting for. */
export function earlyCopies(chain: Chain): Condition[] {
  return chain.pending
    .filter(({ awaits, expression }) => awaits !== undefined && !hasExists(expression))
    .slice(-MOST_CONDITIONS)
    .map(condition => ({ ...condition }))
}
