import { ANY, type TermId } from '../../storage/snapshot.js'
import { findHits, type IdHit, type SearchScope } from '../../storage/text/search.js'
import type { MemoryAccount } from '../../support/memory-account.js'
import type { SyncWork, Wait, Work } from '../../support/work.js'
import { isWait } from '../runtime/batch.js'
import type { Execution } from '../runtime/execution.js'
import type { Alternative, TextArguments } from './arguments.js'

/** A hit in a list, or its key in a set. */
export const BYTES_PER_HIT = 96

export type Hits = Generator<IdHit | Wait, void, void>

/** The hits of one call in one graph, or with `ANY` in all named graphs, best first. */
export function* hitsOf(
  { properties, alternatives, languages }: TextArguments,
  subject: TermId,
  graph: TermId,
  execution: Execution,
): Hits {
  const ids = properties.map(property => execution.dataset.dictionary.idOf(property))
  const predicates = ids.length > 0 ? [...new Set(ids)].filter(id => id !== ANY) : undefined
  const scope = { graphs: [graph], subject, predicates, languages }
  const streams = alternatives.map(alternative => alternativeHits(alternative, scope, execution))
  if (streams.length === 1) return yield* streams[0]
  const memory = execution.memory.part()
  try {
    yield* merged(streams, memory)
  } finally {
    for (const stream of streams) stream.return()
    memory.release()
  }
}

function* alternativeHits(
  { wanted, unwanted }: Alternative,
  scope: SearchScope,
  { dataset, clock, terms }: Execution,
): Hits {
  function* isUnwanted(literal: TermId): SyncWork<boolean> {
    for (const query of unwanted) {
      if (query.words.length > 0 && (yield* query.rank(terms.term(literal).value))) return true
    }
    return false
  }
  const open = (): ReturnType<typeof dataset.openTextIndex> =>
    clock.within(signal => dataset.openTextIndex(signal))
  for (const step of findHits(dataset, open, wanted, scope)) {
    if (isWait(step) || !(yield* isUnwanted(step.object))) yield step
  }
}

/** A quad that two streams have comes once, with its better score. */
function* merged(streams: readonly Hits[], memory: MemoryAccount): Hits {
  const heads: (IdHit | undefined)[] = []
  for (const stream of streams) heads.push(yield* nextHit(stream))
  const seen = new Set<string>()
  for (;;) {
    const scores = heads.map(head => head?.score ?? 0)
    const best = scores.indexOf(Math.max(...scores))
    const hit = heads[best]
    if (hit === undefined) return
    const key = `${hit.subject} ${hit.predicate} ${hit.object} ${hit.graph}`
    if (!seen.has(key)) {
      memory.charge(BYTES_PER_HIT)
      seen.add(key)
      yield hit
    }
    heads[best] = yield* nextHit(streams[best])
  }
}

function* nextHit(stream: Hits): Work<IdHit | undefined> {
  for (let step = stream.next(); !step.done; step = stream.next()) {
    if (!isWait(step.value)) return step.value
    yield step.value
  }
  return undefined
}
