import { Scan } from '../operators/scan.js'
import { BATCH_ROWS, type Flow, idAt, isWait } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import { outermostScope } from '../runtime/step.js'
import { IN_DEFAULT_GRAPH } from '../runtime/id-pattern.js'
import { Pipeline } from '../runtime/pipeline.js'
import { NO_SLOTS } from '../runtime/step.js'
import type { IdTable } from '../runtime/tables/tuple-table.js'

const [SUBJECT, PREDICATE, OBJECT] = [0, 1, 2]

/**
 * The triples about each resource in the default graph, and about the blank nodes that those lead
 * to. `resources` serves as the queue, so a long chain of blank nodes needs no recursion.
 */
export function* describe(resources: IdTable, execution: Execution): Flow {
  const pattern = {
    subject: { slot: SUBJECT, id: undefined },
    predicate: { slot: PREDICATE, id: undefined },
    object: { slot: OBJECT, id: undefined },
    graph: IN_DEFAULT_GRAPH,
  }
  const pipeline = new Pipeline([new Scan(pattern, new Set([SUBJECT]))])
  pipeline.prune({
    slots: new Set([SUBJECT, PREDICATE, OBJECT]),
    duplicates: true,
    uncompared: NO_SLOTS,
    memory: execution.memory,
  })
  const scope = outermostScope(execution)

  for (let next = 0; next < resources.size;) {
    const subjects = resources.column(0, next, Math.min(resources.size, next + BATCH_ROWS))
    next += subjects.length
    for (const item of pipeline.run({ length: subjects.length, columns: [subjects] }, scope)) {
      yield item
      if (isWait(item)) continue
      for (let row = 0; row < item.length; row++) {
        const object = idAt(item, OBJECT, row)
        if (execution.terms.termType(object) === 'BlankNode') resources.addId(object)
      }
    }
  }
}
