import { finished } from 'node:stream/promises'
import { constants, createGzip } from 'node:zlib'

/** Compresses as it is read, holding back no chunk. A source that fails leaves no gzip trailer. */
export async function* gzipped(
  chunks: AsyncIterable<Uint8Array | string> | Iterable<Uint8Array | string>,
  level: number,
): AsyncGenerator<Uint8Array> {
  const output: Buffer[] = []
  const gzip = createGzip({ level, flush: constants.Z_SYNC_FLUSH })
  const ended = finished(gzip.on('data', (piece: Buffer) => output.push(piece)))
  // It is not awaited if the reader leaves early.
  ended.catch(() => {})
  try {
    for await (const chunk of chunks) {
      await new Promise(resolve => gzip.write(chunk, resolve))
      if (output.length > 0) yield Buffer.concat(output.splice(0))
    }
    gzip.end()
    await ended
    yield Buffer.concat(output)
  } finally {
    gzip.destroy()
  }
}
