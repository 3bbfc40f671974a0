// Where each declaration stands in the reference, and which of its members are shown there.
import { Comment, ReflectionKind } from 'typedoc'
import { SECTIONS } from './contents.js'

const { Class, Function, Interface, Reference, Variable } = ReflectionKind
const PATHS = Object.values(SECTIONS).flat()

export const pageNameOf = entryPoint => (entryPoint === 'index' ? 'rdfware' : entryPoint)

/** As GitHub makes it. */
export const anchorOf = heading =>
  heading
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-')

const isValue = declaration => declaration.kindOf([Function, Variable])

/** `Literal` and `literal()` would otherwise have one anchor. */
export function headingOf(declaration) {
  const { name, parent } = declaration
  if (isValue(declaration)) return declaration.kindOf(Function) ? `${name}()` : name
  const hasTwin = parent.children.some(
    other => other !== declaration && other.name.toLowerCase() === name.toLowerCase(),
  )
  return hasTwin ? `${name} (type)` : name
}

function pathOf({ name, sources: [{ fullFileName }] }) {
  const file = fullFileName.split('/dist/types/').at(-1)
  const [path] = PATHS.filter(path => file.startsWith(path)).sort((a, b) => b.length - a.length)
  if (path === undefined) throw new Error(`No section in contents.js holds ${name}, from ${file}`)
  return path
}

/** What can be called comes before the types that go with it. */
function rankOf(declaration) {
  if (isValue(declaration)) return 0
  if (declaration.kindOf(Class)) return declaration.flags.isAbstract ? 2 : 1
  return declaration.kindOf(Interface) ? 2 : 3
}

const byRank = (a, b) => rankOf(a) - rankOf(b)

export function declarationsOf(module) {
  return module.children.filter(child => !child.kindOf(Reference)).sort(byRank)
}

export function sectionsOf(module) {
  const declarations = declarationsOf(module)
  return Object.entries(SECTIONS).map(([title, paths]) => ({
    title,
    declarations: paths
      .flatMap(path => declarations.filter(declaration => pathOf(declaration) === path))
      .sort(byRank),
  }))
}

export function signaturesOf(member) {
  return member.signatures ?? member.type?.declaration?.signatures ?? []
}

export function commentOf(member) {
  const holders = [member, member.getSignature, ...signaturesOf(member)]
  return holders.find(holder => holder?.comment?.hasVisibleComponent())?.comment
}

/** Parts a type's members into its own, and the names of those that other entries describe. */
export function membersOf(declaration) {
  const textOf = member => Comment.combineDisplayParts(commentOf(member)?.summary)
  let own = declaration.children ?? declaration.type?.declaration?.children ?? []
  // `typeof quad` repeats another entry, and iteration is told in the type's own comment.
  own = own.filter(({ name, type }) => type?.type !== 'query' && !name.startsWith('['))
  const inherited = []
  for (const type of [
    ...(declaration.extendedTypes ?? []),
    ...(declaration.implementedTypes ?? []),
  ]) {
    const base = (['Omit', 'Pick'].includes(type.name) ? type.typeArguments[0] : type).reflection
    const isDescribed = member =>
      base?.children?.some(other => other.name === member.name && textOf(other) === textOf(member))
    const names = own.filter(isDescribed).map(({ name }) => name)
    if (names.length > 0) inherited.push({ base, names })
    own = own.filter(member => !isDescribed(member))
  }
  return { own, inherited }
}
