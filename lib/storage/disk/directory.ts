import { existsSync } from 'node:fs'
import { mkdir, open, readFile, rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { RootDatabaseOptions } from 'lmdb'
import { RdfError } from '../../model/errors.js'

/** docs/stores.md describes it. Any change to what is stored needs a new one. */
const FORMAT_VERSION = 1

export type FileOptions = RootDatabaseOptions & { path: string }

const FORMAT_FILE = 'rdfware.json'
const DATA_FILE = 'data.mdb'

export function dataFileOptions(directory: string): FileOptions {
  return {
    path: join(directory, DATA_FILE),
    noSubdir: true,
    encoding: 'binary',
    keyEncoding: 'binary',
    // A commit returns only once it is on the disk.
    overlappingSync: false,
    pageSize: 4096,
    // Address space, not disk space. LMDB enlarges it if the file outgrows it.
    mapSize: 2 ** 38,
    // Each version that is still being read takes one, in whichever process.
    maxReaders: 16_384,
  }
}

export function lockFileOptions(directory: string): FileOptions {
  return { path: join(directory, 'writer.mdb'), noSubdir: true, overlappingSync: false }
}

export function blobDirectory(directory: string): string {
  return join(directory, 'blobs')
}

/** Checks that the directory holds a store that this code can read, or else starts one there. */
export async function prepareDirectory(directory: string, create: boolean): Promise<void> {
  // Looked at first, because another process that is creating the store makes this file last.
  const hasData = existsSync(join(directory, DATA_FILE))
  const formatFile = join(directory, FORMAT_FILE)
  if (existsSync(formatFile)) return checkFormat(directory, await readFile(formatFile, 'utf8'))
  if (hasData || !create) {
    throw new RdfError('STORE_FAILED', `${directory} is not a store: it has no ${FORMAT_FILE}`)
  }
  await mkdir(directory, { recursive: true })
  await recordFormat(directory)
  await syncDirectory(dirname(directory))
}

export async function recordFormat(directory: string): Promise<void> {
  const text = `${JSON.stringify({ formatVersion: FORMAT_VERSION })}\n`
  await writeDurably(join(directory, FORMAT_FILE), [Buffer.from(text)])
}

/** The file appears whole or not at all, and is on the disk when this resolves to its size. */
export async function writeDurably(
  path: string,
  bytes: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<number> {
  const partial = `${path}.${crypto.randomUUID()}.part`
  const file = await open(partial, 'wx')
  try {
    await writeFile(file, bytes)
    await file.sync()
    const { size } = await file.stat()
    await file.close()
    await rename(partial, path)
    await syncDirectory(dirname(path))
    return size
  } catch (error) {
    await file.close()
    await rm(partial, { force: true })
    throw error
  }
}

/** Makes the names in a directory durable. Windows has no such call. */
export async function syncDirectory(path: string): Promise<void> {
  if (process.platform === 'win32') return
  const directory = await open(path, 'r')
  try {
    await directory.sync()
  } finally {
    await directory.close()
  }
}

function checkFormat(directory: string, text: string): void {
  const version = formatVersionIn(text)
  if (version === FORMAT_VERSION) return
  if (typeof version !== 'number' || version < FORMAT_VERSION) {
    throw new RdfError('STORE_FAILED', `${join(directory, FORMAT_FILE)} gives no format version`)
  }
  throw new RdfError(
    'STORE_VERSION',
    `The store in ${directory} has format version ${version}, and this rdfware reads only ` +
      `up to version ${FORMAT_VERSION}: upgrade rdfware to open it`,
  )
}

function formatVersionIn(text: string): unknown {
  try {
    return (JSON.parse(text) as { formatVersion?: unknown }).formatVersion
  } catch {
    return undefined
  }
}
