// TypeDoc prints types as the compiler resolves them, which expands aliases such as `ErrorCode`
// and orders unions by chance. The reference shows them as they are written.
import { Converter } from 'typedoc'
import ts from 'typescript'

const printer = ts.createPrinter({ removeComments: true })
const nodes = new WeakMap()

export function recordDeclarations({ converter }) {
  converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    nodes.set(reflection, context.getSymbolFromReflection(reflection)?.declarations?.[0])
  })
  converter.on(Converter.EVENT_CREATE_SIGNATURE, (context, reflection, node) => {
    nodes.set(reflection, node)
  })
}

/** The signature of a function type has no event of its own. */
const nodeOf = reflection => nodes.get(reflection) ?? nodes.get(reflection.parent)

/** On one line, and without `ForRequest`, which only gives hooks the server's type of request. */
function print(node) {
  return printer
    .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
    .replace(/\s+/g, ' ')
    .replaceAll('; }', ' }')
    .replace(/ForRequest<(\w+), \w+>/g, '$1')
    .replace(/\bTyped\./g, '')
}

/** The type of a property, variable or alias, or the result of a signature. */
export function typeOf(reflection) {
  const node = nodeOf(reflection)
  const type = print(node.type ?? node.initializer)
  return ts.isMethodSignature(node) && !reflection.isSignature()
    ? `(${parametersOf(reflection)}) => ${type}`
    : type
}

export function parametersOf(signature, showsType = () => true) {
  return nodeOf(signature)
    .parameters.map(node => (showsType(node.name.text) ? print(node) : print(node).split(':')[0]))
    .join(', ')
}
