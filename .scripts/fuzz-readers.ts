// A long run of the readers' fuzz test: npx tsx .scripts/fuzz-readers.ts [RUNS] [SEED]
import { FUZZED_FORMATS, fuzzReader } from '../test/support/fuzz-readers.js'

const [numRuns = 50_000, seed = Date.now() % 2 ** 31] = process.argv.slice(2).map(Number)
for (const format of FUZZED_FORMATS) {
  try {
    await fuzzReader(format, { numRuns, seed })
    console.log(`${format}: ${numRuns} runs from the seed ${seed}`)
  } catch (error) {
    console.error(format, error)
    process.exitCode = 1
  }
}
