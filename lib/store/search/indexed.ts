import type * as RDF from '@rdfjs/types'
import { ANY, DEFAULT_GRAPH_ID, type Snapshot } from '../../storage/snapshot.js'
import { TextQuery } from '../../storage/text/query.js'
import { findHits } from '../../storage/text/search.js'
import { throwIfAborted } from '../../support/errors.js'
import { finish, type Work } from '../../support/work.js'
import type { SearchHit, SearchOptions } from '../store.js'
import { searchSettings } from './options.js'

/** `search` on a local store. */
export function searchSnapshot(
  snapshot: Snapshot,
  text: string,
  options?: SearchOptions,
): Promise<SearchHit[]> {
  return finish(collectHits(snapshot, text, options))
}

function* collectHits(
  snapshot: Snapshot,
  text: string,
  options?: SearchOptions,
): Work<SearchHit[]> {
  const { predicates, languages, limit, signal } = searchSettings(text, options)
  const { dictionary } = snapshot
  const scope = {
    graphs: [DEFAULT_GRAPH_ID, ANY],
    subject: ANY,
    predicates: predicates?.map(term => dictionary.idOf(term)).filter(id => id !== ANY),
    languages,
  }
  const hits: SearchHit[] = []
  if (limit === 0) return hits
  const query = new TextQuery(text)
  for (const step of findHits(snapshot, () => snapshot.openTextIndex(signal), query, scope)) {
    throwIfAborted(signal)
    if (step === undefined || step instanceof Promise) {
      yield step
      continue
    }
    hits.push({
      subject: dictionary.term(step.subject) as SearchHit['subject'],
      predicate: dictionary.term(step.predicate) as RDF.NamedNode,
      object: dictionary.term(step.object) as RDF.Literal,
      graph: dictionary.term(step.graph) as SearchHit['graph'],
      score: step.score,
    })
    if (hits.length === limit) break
  }
  return hits
}
