import type * as RDF from '@rdfjs/types'
import { isRdfError, RdfError } from '../../../support/errors.js'
import type { MemoryAccount } from '../../../support/memory-account.js'
import { awaited, type Work } from '../../../support/work.js'
import type { TermId } from '../../../storage/snapshot.js'
import type { Pattern } from '../../algebra/algebra.js'
import { substituteRow } from '../../algebra/substitute.js'
import { blankLabels } from '../../algebra/traverse.js'
import {
  type Flow,
  idAt,
  type Operand,
  operandAt,
  type Slot,
  slotsOf,
  UNBOUND,
} from '../../runtime/batch.js'
import type { Execution } from '../../runtime/execution.js'
import { addAll, type Demand, type Scope, type Stage, Step } from '../../runtime/step.js'
import { RowStore } from '../../runtime/tables/row-store.js'
import { JoinTable } from '../join/join-table.js'
import { encodeRows } from '../values.js'
import { type Answer, Endpoint } from './endpoint.js'
import { ABSENT, type Key, type KeyGroup, wayOf } from './narrowing.js'

export interface ServicePlan {
  endpoint: Operand
  silent: boolean
  pattern: Pattern
  /** The pattern's variables, and those of them that the input may bind. */
  slots: ReadonlyMap<string, Slot>
  shared: readonly Slot[]
  /** The variables whose values are written into the pattern. */
  substituted: ReadonlyMap<string, Slot>
}

/** An endpoint, and the values that are written into the pattern for it. */
interface Target {
  readonly iri: RDF.Term | undefined
  readonly values: ReadonlyMap<string, RDF.Term>
  endpoint?: Endpoint
  wholeAnswer?: JoinTable
}

/** What a SILENT call gives when it fails. */
const ONE_EMPTY_ROW: Answer = { variables: [], rows: [[]] }
const BYTES_PER_KEY = 250
const BYTES_PER_ROW = 8

/**
 * SERVICE (Federated Query §3.2). It collects its input first, and sends the terms to join on along
 * with the pattern, which spares the endpoint from answering all of it.
 */
export class Service extends Step {
  readonly operator = 'service'
  readonly #plan: ServicePlan
  readonly #shared: ReadonlyMap<string, Slot>
  readonly #targets = new Map<string, Target>()
  #stored: readonly Slot[] = []

  constructor(plan: ServicePlan) {
    super()
    this.#plan = plan
    this.#shared = new Map(
      [...plan.slots].filter(
        ([name, slot]) => plan.shared.includes(slot) && !plan.substituted.has(name),
      ),
    )
  }

  protected require(demand: Demand): void {
    addAll(demand.slots, this.#plan.shared)
    addAll(demand.slots, this.#plan.substituted.values())
    this.#stored = [...addAll(demand.slots, slotsOf([this.#plan.endpoint]))]
  }

  open({ execution }: Scope, memory: MemoryAccount): Stage {
    const rows = new RowStore(this.#stored, memory)
    return { push: batch => rows.append(batch), finish: () => this.#join(rows, execution, memory) }
  }

  *#join(input: RowStore, execution: Execution, memory: MemoryAccount): Flow {
    for (const [target, groups] of yield* this.#groupsByTarget(input, execution, memory)) {
      const scratch = memory.part()
      const answers = target.wholeAnswer
        ? []
        : yield* awaited(this.#ask(target, groups, execution, scratch))
      for (const answer of answers) {
        const table = yield* this.#tableOf(
          answer,
          target,
          execution,
          answer.keys ? scratch : execution.memory,
        )
        if (answer.keys) yield* this.#joinRows(input, answer.keys, table)
        else target.wholeAnswer = table
      }
      scratch.release()
      const whole = target.wholeAnswer
      if (whole)
        yield* this.#joinRows(
          input,
          groups.flatMap(({ keys }) => keys),
          whole,
        )
    }
  }

  *#joinRows(input: RowStore, keys: readonly Key[], table: JoinTable): Flow {
    const rows = Uint32Array.from(keys.flatMap(key => key.rows)).sort()
    for (const batch of input.batches(rows, this.#stored)) yield* table.join(batch, this.kept)
  }

  *#groupsByTarget(
    input: RowStore,
    execution: Execution,
    memory: MemoryAccount,
  ): Work<Map<Target, KeyGroup[]>> {
    const { terms, clock, options } = execution
    const substituted = [...this.#plan.substituted.values()]
    const slots = options.optimize === false ? [] : [...this.#shared.values()]
    const byTarget = new Map<Target, KeyGroup[]>()
    const keys = new Map<string, Key>()
    memory.charge(input.length * BYTES_PER_ROW)

    function newKey(target: Target, ids: readonly TermId[]): Key {
      memory.charge(BYTES_PER_KEY)
      const key = { terms: ids.map(id => (id === UNBOUND ? undefined : terms.term(id))), rows: [] }
      const ways = key.terms.map(wayOf)
      const groups = byTarget.get(target) ?? []
      byTarget.set(target, groups)
      const group = groups.find(each => each.ways.every((way, at) => way === ways[at]))
      if (group) group.keys.push(key)
      else groups.push({ ways, keys: [key] })
      return key
    }

    yield* clock.spread(input.length, (from, to) => {
      for (let row = from; row < to; row++) {
        const endpoint = operandAt(input, this.#plan.endpoint, row)
        const fixed = [endpoint, ...substituted.map(slot => idAt(input, slot, row))]
        const ids = slots.map(slot => idAt(input, slot, row))
        const name = `${fixed.join()} ${ids.join()}`
        const key = keys.get(name) ?? newKey(this.#targetOf(fixed, execution), ids)
        keys.set(name, key)
        key.rows.push(row)
      }
    })
    return byTarget
  }

  /** `ids` has the endpoint, and then the values of the substituted variables. */
  #targetOf(ids: readonly TermId[], { terms, memory }: Execution): Target {
    const known = this.#targets.get(ids.join())
    if (known) return known
    memory.charge(BYTES_PER_KEY)
    const [iri, ...row] = ids.map(id => (id === UNBOUND ? undefined : terms.term(id)))
    const values = new Map<string, RDF.Term>()
    for (const [at, name] of [...this.#plan.substituted.keys()].entries()) {
      const term = row[at]
      if (term) values.set(name, blankLabels(term).length > 0 ? ABSENT : term)
    }
    const target = { iri, values }
    this.#targets.set(ids.join(), target)
    return target
  }

  *#tableOf(
    answer: Answer,
    { values }: Target,
    execution: Execution,
    memory: MemoryAccount,
  ): Work<JoinTable> {
    const { slots, shared } = this.#plan
    const table = new JoinTable([...slots.values()], shared, execution.clock, memory)
    const columns = answer.variables.map(name => (values.has(name) ? undefined : slots.get(name)))
    yield* table.fill(encodeRows(answer.rows, columns, execution))
    return table
  }

  async #ask(
    target: Target,
    groups: readonly KeyGroup[],
    execution: Execution,
    memory: MemoryAccount,
  ): Promise<Answer[]> {
    try {
      if (target.iri?.termType !== 'NamedNode') {
        throw new RdfError('INVALID_QUERY', 'The variable of SERVICE must be bound to an IRI')
      }
      target.endpoint ??= new Endpoint(
        target.iri.value,
        substituteRow(this.#plan.pattern, target.values),
        [...this.#shared.keys()],
        execution,
      )
      return await target.endpoint.answers(groups, memory)
    } catch (error) {
      execution.clock.check()
      if (this.#plan.silent && !isRdfError(error, 'MEMORY_LIMIT')) return [ONE_EMPTY_ROW]
      throw error
    }
  }
}
