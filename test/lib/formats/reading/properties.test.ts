import assert from 'node:assert/strict'
import fc from 'fast-check'
import { formats, serialize } from '../../../../lib/formats/index.js'
import { Dataset } from '../../../../lib/model/dataset.js'
import { awkwardQuads } from '../../../support/arbitraries.js'
import { QUAD_DOCUMENTS, RESULT_DOCUMENTS } from '../../../support/documents.js'
import { FUZZED_FORMATS, fuzzReader } from '../../../support/fuzz-readers.js'
import { byteByByte, read, readTable } from '../../../support/reading.js'
import { assertIsomorphic, readIndependently } from '../../../support/terms.js'

const seed = Number(process.env.FUZZ_SEED ?? 3)

/** Runs a check on a document cut into single bytes, and cut at random bytes in two encodings. */
async function forSplits(text, check) {
  await check(byteByByte(text))
  const encodings = [Buffer.from(text), Buffer.from(`\uFEFF${text}`, 'utf16le')]
  const cuts = fc.array(fc.nat(4000), { minLength: 1, maxLength: 8 })
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...encodings), cuts, (bytes, offsets) => {
      const ends = [...offsets.map(at => at % bytes.length).sort((a, b) => a - b), bytes.length]
      return check(ends.map((end, at) => bytes.subarray(ends[at - 1] ?? 0, end)))
    }),
    { seed, numRuns: 25 },
  )
}

describe('input split at any byte', () => {
  for (const [format, text] of Object.entries(QUAD_DOCUMENTS)) {
    it(`gives the same quads in ${format}`, async () => {
      const whole = await read(text, format)
      assert.ok(whole.length >= 2)
      await forSplits(text, async chunks => assertIsomorphic(await read(chunks, format), whole))
      assertIsomorphic(
        await read(byteByByte(text), format, { lenient: true, onWarning: assert.fail }),
        whole,
      )
    })

    it(`gives the same error in ${format}`, async () => {
      const broken = `${text.slice(0, text.indexOf('𝄞'))}\n\n\u0001"< ${text.slice(-20)}`
      const outcome = input =>
        read(input, format, { onWarning() {} }).then(
          quads => quads.length,
          ({ line, column }) => ({ line, column }),
        )
      assert.deepEqual(await outcome(byteByByte(broken)), await outcome(broken))
    })
  }

  for (const [format, text] of Object.entries(RESULT_DOCUMENTS)) {
    it(`gives the same solutions in ${format}`, async () => {
      const whole = await readTable(text, format)
      await forSplits(text, async chunks => assert.equal(await readTable(chunks, format), whole))
    })
  }
})

describe('awkward terms', () => {
  for (const id of [
    'ntriples',
    'nquads',
    'turtle',
    'trig',
    'n3',
    'jsonld',
    'rdfxml',
    'trix',
    'rdfjson',
  ]) {
    it(`survive a round trip through ${id}`, () => {
      const format = formats.get(id)
      const canCarry = quad =>
        !format.cannotCarryQuad?.(quad) &&
        (format.namedGraphs || quad.graph.termType === 'DefaultGraph')
      return fc.assert(
        fc.asyncProperty(awkwardQuads, async quads => {
          const carried = new Dataset(quads.filter(canCarry))
          assertIsomorphic(await read(await serialize(carried, id), id), carried)
        }),
        { seed, numRuns: 60 },
      )
    })
  }

  it('are read from N-Quads as Oxigraph reads them', async () => {
    const text = QUAD_DOCUMENTS.nquads
    assertIsomorphic(await read(text, 'nquads'), readIndependently(text, 'application/n-quads'))
  })
})

describe('a damaged document', () => {
  for (const format of FUZZED_FORMATS) {
    it(`gives a result or an RdfError in ${format}`, () =>
      fuzzReader(format, { seed, numRuns: Number(process.env.FUZZ_RUNS ?? 120) }))
  }
})
