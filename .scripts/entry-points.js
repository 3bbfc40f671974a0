/**
 * The source of each importable module, by its name. To add one, list it here and in api/contents.js,
 * and run `npm run api`, which writes it into package.json, the API report and the reference.
 */
export const ENTRY_POINTS = {
  index: 'middleware/index.ts',
  fetch: 'middleware/adapters/fetch/index.ts',
  next: 'middleware/adapters/next.ts',
  fastify: 'middleware/adapters/fastify/index.ts',
  disk: 'lib/store/disk/index.ts',
  workbench: 'middleware/workbench.ts',
  site: 'middleware/site.ts',
}

export const specifierOf = name => (name === 'index' ? 'rdfware' : `rdfware/${name}`)

export const typesOf = name => `./dist/types/${ENTRY_POINTS[name].replace(/\.ts$/, '.d.ts')}`

/** The fields of package.json that lead each kind of loader to its build: see build.js. */
export function manifestFields() {
  const names = Object.keys(ENTRY_POINTS)
  const subpaths = names.filter(name => name !== 'index')
  return {
    typesVersions: { '*': Object.fromEntries(subpaths.map(name => [name, [typesOf(name)]])) },
    exports: {
      '.': conditionsOf('index'),
      ...Object.fromEntries(subpaths.map(name => [`./${name}`, conditionsOf(name)])),
      './package.json': './package.json',
    },
  }
}

/** Bundlers match `module`. Node matches `module-sync`, so `require` gets what `import` gets. */
function conditionsOf(name) {
  const module = `./dist/modules/${ENTRY_POINTS[name].replace(/\.ts$/, '.js')}`
  const node = `./dist/${name}.js`
  return {
    import: { types: `./dist/${name}.d.ts`, module, node, default: module },
    require: {
      types: typesOf(name),
      module,
      'module-sync': node,
      default: `./dist/cjs/${name}.js`,
    },
  }
}
