import { quoted, RdfError } from '../support/errors.js'
import { nearestName } from '../support/nearest-name.js'
import { NamedNode } from './terms.js'

/** Names that TypeScript would take for members of a function, whatever the index signature says. */
type FunctionMember =
  | 'apply'
  | 'arguments'
  | 'bind'
  | 'call'
  | 'caller'
  | 'constructor'
  | 'length'
  | 'name'
  | 'prototype'
  | 'toString'
  | 'valueOf'

type Terms<Iri extends string, Name extends string> = {
  readonly [Term in Name]: NamedNode<`${Iri}${Term}`>
}

/** Makes a term of any name, as `ex.thing` or `ex('thing')`. As a string it is its IRI. */
export type Namespace<Iri extends string = string> = Terms<Iri, FunctionMember> & {
  <Term extends string>(name: Term): NamedNode<`${Iri}${Term}`>
  readonly [name: string]: NamedNode
}

/** A namespace that has only the terms it lists. The empty name gives the namespace's own IRI. */
export type Vocabulary<Iri extends string, Name extends string> = Terms<Iri, Name> &
  (<Term extends Name | ''>(name: Term) => NamedNode<`${Iri}${Term}`>)

/** A vocabulary made from an object's keys, whose doc comments its terms keep. */
export type DocumentedVocabulary<Iri extends string, Table> = {
  readonly [Term in keyof Table]: NamedNode<`${Iri}${Term & string}`>
} & (<Term extends (keyof Table & string) | ''>(name: Term) => NamedNode<`${Iri}${Term}`>)

/** A pattern for terms that are too many to list, with the type of their names. */
export type Series<Name extends string> = RegExp & { readonly name?: Name }

const MAX_KEPT_MEMBERS = 512

/** What `await` and generic code ask of any function, which is no misspelt term. */
const PROBES = new Set(['then', 'toJSON', 'apply', 'bind', 'call'])

/**
 * Makes named nodes under one IRI, as `ex.thing` or `ex('a-thing')`. Given a list of names, or an
 * object with them as its keys, any other name is an error at compile time and at run time.
 *
 * @example
 * ```js
 * import { namespace } from 'rdfware'
 *
 * const ex = namespace('https://example.org/')
 * console.log(ex.ann.value) // https://example.org/ann
 *
 * const shop = namespace('https://example.org/shop#', ['Order', 'total'])
 * console.log(shop.total.value) // shop.totl would throw UNKNOWN_TERM
 * ```
 */
export function namespace<Iri extends string>(iri: Iri): Namespace<Iri>
/** Makes named nodes under one IRI. A name that is not listed is an error. */
export function namespace<Iri extends string, const Name extends string>(
  iri: Iri,
  terms: readonly Name[],
): Vocabulary<Iri, Name>
/** Makes named nodes under one IRI, from an object's keys. Each keeps its key's doc comment. */
export function namespace<Iri extends string, Table extends Readonly<Record<string, true>>>(
  iri: Iri,
  terms: Table,
): DocumentedVocabulary<Iri, Table>
export function namespace(iri: string, terms?: object): unknown {
  if (typeof iri !== 'string') {
    throw new RdfError('INVALID_ARGUMENT', `namespace needs an IRI string, but got ${typeof iri}`)
  }
  if (terms === undefined) return openNamespace(iri)
  const names = namesIn(terms)
  return vocabulary(iri, () => names)
}

function namesIn(terms: object): string[] {
  if (Array.isArray(terms)) {
    if (terms.every(term => typeof term === 'string')) return terms.slice()
  } else if (typeof terms === 'object' && terms !== null && !(Symbol.iterator in terms)) {
    if (Object.values(terms).every(value => value === true)) return Object.keys(terms)
  }
  throw new RdfError(
    'INVALID_ARGUMENT',
    'The terms of a namespace must be an array of strings, or an object such as { name: true }',
  )
}

function openNamespace(iri: string): unknown {
  const term = (name: string): NamedNode => new NamedNode(iri + name)
  // Names in code recur, and an IRI that is joined anew each time is slow to compare and to write.
  const members = new Map<string, string>()
  return new Proxy(termFunction(iri, term), {
    get(target, name): unknown {
      if (typeof name !== 'string' || name === 'toJSON') return Reflect.get(target, name)
      let joined = members.get(name)
      if (joined === undefined) {
        joined = iri + name
        if (members.size < MAX_KEPT_MEMBERS) members.set(name, joined)
      }
      // Not a shared term, which an app that changes it would change for every later request.
      return new NamedNode(joined)
    },
    set: () => false,
  })
}

/** Does no work until its first use, and does not even make its list of names. */
export function vocabulary<
  Iri extends string,
  const Name extends string,
  InSeries extends string = never,
>(
  iri: Iri,
  names: () => readonly Name[],
  series?: Series<InSeries>,
): Vocabulary<Iri, Name | InSeries> {
  let terms: Map<string, NamedNode> | undefined

  function find(name: string): NamedNode | undefined {
    terms ??= new Map(names().map(listed => [listed, new NamedNode(iri + listed)]))
    const listed = terms.get(name)
    if (listed !== undefined) return listed
    return name === '' || series?.test(name) ? new NamedNode(iri + name) : undefined
  }

  function refuse(name: string): never {
    const nearest = nearestName(name, names())
    const hint = nearest === undefined ? '' : `. Did you mean ${quoted(nearest)}?`
    throw new RdfError('UNKNOWN_TERM', `<${iri}> has no term ${quoted(name)}${hint}`)
  }

  const call = termFunction(iri, name => find(name) ?? refuse(name))
  return new Proxy(call, {
    get(target, name): unknown {
      if (typeof name !== 'string') return Reflect.get(target, name)
      const term = find(name)
      if (term !== undefined) return term
      return PROBES.has(name) || name in Object.prototype ? Reflect.get(target, name) : refuse(name)
    },
    set: () => false,
    has: (_, name) => typeof name === 'string' && find(name) !== undefined,
    ownKeys: () => [...new Set(names())],
    getOwnPropertyDescriptor(_, name) {
      const value = typeof name === 'string' ? find(name) : undefined
      return value && { value, enumerable: true, configurable: true }
    },
  }) as Vocabulary<Iri, Name | InSeries>
}

/** The function behind a namespace, which shows as its IRI in strings, JSON and logs. */
function termFunction(iri: string, term: (name: string) => NamedNode): object {
  const call = (name: unknown): NamedNode => {
    if (typeof name === 'string') return term(name)
    throw new RdfError('INVALID_ARGUMENT', `A term's name must be a string, but got ${typeof name}`)
  }
  return Object.assign(call, {
    toJSON: () => iri,
    toString: () => iri,
    [Symbol.toPrimitive]: () => iri,
    [Symbol.for('nodejs.util.inspect.custom')]: () => `[Namespace <${iri}>]`,
  })
}
