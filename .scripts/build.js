// Bundles the entry points into dist/. One file loads faster than the hundreds it is made from,
// and each `import()` in the source stays a chunk of its own that loads on first use.
import { chmod, readdir, rm, writeFile } from 'node:fs/promises'
import { basename } from 'node:path'
import { build } from 'esbuild'
import { ENTRY_POINTS } from './entry-points.js'
import { fewChunks } from './few-chunks.js'

const { metafile } = await build({
  entryPoints: {
    ...ENTRY_POINTS,
    cli: 'cli/main.ts',
    'match-thread': 'lib/sparql/functions/regex/match-thread.js',
    'writer-thread': 'lib/storage/disk/writer-thread.js',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  plugins: [fewChunks(ENTRY_POINTS.index)],
  metafile: true,
  logLevel: 'warning',
})

const current = new Set(Object.keys(metafile.outputs).map(path => basename(path)))
for (const file of await readdir('dist')) {
  if (file.endsWith('.js') && !current.has(file)) await rm(`dist/${file}`, { force: true })
}
await chmod('dist/cli.js', 0o755)

// `require` gets the same module as `import`. These exist so that it can have types of its own.
for (const name of Object.keys(ENTRY_POINTS)) {
  await writeFile(`dist/${name}.cjs`, `module.exports = require('./${name}.js')\n`)
}

await import('./build-workbench.js')
