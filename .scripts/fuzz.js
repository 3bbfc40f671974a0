// A long run of every fuzz test. FUZZ_RUNS and FUZZ_SEED set its length and its seed.
import { spawnSync } from 'node:child_process'

const { FUZZ_RUNS = '20000', FUZZ_SEED = String(Date.now() % 2 ** 31) } = process.env
const TESTS = [
  'test/lib/http/negotiation/fuzz.test.ts',
  'test/lib/http/ldp/protocol.test.ts',
  'test/lib/patch/syntax.test.ts',
  'test/lib/sparql/syntax',
  'test/lib/sparql/sse',
  'test/lib/sparql/functions/regex',
  'test/lib/sparql/differential.test.ts',
]

console.log(`${FUZZ_RUNS} runs from the seed ${FUZZ_SEED}`)
for (const args of [
  ['node_modules/mocha/bin/mocha.js', '--timeout', '0', ...TESTS],
  ['--import', 'tsx/esm', '.scripts/fuzz-readers.ts', FUZZ_RUNS, FUZZ_SEED],
]) {
  const env = { ...process.env, FUZZ_RUNS, FUZZ_SEED }
  if (spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status !== 0)
    process.exitCode = 1
}
