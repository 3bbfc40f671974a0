import type * as RDF from '@rdfjs/types'
import type { TermId } from '../../storage/snapshot.js'
import type { Path } from '../algebra.js'
import type { TermTable } from '../runtime/term-table.js'

/** One hop along a triple. */
export interface Transition {
  /** From subject to object. */
  readonly forward: boolean
  /** The predicate, or for a negated set the predicates that it must not be. */
  readonly predicate: TermId | ReadonlySet<TermId>
  readonly target: number
}

export interface State {
  readonly transitions: Transition[]
  accepting: boolean
}

/**
 * A path as a finite automaton whose first state is the start. `*`, `+` and `?` ask only which
 * nodes can be reached, so one search over nodes and states answers any nesting of them.
 */
export function pathAutomaton(path: Path, forward: boolean, terms: TermTable): State[] {
  const hops: Transition[][] = []
  const skips: number[][] = []
  const newState = (): number => skips.push([]) && hops.push([]) - 1

  // Thompson's construction: `skips` are the moves that follow no triple.
  const connect = (part: Path, from: number, to: number, ahead: boolean): void => {
    const exclude = (iris: readonly RDF.NamedNode[], direction: boolean): void => {
      const predicate = new Set(iris.map(iri => terms.idOf(iri)))
      hops[from].push({ forward: direction, predicate, target: to })
    }
    switch (part.type) {
      case 'link':
        hops[from].push({ forward: ahead, predicate: terms.idOf(part.iri), target: to })
        return
      case 'notoneof':
        if (part.forward.length > 0 || part.reverse.length === 0) exclude(part.forward, ahead)
        if (part.reverse.length > 0) exclude(part.reverse, !ahead)
        return
      case 'reverse':
        return connect(part.path, from, to, !ahead)
      case 'alt':
        return part.paths.forEach(option => connect(option, from, to, ahead))
      case 'seq': {
        let here = from
        for (const [at, piece] of (ahead ? part.paths : part.paths.toReversed()).entries()) {
          const next = at === part.paths.length - 1 ? to : newState()
          connect(piece, here, next, ahead)
          here = next
        }
        return
      }
      case 'path?':
        skips[from].push(to)
        return connect(part.path, from, to, ahead)
      default: {
        const entry = newState()
        const exit = newState()
        skips[from].push(entry)
        skips[exit].push(entry, to)
        if (part.type === 'path*') skips[from].push(to)
        connect(part.path, entry, exit, ahead)
      }
    }
  }

  const start = newState()
  const end = newState()
  connect(path, start, end, forward)
  return hops.map((_, state) => {
    const reachable = new Set([state])
    for (const each of reachable) for (const next of skips[each]) reachable.add(next)
    return {
      transitions: [...reachable].flatMap(each => hops[each]),
      accepting: reachable.has(end),
    }
  })
}
