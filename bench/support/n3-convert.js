// N3.js's own parser piped to its writer: node n3-convert.js INPUT.nt OUTPUT.ttl
import { createReadStream, createWriteStream } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { StreamParser, StreamWriter } from 'n3'

const [input, output] = process.argv.slice(2)
await pipeline(
  createReadStream(input),
  new StreamParser({ format: 'N-Triples' }),
  new StreamWriter({ format: 'Turtle' }),
  createWriteStream(output),
)
