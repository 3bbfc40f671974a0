import { existsSync } from 'node:fs'
import { MIB } from '../../lib/support/limits.js'
import type { DiskStore, DiskStoreOptions } from '../../lib/store/disk/index.js'
import {
  literal,
  MemoryStore,
  RemoteStore,
  type Store,
  type StoreOptions,
} from '../../middleware/index.js'
import { type Flags, type FlagValues, integerFlag, UsageError } from '../command.js'
import { filesOf } from './folders.js'
import { INPUT_FLAGS, readInputs, remoteOptionsOf } from './input.js'
import { loadDocuments } from './load-documents.js'
import { counted } from '../output/messages.js'

const WRITE_REFUSALS = new Set<unknown>(['EROFS', 'EACCES', 'EPERM'])

export const STORE_FLAGS = {
  db: { type: 'string', value: 'DIR', help: 'Use a disk store, and load any new files into it' },
  replace: { type: 'boolean', help: "With --db, replace an edited file's old statements" },
  endpoint: { type: 'string', value: 'URL', help: 'Use a SPARQL service' },
  'update-endpoint': { type: 'string', value: 'URL', help: "The service's URL for updates" },
  'default-graph': {
    type: 'string',
    value: 'IRI',
    help: "The service's graph to use as the default",
  },
  header: {
    type: 'string',
    short: 'H',
    multiple: true,
    value: '"NAME: VALUE"',
    help: 'Send a header to the service',
  },
  union: { type: 'boolean', help: 'Make the default graph the union of all graphs' },
  timeout: { type: 'string', value: 'MS', help: 'Time limit for a query or update' },
  'max-memory': { type: 'string', value: 'MIB', help: 'Memory limit for a query (default: 512)' },
  ...INPUT_FLAGS,
  allow: { ...INPUT_FLAGS.allow, help: 'Let SERVICE, LOAD, FROM and JSON-LD reach this origin' },
} as const satisfies Flags

export type StoreValues = FlagValues<typeof STORE_FLAGS>

export interface OpenedStore {
  readonly store: Store
  /** Those that the loaded files declare. */
  readonly prefixes: Readonly<Record<string, string>>
  /** Whether the store in memory may lack something that its files hold. */
  readonly hasWarnings?: boolean
}

export interface Purpose {
  /** Whether it is the user's own SPARQL that runs, and not a visitor's. */
  isTrusted: boolean
  /** Whether `--db` may start a new store without any file to load. */
  mayCreate: boolean
  /** Whether the command can do with a disk store that it may not write. Default: false. */
  onlyReads?: boolean
}

/** The store that the flags name, holding the files that the arguments name. */
export async function openStore(
  sources: readonly string[],
  values: StoreValues,
  purpose: Purpose,
): Promise<OpenedStore> {
  const engine = engineOptionsOf(values)
  if (purpose.isTrusted) engine.timeout ??= Infinity
  if (values.replace && (values.db === undefined || sources.length === 0)) {
    throw new UsageError('--replace needs --db, and the files to replace')
  }
  if (values.endpoint !== undefined) {
    if (values.db !== undefined) throw new UsageError('Use --db or --endpoint, not both')
    if (sources.length > 0) throw new UsageError('--endpoint takes no files')
    if (values.union) throw new UsageError('With --endpoint, the service decides on --union')
    return { store: remoteStore(values.endpoint, values, engine, purpose), prefixes: {} }
  }
  for (const flag of ['update-endpoint', 'default-graph', 'header'] as const) {
    if (values[flag] !== undefined) throw new UsageError(`--${flag} needs --endpoint`)
  }
  if (values.db !== undefined) {
    const create = purpose.mayCreate || sources.length > 0
    return openDiskStore(values.db, sources, values, { ...engine, create }, purpose)
  }
  const store = new MemoryStore([], engine)
  if (sources.length === 0) return { store, prefixes: {} }
  const inputs = readInputs(filesOf(sources), values)
  await store.load(inputs)
  return { store, prefixes: inputs.prefixes, hasWarnings: inputs.hasWarnings }
}

export function engineOptionsOf(values: StoreValues): StoreOptions {
  const mebibytes = integerFlag('max-memory', values['max-memory'])
  return {
    timeout: integerFlag('timeout', values.timeout),
    maxMemory: mebibytes === undefined ? undefined : mebibytes * MIB,
    maxDepth: integerFlag('max-depth', values['max-depth']),
    unionDefaultGraph: values.union,
    remote: remoteOptionsOf(values),
  }
}

function remoteStore(
  url: string,
  values: StoreValues,
  { timeout, maxDepth, remote }: StoreOptions,
  { isTrusted }: Purpose,
): Store {
  const headers = (values.header ?? []).map((text): [string, string] => {
    const at = text.indexOf(':')
    // The text is not repeated, as it may be a credential.
    if (at < 1) throw new UsageError('--header needs "NAME: VALUE"')
    return [text.slice(0, at), text.slice(at + 1).trim()]
  })
  return new RemoteStore(url, {
    timeout,
    maxDepth,
    remote,
    headers: Object.fromEntries(headers),
    updateEndpoint: values['update-endpoint'],
    defaultGraph: values['default-graph'],
    // Every IRI begins with the empty string.
    allowFunctions: isTrusted ? [''] : [],
  })
}

async function openDiskStore(
  directory: string,
  sources: readonly string[],
  values: StoreValues,
  options: StoreOptions & { create: boolean },
  { onlyReads }: Purpose,
): Promise<OpenedStore> {
  if (sources.includes('-')) throw new UsageError('--db loads files and URLs, not standard input')
  const files = filesOf(sources)
  const store = await openDirectory(directory, options, onlyReads && sources.length === 0)
  try {
    const count = files.length > 0 ? await loadDocuments(store, files, sources, values) : 0
    if (count > 0) console.error(`Loaded ${counted(count, 'statement')} into ${directory}`)
  } catch (error) {
    await store.close()
    throw error
  }
  return { store, prefixes: await storedPrefixes(store) }
}

async function openDirectory(
  directory: string,
  options: DiskStoreOptions,
  mayBeReadOnly = false,
): Promise<DiskStore> {
  const { DiskStore } = await import('../../lib/store/disk/index.js')
  try {
    return await DiskStore.open(directory, options)
  } catch (error) {
    const { code } = ((error as Error).cause ?? {}) as NodeJS.ErrnoException
    if (!mayBeReadOnly || !WRITE_REFUSALS.has(code) || !existsSync(directory)) throw error
    return DiskStore.open(directory, { ...options, readOnly: true })
  }
}

export async function storedPrefixes(store: Store): Promise<OpenedStore['prefixes']> {
  // Every match carries the store's prefixes, and this one holds nothing else.
  const nothing = store.match(literal(''))
  await nothing.toArray()
  return nothing.prefixes
}
