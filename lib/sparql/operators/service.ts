import type * as RDF from '@rdfjs/types'
import type { SparqlClient } from '../../client/sparql-client.js'
import { isRdfError, RdfError } from '../../model/errors.js'
import { blankNode } from '../../model/factory.js'
import type { Row } from '../../model/solutions.js'
import type { TermId } from '../../storage/snapshot.js'
import type { Pattern } from '../algebra.js'
import { mapTerms } from '../build.js'
import { type Batch, type Flow, type Operand, type Slot } from '../runtime/batch.js'
import { splitByBoundness, type Task, UNBOUND } from '../runtime/batch.js'
import { awaited } from '../runtime/clock.js'
import type { Execution } from '../runtime/execution.js'
import type { MemoryAccount } from '../runtime/memory.js'
import { addAll, type Demand, type Scope, StreamingStep } from '../runtime/step.js'
import { weightOf } from '../runtime/term-table.js'
import { writeSelect } from '../syntax/write.js'
import { partitionBy } from './graph-loop.js'
import { JoinTable } from './join-table.js'
import { encodeRows } from './values.js'

export interface ServicePlan {
  endpoint: Operand
  silent: boolean
  pattern: Pattern
  /** The pattern's variables, and those of them that the input may bind. */
  slots: ReadonlyMap<string, Slot>
  shared: readonly Slot[]
}

interface Answer {
  variables: readonly string[]
  rows: Row[]
}

/** SERVICE (Federated Query §3.2). Each endpoint is asked once, when the first row needs it. */
export class Service extends StreamingStep {
  readonly operator = 'service'
  readonly #plan: ServicePlan
  readonly #answers = new Map<TermId, JoinTable>()

  constructor(plan: ServicePlan) {
    super()
    this.#plan = plan
  }

  protected require(demand: Demand): void {
    addAll(demand.slots, this.#plan.shared)
    if (this.#plan.endpoint.slot !== undefined) demand.slots.add(this.#plan.endpoint.slot)
  }

  protected *push(input: Batch, { execution }: Scope): Flow {
    const { endpoint, shared } = this.#plan
    const parts: Iterable<[TermId, Batch]> =
      endpoint.slot === undefined ? [[endpoint.id, input]] : partitionBy(input, endpoint.slot)
    for (const [id, part] of parts) {
      const table = this.#answers.get(id) ?? (yield* this.#tableFrom(id, execution))
      this.#answers.set(id, table)
      for (const batch of splitByBoundness(part, shared)) yield* table.join(batch, this.kept)
    }
  }

  *#tableFrom(endpoint: TermId, execution: Execution): Task<JoinTable> {
    const { slots } = this.#plan
    const scratch = execution.memory.part()
    const { variables, rows } = yield* awaited(this.#ask(endpoint, execution, scratch))
    const table = new JoinTable([...slots.values()], execution.clock, execution.memory)
    const columns = variables.map(name => slots.get(name))
    yield* table.fill(encodeRows(rows, columns, execution))
    scratch.release()
    return table
  }

  async #ask(endpoint: TermId, execution: Execution, memory: MemoryAccount): Promise<Answer> {
    const { terms, clock, options } = execution
    try {
      const target = endpoint === UNBOUND ? undefined : terms.term(endpoint)
      if (target?.termType !== 'NamedNode') {
        throw new RdfError('INVALID_QUERY', 'The variable of SERVICE must be bound to an IRI')
      }
      const { SparqlClient } = await import('../../client/sparql-client.js')
      const client = new SparqlClient(target.value, { remote: options.remote ?? {} })
      const text = writeSelect(this.#plan.pattern, execution.baseIRI)
      return await clock.within(signal => readAnswer(client, text, signal, memory))
    } catch (error) {
      clock.check()
      if (!this.#plan.silent || isRdfError(error, 'MEMORY_LIMIT')) throw error
      return { variables: [], rows: [[]] }
    }
  }
}

async function readAnswer(
  client: SparqlClient,
  text: string,
  signal: AbortSignal,
  memory: MemoryAccount,
): Promise<Answer> {
  const solutions = await client.select(text, { signal })
  // A label means something only within one answer, and must not meet a local node's.
  const nodes = new Map<string, RDF.BlankNode>()
  const relabel = (term: RDF.Term): RDF.Term => {
    if (term.termType === 'Quad') return mapTerms(term, relabel)
    if (term.termType !== 'BlankNode') return term
    const node = nodes.get(term.value) ?? blankNode()
    nodes.set(term.value, node)
    return node
  }
  const rows: Row[] = []
  for await (const batch of solutions.rows(signal)) {
    for (const row of batch) {
      for (const term of row) if (term) memory.charge(weightOf(term) / 2)
      rows.push(row.map(term => term && relabel(term)))
    }
  }
  return { variables: solutions.variables, rows }
}
