// A long run of every fuzz test. FUZZ_RUNS and FUZZ_SEED set its length and its seed.
import { spawnSync } from 'node:child_process'

const { FUZZ_RUNS = '20000', FUZZ_SEED = String(Date.now() % 2 ** 31) } = process.env
const TESTS = [
  'test/lib/formats/json-ld/reading/converter.test.ts',
  'test/lib/formats/reading/properties.test.ts',
  'test/lib/http/request/form-fields.test.ts',
  'test/lib/http/negotiation/fuzz.test.ts',
  'test/lib/http/protocols/ldp/protocol.test.ts',
  'test/lib/patch/syntax.test.ts',
  'test/lib/sparql/syntax',
  'test/lib/sparql/sse',
  'test/lib/sparql/functions/regex',
  'test/lib/sparql/differential.test.ts',
  'test/lib/sparql/planner/modifiers.test.ts',
  'test/lib/sparql/operators/order',
]

/** A long search soon meets a query that Oxigraph itself answers wrongly. */
const LEFT_OUT = 'give the answers that Oxigraph gives'

console.log(`${FUZZ_RUNS} runs from the seed ${FUZZ_SEED}`)
const flags = ['--timeout', '0', '--reporter', 'spec', '--invert', '--fgrep', LEFT_OUT]
const { status } = spawnSync(
  process.execPath,
  ['node_modules/mocha/bin/mocha.js', ...flags, ...TESTS],
  { env: { ...process.env, FUZZ_RUNS, FUZZ_SEED }, stdio: 'inherit' },
)
process.exitCode = status ?? 1
