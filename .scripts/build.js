// Bundles the entry points into dist/. One file loads faster than the hundreds it is made from,
// and each `import()` in the source stays a chunk of its own that loads on first use.
import { existsSync } from 'node:fs'
import { chmod, readdir, rm } from 'node:fs/promises'
import { basename } from 'node:path'
import { build } from 'esbuild'

const ENTRY_POINTS = {
  index: 'middleware/index.ts',
  fetch: 'middleware/fetch.ts',
  next: 'middleware/next.ts',
  disk: 'lib/store/disk.ts',
  workbench: 'middleware/workbench.ts',
  cli: 'cli/main.ts',
  'writer-thread': 'lib/storage/disk/writer-thread.js',
}

const { metafile } = await build({
  entryPoints: Object.fromEntries(
    Object.entries(ENTRY_POINTS).filter(([, file]) => existsSync(file)),
  ),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  metafile: true,
  logLevel: 'warning',
})

const current = new Set(Object.keys(metafile.outputs).map(path => basename(path)))
for (const file of await readdir('dist')) {
  if (file.endsWith('.js') && !current.has(file)) await rm(`dist/${file}`, { force: true })
}
if (existsSync('dist/cli.js')) await chmod('dist/cli.js', 0o755)
if (existsSync('.scripts/build-workbench.js')) await import('./build-workbench.js')
