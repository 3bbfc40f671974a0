import type * as RDF from '@rdfjs/types'
import type {
  ValidationReport,
  ValidationResult,
} from 'rdf-validate-shacl/src/validation-report.js'
import { quadKey, termKey } from '../../lib/model/terms.js'
import type { LocalTransaction } from '../../lib/store/local/local-transaction.js'
import { messageOf, throwIfAborted } from '../../lib/support/errors.js'
import { DEFAULT_LIMITS } from '../../lib/support/limits.js'
import { Pacer } from '../../lib/support/pacing.js'
import {
  Dataset,
  type OpenOptions,
  type Prefixes,
  RdfError,
  type Store,
  type Transaction,
  type TransactionOptions,
  vocab,
} from '../../middleware/index.js'
import { counted } from '../output/messages.js'
import { type Namespaces, namespacesWith } from '../output/short-terms.js'
import { printable } from '../output/terminal.js'
import { AffectedNodes, type Match } from './affected-nodes.js'
import { checkShapes, readShapes } from './check.js'
import { DataGraph } from './data-graph.js'
import { isMild, ResultLines } from './results.js'
import type { Shapes } from './shapes.js'
import { isTarget, type Targets, Validator } from './validator.js'

const { sh } = vocab

const MAX_VIOLATIONS = 100
const MAX_LINES = 10
/** More than this would hold up the start by many seconds. */
const MAX_STATEMENTS_AT_START = 50_000

interface Violation {
  readonly result: Partial<ValidationResult>
  /** With the reasons why a nested shape failed. */
  readonly lines: string[]
}

/** Refuses the writes that give the union of a local store's graphs a violation that it had not. */
export class ShapeGuard {
  readonly #shapes: Shapes
  readonly #validator: Validator
  readonly #namespaces: Namespaces

  private constructor(shapes: Shapes, prefixes: Prefixes) {
    this.#shapes = shapes
    this.#validator = new Validator(shapes.graph)
    this.#namespaces = namespacesWith(prefixes)
  }

