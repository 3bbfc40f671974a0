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

export const isOptions = ({ name }) => /(?:Options|Limits|Definition)$/.test(name)

/** What can be called comes first, then the types that have methods, then the other types. */
function rankOf(declaration) {
  if (isValue(declaration)) return 0
  if (declaration.kindOf(Class)) return declaration.flags.isAbstract ? 2 : 1
  if (!declaration.kindOf(Interface)) return 5
  if (isOptions(declaration)) return 3
  return declaration.getChildrenByKind(ReflectionKind.Method).length > 0 ? 2 : 4
}

/** By rank, except that `LdpOptions` follows `ldp`. */
function inReadingOrder(declarations) {
  const optionsOf = ({ name }) =>
    declarations.filter(other => other.name.toLowerCase() === `${name.toLowerCase()}options`)
  const ranked = declarations.toSorted((a, b) => rankOf(a) - rankOf(b))
  return [...new Set(ranked.flatMap(declaration => [declaration, ...optionsOf(declaration)]))]
}

export function declarationsOf(module) {
  return inReadingOrder(module.children.filter(child => !child.kindOf(Reference)))
}

export function sectionsOf(module) {
  const declarations = declarationsOf(module)
  return Object.entries(SECTIONS).map(([title, paths]) => ({
    title,
    declarations: inReadingOrder(
      paths.flatMap(path => declarations.filter(declaration => pathOf(declaration) === path)),
    ),
  }))
}

export function signaturesOf(member) {
  return member.signatures ?? member.type?.declaration?.signatures ?? []
}

export function commentOf(member) {
  const holders = [member, member.getSignature, ...signaturesOf(member)]
  return holders.find(holder => holder?.comment?.hasVisibleComponent())?.comment
}

/** The entry that a type leads to, through `Omit`, `Pick` and aliases. */
function baseOf(type) {
  const base = (['Omit', 'Pick'].includes(type.name) ? type.typeArguments[0] : type).reflection
  return base?.kindOf(ReflectionKind.TypeAlias) ? baseOf(base.type) : base
}

function basesOf({ extendedTypes = [], implementedTypes = [] }) {
  return [...extendedTypes, ...implementedTypes].map(baseOf).filter(Boolean)
}

const ancestorsOf = declaration =>
  basesOf(declaration).flatMap(base => [base, ...ancestorsOf(base)])

/** The entry that describes a member: the furthest base type that has it with the same comment. */
function homeOf(member, declaration) {
  const textOf = member => Comment.combineDisplayParts(commentOf(member)?.summary)
  const isSame = other => other.name === member.name && textOf(other) === textOf(member)
  const base = basesOf(declaration).find(base => base.children?.some(isSame))
  return base ? homeOf(member, base) : declaration
}

/** Parts a type's members into its own, and the names of the others by the entry that has them. */
export function membersOf(declaration) {
  const own = []
  const inherited = new Map(ancestorsOf(declaration).map(base => [base, []]))
  for (const member of declaration.children ?? declaration.type?.declaration?.children ?? []) {
    // `typeof quad` repeats another entry, and the type's own comment tells of iteration.
    if (member.type?.type === 'query' || member.name.startsWith('[')) continue
    const isRequiredOption = isOptions(declaration) && !member.flags.isOptional
    const home = isRequiredOption ? declaration : homeOf(member, declaration)
    if (home !== declaration) inherited.get(home).push(member.name)
    else if (!member.kindOf(ReflectionKind.Constructor)) own.push(member)
    // With no comment, it is private, or only the type of its class is exported.
    else if (commentOf(member)) own.unshift(member)
  }
  return { own, inherited: [...inherited].filter(([, names]) => names.length > 0) }
}
