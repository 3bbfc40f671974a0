// Converts a large N-Triples file to Turtle with `rdfware convert`, and with N3.js:
//   npm run bench -- convert --megabytes 1000
import assert from 'node:assert/strict'
import { spawnSync } from 'node:child_process'
import { createReadStream, createWriteStream } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { parseArgs } from 'node:util'
import { crc32 } from 'node:zlib'
import { StreamParser } from 'n3'

const { values } = parseArgs({ options: { megabytes: { type: 'string', default: '1000' } } })
const XSD = 'http://www.w3.org/2001/XMLSchema#'
const support = name => new URL(`../support/${name}`, import.meta.url)

/** IRIs that seldom recur, numbers, dates, tagged and escaped text, and blank nodes. */
function describe(at) {
  const subject = `<https://data.example/item/${at}>`
  const year = 1950 + (at % 70)
  return [
    `${subject} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <https://data.example/Kind${at % 40}>`,
    `${subject} <https://schema.org/name> "Položka ${at.toString(36)}"@cs`,
    `${subject} <https://schema.org/description> "Item ${at}, called \\"${at % 977}\\".\\nSecond line."`,
    `${subject} <https://schema.org/position> "${(at * 7919) % 100003}"^^<${XSD}integer>`,
    `${subject} <https://schema.org/dateCreated> "${year}-0${1 + (at % 9)}-1${at % 10}"^^<${XSD}date>`,
    `${subject} <https://schema.org/isRelatedTo> <https://data.example/item/${(at * 104729) % 9999991}>`,
    `${subject} <https://schema.org/offers> _:offer${at}`,
    `_:offer${at} <https://schema.org/price> "${at % 500}.50"^^<${XSD}decimal>`,
  ].map(triple => `${triple} .\n`)
}

function* generate(bytes) {
  for (let at = 0, written = 0; written < bytes;) {
    const text = Array.from({ length: 100 }, () => describe(at++))
      .flat()
      .join('')
    written += Buffer.byteLength(text)
    yield text
  }
}

function measure(args) {
  const started = performance.now()
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', support('report-usage.js').href, ...args],
    {
      stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    },
  )
  assert.equal(status, 0)
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3])
  return {
    seconds: (performance.now() - started) / 1000,
    cpu: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: (maxRSS * 1024) / 1e6,
  }
}

/** The same for two files with the same triples in any order, as N3.js reads them. */
async function digest(path) {
  const totals = { triples: 0, sum: 0 }
  const parser = new StreamParser({ blankNodePrefix: '' }).on(
    'data',
    ({ subject, predicate, object }) => {
      totals.triples++
      totals.sum = (totals.sum + crc32(`${subject.id} ${predicate.id} ${object.id}`)) >>> 0
    },
  )
  await pipeline(createReadStream(path), parser)
  return totals
}

const folder = await mkdtemp(join(tmpdir(), 'rdfware-convert-'))
try {
  const [input, output] = ['input.nt', 'output.ttl'].map(name => join(folder, name))
  await pipeline(generate(Number(values.megabytes) * 1e6), createWriteStream(input))

  const peer = measure([join(import.meta.dirname, '../support/n3-convert.js'), input, output])
  const ours = measure([
    join(import.meta.dirname, '../../dist/cli.js'),
    'convert',
    input,
    '--output',
    output,
  ])
  const expected = await digest(input)
  assert.deepEqual(await digest(output), expected)

  console.log(
    `${values.megabytes} MB of N-Triples (${expected.triples.toLocaleString('en')} triples) to Turtle\n`,
  )
  console.log('| | Seconds | CPU seconds | Peak resident MB |\n|---|---|---|---|')
  for (const [name, { seconds, cpu, megabytes }] of Object.entries({
    rdfware: ours,
    'N3.js': peer,
  })) {
    console.log(`| ${name} | ${seconds.toFixed(1)} | ${cpu.toFixed(1)} | ${megabytes.toFixed(0)} |`)
  }
  console.log(
    `\nrdfware is ${(peer.seconds / ours.seconds).toFixed(2)} times as fast (${(peer.cpu / ours.cpu).toFixed(2)} by CPU time).`,
  )
} finally {
  await rm(folder, { recursive: true })
}
