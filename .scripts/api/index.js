// Writes the API report, the reference in docs/api, and the entry points into package.json.
// With --check, fails if any would change. A missing comment or a broken link fails either way.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { manifestFields } from '../entry-points.js'
import { makeReference } from './reference.js'
import { report, unexported } from './report.js'

const REFERENCE = 'docs/api'

const { pages, problems } = await makeReference(unexported)
const manifest = { ...JSON.parse(readFileSync('package.json', 'utf8')), ...manifestFields() }
const files = new Map([
  ['docs/api-report.md', report],
  ['package.json', `${JSON.stringify(manifest, null, 2)}\n`],
  ...[...pages].map(([name, text]) => [`${REFERENCE}/${name}`, text]),
])

mkdirSync(REFERENCE, { recursive: true })
const existing = readdirSync(REFERENCE).map(name => `${REFERENCE}/${name}`)
for (const path of new Set([...files.keys(), ...existing])) {
  const text = files.get(path)
  if (existsSync(path) && readFileSync(path, 'utf8') === text) continue
  if (process.argv.includes('--check')) {
    problems.push(`${path} is out of date. If the change is meant, run "npm run api" and commit.`)
  } else if (text === undefined) rmSync(path)
  else writeFileSync(path, text)
}

for (const problem of problems) console.error(problem)
if (problems.length > 0) process.exitCode = 1
