import { basename, relative, resolve, sep } from 'node:path'

/**
 * esbuild makes a chunk for each set of entry points that share some code, and every `import()` is
 * an entry point. That would cut what loads at once into dozens of files, which takes Node longer
 * than their code does. So each lazy module is made to import all of `core`, and shares it whole.
 */
export function fewChunks(core) {
  return {
    name: 'few-chunks',
    setup(build) {
      // The import is left out of the output, as it has no side effects, but it shapes the chunks.
      build.initialOptions.logOverride = { 'ignored-bare-import': 'silent' }
      build.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
        if (kind !== 'dynamic-import') return undefined
        const file = relative('.', resolve(resolveDir, path))
        // The commands import the core themselves, and `export *` would lose their default exports.
        return file.startsWith(`cli${sep}`) ? undefined : { path: file, namespace: 'lazy' }
      })
      build.onLoad({ filter: /./, namespace: 'lazy' }, ({ path }) => ({
        contents: `import ${JSON.stringify(resolve(core))}\nexport * from './${basename(path)}'`,
        resolveDir: resolve(path, '..'),
      }))
    },
  }
}