  static async read(sources: readonly string[], options: OpenOptions): Promise<ShapeGuard> {
    const { shapes, prefixes } = await readShapes(sources, options)
    const guard = new ShapeGuard(shapes, prefixes)
    if (guard.#validator.targets.length > 0) return guard
    throw new Error(`No shape in ${sources.join(', ')} has a target, so no write would be checked`)
  }

  /** Warns of what is not checked, and of the violations that the data has already. */
  async reportOn(store: Store): Promise<void> {
    const warn = (text: string): void => console.error(printable(`rdfware: warning: ${text}`))
    this.#shapes.warnings.forEach(warn)
    if ((await store.countQuads()) > MAX_STATEMENTS_AT_START) {
      return warn('the data is too large to check against --shapes now. Only writes are checked')
    }
    const { findings } = checkShapes(this.#shapes, await store.match().toDataset(), false)
    const violations = findings.filter(({ isWarning }) => !isWarning).map(({ text }) => text)
    if (violations.length === 0) return
    const summary = `the data has ${counted(violations.length, 'violation')} of --shapes already`
    warn([`${summary}. Writes may add none`, ...violations.slice(0, MAX_LINES)].join('\n  '))
  }

  /** The store, with each update and transaction checked before its commit. */
  around(store: Store): Store {
    const transaction: Store['transaction'] = (callback, options) =>
      store.transaction(async data => {
        const result = await callback(data)
        if (options?.writable) await this.#check(data, options)
        return result
      }, options)
    const update: Store['update'] = (text, options = {}) => {
      const { signal, timeout = DEFAULT_LIMITS.timeout } = options
      return transaction(data => data.update(text, options), { writable: true, signal, timeout })
    }
    const own: Partial<Store> = { transaction, update }
    return new Proxy(store, {
      get(_, name: keyof Store): unknown {
        // eslint-disable-next-line @typescript-eslint/unbound-method -- it is bound below
        const member: unknown = own[name] ?? store[name]
        return typeof member === 'function' ? member.bind(store) : member
      },
    })
  }

  async #check(transaction: Transaction, { signal }: TransactionOptions): Promise<void> {
    const { added, removed } = await transaction.changeset()
    if (added.length + removed.length === 0) return
    const match: Match = (subject, predicate, object) =>
      (transaction as LocalTransaction).matchNow(subject, predicate, object, null)
    const before = new DataGraph(withoutChange(match, added, removed))
    const after = new DataGraph(match)
    const affected = new AffectedNodes(this.#shapes.graph, match, added.concat(removed))
    const violations: Violation[] = []
    const pacer = new Pacer()
    for (const targets of this.#validator.targets) {
      for (const node of affected.of(targets.shape)) {
        if (pacer.due) await pacer.pause()
        throwIfAborted(signal)
        const found = this.#violations(after, targets, node)
        if (found.length === 0) continue
        const known = new Set(this.#violations(before, targets, node).flatMap(keysOf))
        for (const violation of found) {
          const isNew = keysOf(violation).some(key => !known.has(key))
          if (isNew || this.#hasGrown(violation, before, after)) violations.push(violation)
        }
        if (violations.length >= MAX_VIOLATIONS) throw refusal(violations)
      }
    }
    if (violations.length > 0) throw refusal(violations)
  }

  #violations(data: DataGraph, targets: Targets, node: RDF.Term): Violation[] {
    if (!isTarget(data, targets, node)) return []
    let report: ValidationReport
    try {
      report = this.#validator.validate(data, [[node, targets.shape]])
    } catch (cause) {
      const message = `The shapes cannot be applied to the new data: ${messageOf(cause)}`
      throw new RdfError('VALIDATION_FAILED', message, { cause })
    }
    const results = report.results.filter(result => !isMild(result))
    if (results.length === 0) return []
    const lines = new ResultLines(new Dataset(report.dataset), data, this.#namespaces)
    return results.map(result => ({ result, lines: lines.of(result) }))
  }

  /** Three values where one is allowed give the same result as two. */
  #hasGrown({ result }: Violation, before: DataGraph, after: DataGraph): boolean {
    const { sourceConstraintComponent, focusNode, sourceShape } = result
    if (!sh.MaxCountConstraintComponent.equals(sourceConstraintComponent)) return false
    const countIn = (data: DataGraph): number =>
      this.#validator.countValues(data, focusNode!, sourceShape!)
    return countIn(after) > countIn(before)
  }
}

function withoutChange(
  after: Match,
  added: readonly RDF.Quad[],
  removed: readonly RDF.Quad[],
): Match {
  let change: { added: Set<string>; removed: Dataset } | undefined
  return (...pattern) => {
    change ??= { added: new Set(added.map(quadKey)), removed: new Dataset(removed) }
    const kept = after(...pattern).filter(quad => !change!.added.has(quadKey(quad)))
    return kept.concat(change.removed.match(...pattern).toArray())
  }
}

function keysOf({ result: { sourceShape, focusNode, value }, lines }: Violation): string[] {
  const terms = [sourceShape, focusNode, value].map(term => term && termKey(term))
  return lines.map(line => JSON.stringify([terms, line]))
}

function refusal(all: readonly Violation[]): RdfError {
  const violations = all.slice(0, MAX_VIOLATIONS).map(({ result, lines }) => ({
    focusNode: result.focusNode?.value,
    path: result.path?.value,
    message: lines.join('\n'),
  }))
  const shown = violations.slice(0, MAX_LINES).map(({ message }) => message)
  const text = ['The write breaks the shapes, so nothing was stored:', ...shown]
  if (all.length > MAX_LINES) text.push('…and more')
  return new RdfError('VALIDATION_FAILED', text.join('\n'), { details: { violations } })
}
