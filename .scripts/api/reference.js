// Runs TypeDoc on the built declarations, which hold what an editor shows and nothing internal.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'
import { Application, ReflectionKind, TSConfigReader } from 'typedoc'
import ts from 'typescript'
import { ENTRY_POINTS, typesOf } from '../entry-points.js'
import { HIDDEN_TYPES } from './contents.js'
import { anchorOf, pageNameOf } from './outline.js'
import { compactTheme } from './theme.js'
import { recordDeclarations } from './written-types.js'

const OPTIONS = {
  plugin: ['typedoc-plugin-markdown'],
  theme: 'compact',
  router: 'module',
  readme: 'none',
  sort: ['source-order'],
  sortEntryPoints: false,
  disableGit: true,
  sourceLinkTemplate: '{path}',
  excludePrivate: true,
  excludeProtected: true,
  excludeExternals: true,
  skipErrorChecking: true,
  jsDocCompatibility: { defaultTag: false, exampleTag: false },
  validation: { notExported: false },
  logLevel: 'Warn',
}

/** Gives the text of each page by its file name, and what is wrong with the pages. */
export async function makeReference(unexported) {
  const folder = mkdtempSync(join(tmpdir(), 'rdfware-api-'))
  try {
    const out = join(folder, 'out')
    const shown = unexported.filter(isWorthShowing)
    const app = await Application.bootstrapWithPlugins(
      { ...OPTIONS, ...writeInputs(folder, shown), out },
      [new TSConfigReader()],
    )
    recordDeclarations(app)
    const problems = []
    const unexportedNames = new Set(shown.map(({ name }) => name))
    app.renderer.defineTheme('compact', compactTheme(unexportedNames, problems))
    const project = await app.convert()
    project.getReflectionsByKind(ReflectionKind.Namespace).forEach(summarize)
    app.validate(project)
    await app.generateOutputs(project)
    if (app.logger.hasErrors() || app.logger.hasWarnings()) throw new Error('TypeDoc failed')
    const pages = new Map(
      readdirSync(out).map(name => [name, readFileSync(join(out, name), 'utf8')]),
    )
    return { pages, problems: [...problems, ...brokenLinks(pages)] }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

/** Interfaces, and other types with a comment. The rest only serve the compiler. */
function isWorthShowing(symbol) {
  const [node] = symbol.declarations
  if (!(ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export)) return false
  if (HIDDEN_TYPES.includes(symbol.name)) return false
  return ts.isInterfaceDeclaration(node) || symbol.getDocumentationComment().length > 0
}

/** A module for each page. The main one also exports the types that the package does not. */
function writeInputs(folder, unexported) {
  const from = path => JSON.stringify(resolve(path).replace(/\.d\.ts$/, '.js'))
  const entryPoints = Object.keys(ENTRY_POINTS).map(name => {
    const lines = (name === 'index' ? unexported : []).map(({ name, declarations: [node] }) => {
      return `export type { ${name} } from ${from(node.getSourceFile().fileName)}`
    })
    const path = join(folder, `${pageNameOf(name)}.d.ts`)
    writeFileSync(path, [`export * from ${from(typesOf(name))}`, ...lines].join('\n'))
    return path.replaceAll('\\', '/')
  })
  const tsconfig = join(folder, 'tsconfig.json')
  const typeRoots = [resolve('node_modules/@types')]
  const compilerOptions = { module: 'nodenext', strict: true, types: ['node'], typeRoots }
  writeFileSync(tsconfig, JSON.stringify({ compilerOptions, files: entryPoints }))
  return { entryPoints, tsconfig, name: 'rdfware' }
}

/** A namespace, such as `vocab`, is one entry that names its members, whose terms would fill pages. */
function summarize(namespace) {
  const names = namespace.children.map(({ name }) => `\`${name}\``).sort()
  namespace.comment?.summary.push({ kind: 'text', text: `\n\nIt has ${names.join(', ')}.` })
  for (const child of [...namespace.children]) namespace.project.removeReflection(child)
  namespace.kind = ReflectionKind.Variable
}

function* brokenLinks(pages) {
  for (const [name, text] of pages) {
    for (const [link, file, anchor] of text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const headings = pages.get(file || name)?.match(/(?<=^#+ ).*/gm)
      if (
        !headings ||
        (anchor && headings.filter(other => anchorOf(other) === anchor).length !== 1)
      ) {
        yield `${name}: the link ${link.slice(1)} does not lead to exactly one place.`
      }
    }
  }
}
