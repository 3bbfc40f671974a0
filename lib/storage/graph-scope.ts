import type * as RDF from '@rdfjs/types'
import { RdfError } from '../support/errors.js'
import {
  ANY,
  type Cursor,
  type CursorShape,
  DEFAULT_GRAPH_ID,
  type Snapshot,
  type TermId,
} from './snapshot.js'
import type { StoreDraft, StoreSnapshot } from './storage.js'

/** A view in which one graph is the default graph, and there are no others. */
export function scopeSnapshot(snapshot: StoreSnapshot, graphName: RDF.Term): StoreSnapshot {
  const { dictionary, prefixes, pinsStorage, records } = snapshot
  const scope = dictionary.idOf(graphName)
  const isVisible = (graph: TermId): boolean => graph === DEFAULT_GRAPH_ID && scope !== ANY
  return {
    version: `${snapshot.version}-${scope}`,
    dictionary,
    prefixes,
    pinsStorage,
    records,
    cursor: shape => {
      if (shape.graph !== 'default') return pinnedCursor(snapshot, shape, ANY)
      if (scope === DEFAULT_GRAPH_ID) return snapshot.cursor(shape)
      return pinnedCursor(snapshot, { ...shape, graph: 'one' }, scope)
    },
    count: (subject, predicate, object, graph) =>
      isVisible(graph) ? snapshot.count(subject, predicate, object, scope) : 0,
    graphs: () => [],
    hasGraph: graph => graph === DEFAULT_GRAPH_ID,
    graphStamp: graph => (isVisible(graph) ? snapshot.graphStamp(scope) : undefined),
    openTextIndex: signal => snapshot.openTextIndex(signal),
    share: () => scopeSnapshot(snapshot.share(), graphName),
    release: () => snapshot.release(),
  }
}

/** The same for a draft. A change to any other graph is refused. */
export function scopeDraft(draft: StoreDraft, graphName: RDF.Term): StoreDraft {
  let scope = ANY
  const scopeFor = (graph: TermId): TermId => {
    if (graph !== DEFAULT_GRAPH_ID) throw outOfScope()
    return (scope ||= draft.intern(graphName))
  }
  return {
    snapshot: () => scopeSnapshot(draft.snapshot(), graphName),
    pacer: draft.pacer,
    idOf: term => draft.idOf(term),
    intern: term => draft.intern(term),
    add: (subject, predicate, object, graph) =>
      draft.add(subject, predicate, object, scopeFor(graph)),
    delete: (subject, predicate, object, graph) => {
      if (graph === DEFAULT_GRAPH_ID) draft.delete(subject, predicate, object, scopeFor(graph))
    },
    createGraph: graph => draft.createGraph(scopeFor(graph)),
    removeGraph: () => {},
    settle: signal => draft.settle(signal),
    flushIfLarge: signal => draft.flushIfLarge(signal),
  }
}

export function outOfScope(): RdfError {
  return new RdfError(
    'FORBIDDEN',
    'This transaction is scoped to one graph, and can reach no other',
  )
}

/** A cursor that seeks in one graph whichever it is asked for. With `ANY` it finds nothing. */
export function pinnedCursor(
  snapshot: Pick<Snapshot, 'cursor'>,
  shape: CursorShape,
  graph: TermId,
): Cursor {
  const cursor = snapshot.cursor(shape)
  const seek = cursor.seek.bind(cursor)
  cursor.seek = (subject, predicate, object) => {
    if (graph !== ANY) seek(subject, predicate, object, graph)
  }
  return cursor
}
