import type { Work } from '../../support/work.js'
import type { Expression } from '../algebra/algebra.js'
import { walk } from '../algebra/traverse.js'
import { Union } from '../operators/union.js'
import type { Slot } from '../runtime/batch.js'
import type { Pipeline } from '../runtime/pipeline.js'
import type { Chain } from './chain.js'
import { earlyCopies } from './filters/conditions.js'
import { narrowDomains } from './joins/join-costs.js'
import type { Signature } from './variables.js'

/** Each copy is planned anew, which a long IN around many alternatives would not repay. */
const MOST_COPIED_NODES = 20_000

/**
 * Sends the chain's rows through a branch for each alternative. Pending filters go into the
 * branches too, and are done with if every branch has run them.
 */
export function* addAlternatives<Alternative>(
  chain: Chain,
  signature: Signature,
  alternatives: readonly Alternative[],
  fill: (alternative: Alternative, branch: Chain) => Work,
): Work {
  const pipelines: Pipeline[] = []
  const domains = new Map<Slot, number>()
  const copies = earlyCopies(chain).filter(
    ({ expression }) => sizeOf(expression) * alternatives.length <= MOST_COPIED_NODES,
  )
  let applied = copies
  let rows = 0
  for (const alternative of alternatives) {
    const branch = chain.branch()
    branch.pending = copies.map(copy => ({ ...copy }))
    yield* fill(alternative, branch)
    applied = applied.filter(
      copy => !branch.pending.some(open => open.expression === copy.expression),
    )
    pipelines.push(branch.pipeline())
    rows += branch.rows
    for (const slot of signature.certain) {
      domains.set(slot, (domains.get(slot) ?? 0) + (branch.domains.get(slot) ?? branch.rows))
    }
  }
  chain.add(new Union(pipelines), rows)
  chain.dropPending(applied)
  chain.bind(signature)
  narrowDomains(chain, { size: rows, domains })
}

function sizeOf(expression: Expression): number {
  let nodes = 0
  walk(expression, () => void nodes++)
  return nodes
}
