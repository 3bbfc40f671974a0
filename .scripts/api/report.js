// Makes docs/api-report.md from the built declarations.
import ts from 'typescript'
import { ENTRY_POINTS, specifierOf, typesOf } from '../entry-points.js'

const INTRODUCTION = `# Public API

Every exported name, which later releases keep working. \`npm run api\` writes this page, and CI fails if it is out of date.
`

const entries = Object.keys(ENTRY_POINTS).map(name => ({
  specifier: specifierOf(name),
  file: typesOf(name),
}))
const program = ts.createProgram(
  entries.map(({ file }) => file),
  { module: ts.ModuleKind.NodeNext, strict: true, types: ['node'] },
)
const checker = program.getTypeChecker()
const printer = ts.createPrinter({ removeComments: true })
const printed = new Set()
/** Types that are not exported by name, but that exported ones mention. */
const mentioned = new Set()

const resolved = symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
const isOurs = node => node.getSourceFile().fileName.includes('dist/types/')

function noteMentions(node) {
  if (node.kind === ts.SyntaxKind.AnyKeyword) throw new Error(`${node.parent.getText()} uses "any"`)
  const name = ts.isTypeReferenceNode(node)
    ? node.typeName
    : ts.isExpressionWithTypeArguments(node) && node.expression
  const symbol = name && resolved(checker.getSymbolAtLocation(name))
  if (
    symbol &&
    !(symbol.flags & ts.SymbolFlags.TypeParameter) &&
    symbol.declarations.every(isOurs)
  ) {
    mentioned.add(symbol)
  }
  ts.forEachChild(node, noteMentions)
}

function describe(symbol, name = symbol.name) {
  if (printed.has(symbol)) return `// ${name}: as above`
  printed.add(symbol)
  if (symbol.flags & ts.SymbolFlags.ValueModule) {
    return `namespace ${name} { ${checker
      .getExportsOfModule(symbol)
      .map(member => member.name)
      .sort()
      .join(', ')} }`
  }
  return symbol.declarations
    .map(node => {
      noteMentions(node)
      const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      return (ts.isVariableDeclaration(node) ? `const ${text}` : text)
        .replace(/^(?:export )?(?:declare )?/, '')
        .replaceAll('    #private;\n', '')
        .replaceAll('    ', '  ')
    })
    .join('\n')
}

/** A class may be exported for annotations alone, and is then not there at run time. */
function typeOnlyNote(module, symbol) {
  const isClass = resolved(symbol).flags & ts.SymbolFlags.Class
  const isValue = checker.getTypeOfSymbol(module).getProperty(symbol.name) !== undefined
  return isClass && !isValue ? '// Only its type is exported.\n' : ''
}

const section = (title, texts) => `\n## ${title}\n\n\`\`\`text\n${texts.join('\n')}\n\`\`\`\n`

export let report = INTRODUCTION
for (const { specifier, file } of entries) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file))
  const exported = checker.getExportsOfModule(module)
  exported.sort((left, right) => (left.name < right.name ? -1 : 1))
  report += section(
    specifier,
    exported.map(symbol => typeOnlyNote(module, symbol) + describe(resolved(symbol), symbol.name)),
  )
}

/** The types that users meet, but cannot import by name. */
export const unexported = []
const supporting = []
for (const symbol of mentioned) {
  if (printed.has(symbol)) continue
  supporting.push(describe(symbol))
  unexported.push(symbol)
}
report += section('Types that these mention', supporting.sort())
