// Runs every suite, or one with its own arguments: npm run bench -- http --seconds 10
import { spawnSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { cpus, totalmem } from 'node:os'
import { basename, join } from 'node:path'

const FOLDER = join(import.meta.dirname, 'suites')
const FIRST = ['streaming', 'http']

const found = readdirSync(FOLDER).map(file => basename(file, '.js'))
const suites = [...new Set([...FIRST, ...found])]
const [chosen, ...args] = process.argv.slice(2)
if (chosen !== undefined && !suites.includes(chosen)) {
  console.error(`There is no suite "${chosen}". Choose one of: ${suites.join(', ')}`)
  process.exit(2)
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`
console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0].model.trim()}, ${memory}`)
for (const suite of chosen === undefined ? suites : [chosen]) {
  console.log(`\n## ${suite}\n`)
  const { status } = spawnSync(process.execPath, [join(FOLDER, `${suite}.js`), ...args], {
    stdio: 'inherit',
  })
  if (status !== 0) process.exitCode = 1
}
