import type * as RDF from '@rdfjs/types'
import { BATCH_SIZE, type BatchSource } from '../model/batches.js'
import { throwIfAborted } from '../model/errors.js'
import { Pacer } from '../model/pacing.js'
import { QuadStream } from '../model/quad-stream.js'
import { type IdPattern, type QuadVisitor, scanQuads } from '../storage/quad-scan.js'
import { ANY, DEFAULT_GRAPH_ID, type Snapshot } from '../storage/snapshot.js'
import type { StoreSnapshot } from '../storage/storage.js'
import type { Work } from '../storage/work.js'
import { decodeQuad, findMatches, type Matches, type QuadPattern } from './patterns.js'
import { SnapshotLoan } from './snapshot-loan.js'

/** So few quads are better read at once than left to hold a snapshot on disk. */
const FEW_QUADS = 2048

type Scan = (snapshot: Snapshot, matches: Matches, visit: QuadVisitor) => Work

/** The quads that fit a pattern now. `take` gives the latest snapshot. */
export function matchQuads(take: () => StoreSnapshot, pattern: QuadPattern): QuadStream {
  const snapshot = take()
  try {
    const matches = findMatches(snapshot, pattern)
    const sourceOf = batchSources(snapshot, matches, take)
    const quads = sourceOf(scanAll)
    const hasNamedGraphs = matches.inNamedGraphs !== undefined
    return new QuadStream(quads, {
      replayable: true,
      prefixes: { ...snapshot.prefixes },
      hasNamedGraphs: () => hasNamedGraphs,
      merged: hasNamedGraphs ? sourceOf(scanMerged) : quads,
    })
  } finally {
    snapshot.release()
  }
}

function batchSources(
  snapshot: StoreSnapshot,
  matches: Matches,
  take: () => StoreSnapshot,
): (scan: Scan) => BatchSource<RDF.Quad> {
  if (snapshot.pinsStorage && matches.count <= FEW_QUADS) {
    return scan => {
      const batches = [...decodedBatches(snapshot, matches, scan)]
      return () => batches
    }
  }
  const loan = new SnapshotLoan(snapshot.share(), take)
  return scan =>
    async function* (signal) {
      const borrowed = loan.borrow()
      try {
        const pacer = new Pacer()
        for (const batch of decodedBatches(borrowed, matches, scan)) {
          throwIfAborted(signal)
          if (batch.length > 0) yield batch
          if (pacer.due) await pacer.pause()
        }
      } finally {
        loan.giveBack(borrowed)
      }
    }
}

/** A batch may be empty, so that a long stretch of repeats still comes up for air. */
function* decodedBatches(snapshot: Snapshot, matches: Matches, scan: Scan): Generator<RDF.Quad[]> {
  const { dictionary } = snapshot
  let batch: RDF.Quad[] = []
  const work = scan(snapshot, matches, (subject, predicate, object, graph) => {
    batch.push(decodeQuad(dictionary, subject, predicate, object, graph))
  })
  while (!work.next().done) {
    if (batch.length > 0 && batch.length < BATCH_SIZE) continue
    yield batch
    batch = []
  }
  if (batch.length > 0) yield batch
}

/** Graph by graph where an index allows, and otherwise subject by subject, as writers like it. */
function* scanAll(snapshot: Snapshot, { patterns }: Matches, visit: QuadVisitor): Work {
  for (const pattern of patterns) {
    const sortedBy = pattern.every(id => id === ANY) ? 'graph' : 'subject'
    yield* scanQuads(snapshot, pattern, visit, sortedBy)
  }
}

/** With the graph as the last column, the copies of a triple are neighbours. */
function* scanMerged(snapshot: Snapshot, matches: Matches, visit: QuadVisitor): Work {
  const { inDefaultGraph, inNamedGraphs } = matches
  if (inDefaultGraph) yield* scanQuads(snapshot, inDefaultGraph, visit)
  let lastSubject = ANY
  let lastPredicate = ANY
  let lastObject = ANY
  yield* scanQuads(snapshot, inNamedGraphs as IdPattern, (subject, predicate, object) => {
    if (subject === lastSubject && predicate === lastPredicate && object === lastObject) return
    lastSubject = subject
    lastPredicate = predicate
    lastObject = object
    if (inDefaultGraph && snapshot.count(subject, predicate, object, DEFAULT_GRAPH_ID) > 0) return
    visit(subject, predicate, object, DEFAULT_GRAPH_ID)
  })
}
