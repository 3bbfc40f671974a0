// Writes the declarations that the entry points reach, once for `import` and once for `require`.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, posix, relative } from 'node:path'
import ts from 'typescript'
import { ENTRY_POINTS } from './entry-points.js'

const FOLDERS = ['dist/types', 'dist/types-cjs']
const RELATIVE_IMPORT = /(?:from |import[ (])['"](\.[^'"]+)\.js['"]/g

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd())
const program = ts.createProgram(fileNames, options)

for (const folder of FOLDERS) rmSync(folder, { recursive: true, force: true })

const reached = new Set(Object.values(ENTRY_POINTS))
for (const source of reached) {
  const write = (path, text) => {
    for (const [, module] of text.matchAll(RELATIVE_IMPORT)) {
      reached.add(posix.join(posix.dirname(source), `${module}.ts`))
    }
    for (const folder of FOLDERS) {
      const target = join(folder, relative(options.outDir, path))
      mkdirSync(dirname(target), { recursive: true })
      writeFileSync(target, text)
    }
  }
  const { diagnostics } = program.emit(program.getSourceFile(source), write)
  if (diagnostics.length > 0)
    throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})))
}
writeFileSync('dist/types-cjs/package.json', '{ "type": "commonjs" }\n')
