// How long a new process takes to import rdfware, beside Express.
import { execFileSync } from 'node:child_process'

const RUNS = 21
const ROOT = new URL('../..', import.meta.url)

function importTime(name) {
  const program = `const start = performance.now(); await import('${name}'); console.log(performance.now() - start)`
  return Number(
    execFileSync(process.execPath, ['--input-type=module', '--eval', program], { cwd: ROOT }),
  )
}

const median = times => times.sort((left, right) => left - right)[times.length >> 1]

const pairs = Array.from({ length: RUNS }, () => ['rdfware', 'express'].map(importTime))
const [ours, theirs] = [0, 1].map(at => median(pairs.map(pair => pair[at])))
console.log(
  `rdfware ${ours.toFixed(0)} ms, Express ${theirs.toFixed(0)} ms: ${(theirs / ours).toFixed(2)} times as fast`,
)
