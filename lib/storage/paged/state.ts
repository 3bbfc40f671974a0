import type { Prefixes } from '../../model/dataset.js'
import { uniqueHex } from '../../support/random.js'
import { DEFAULT_GRAPH_INDEXES, type IndexName, NAMED_GRAPH_INDEXES } from '../quads/indexes.js'
import type { Link, PageEditor } from './pages.js'
import { NO_RECORDS } from './record-tree.js'
import { RowLeaf } from '../rows/row-pages.js'
import { DEFAULT_GRAPH_ID } from '../snapshot.js'
import { type HashKey, randomHashKey } from '../terms/term-hash.js'
import { initialTerms } from '../terms/term-pages.js'

/**
 * Besides the indexes: `terms` by id; `termHashes`, rows of hash and id; `graphs`, rows of a graph
 * and two random words that are drawn anew when it changes; and `records`.
 */
export type TreeName = IndexName | 'terms' | 'termHashes' | 'graphs' | 'records'

export type Roots = Record<TreeName, Link>

/** All that a store holds at one moment. On disk it is stored as JSON. */
export interface State {
  readonly version: string
  readonly termCount: number
  /** Drawn anew whenever ids change their meaning. */
  readonly hashKey: HashKey
  readonly prefixes: Prefixes
  readonly roots: Readonly<Roots>
  readonly usage?: Usage
}

/** What has happened since the last compaction, to tell when the next is due. */
export interface Usage {
  /** Bytes of terms added before and since the first deletion. The latter may replace others. */
  readonly settledBytes: number
  readonly churnedBytes: number
  readonly deletions: number
  readonly compactionsDue: number
}

/** False if a compaction lies between the two. */
export function hasSameIds({ hashKey }: State, other: State): boolean {
  return hashKey[0] === other.hashKey[0] && hashKey[1] === other.hashKey[1]
}

/** For trees that are wholly in memory, whose links are never numbers. */
export const MEMORY_PAGES: PageEditor = {
  read(page) {
    throw new RangeError(`There is no page ${page} in memory`)
  },
  discard() {},
}

export function emptyState(): State {
  const indexes = [...DEFAULT_GRAPH_INDEXES, ...NAMED_GRAPH_INDEXES].map(
    ({ name, places }): [IndexName, Link] => [name, RowLeaf.empty(places.length)],
  )
  return {
    version: 'empty',
    termCount: DEFAULT_GRAPH_ID + 1,
    hashKey: randomHashKey(),
    prefixes: {},
    usage: { settledBytes: 0, churnedBytes: 0, deletions: 0, compactionsDue: 0 },
    roots: {
      ...(Object.fromEntries(indexes) as Record<IndexName, Link>),
      terms: initialTerms(MEMORY_PAGES),
      termHashes: RowLeaf.empty(2),
      graphs: RowLeaf.empty(3),
      records: NO_RECORDS,
    },
  }
}

/** Random, so that a store and its backup never give one version to different data. */
let versionPrefix: string | undefined
let versionCount = 0

export function newVersion(): string {
  return `${(versionPrefix ??= uniqueHex(4))}-${++versionCount}`
}
