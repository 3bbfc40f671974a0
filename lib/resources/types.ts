import type * as RDF from '@rdfjs/types'
import type { RdfError } from '../support/errors.js'
import type { Field, Shape, Shaped } from './definition/field.js'

/** The term of a resource. */
export type Node = RDF.NamedNode | RDF.BlankNode

/**
 * Names a resource. A short id, such as `'bob'` or `42`, is escaped and appended to the model's
 * base. A string that starts with `scheme://`, `urn:`, `mailto:`, `did:` or `tag:` is a full IRI.
 */
export type Id = string | number | bigint | Node

/** The value of a relation. An instance is also a link to itself, so it can be assigned to one. */
export interface Link<Target> {
  /** The short id, or else the full IRI, or `_:` and the label of a blank node. */
  readonly id: string
  /** The target's term. */
  readonly node: Node
  /** The instance, once `load` or `include` has found it. */
  readonly loaded: InstanceOf<Target> | undefined
  /** Fetches the instance, or gives `undefined` if there is none. */
  load(): Promise<InstanceOf<Target> | undefined>
}

/** The type of a model's instances, as in `InstanceOf<typeof Person>`. */
export type InstanceOf<Model> = Model extends () => infer Target
  ? InstanceOf<Target>
  : Model extends { readonly fields: infer Fields }
    ? Instance<Fields>
    : never

/**
 * A resource as an object: its fields, and the members of a {@link Link} to itself. It is taken
 * wherever quads are, such as by `res.rdf()`. `JSON.stringify` gives its fields, with links as
 * short ids.
 */
export type Instance<Fields> = Values<Fields> & Link<{ fields: Fields }> & Exports<Fields>

/** An instance is its triples when it is iterated, and its fields in JSON. */
interface Exports<Fields> extends Iterable<RDF.Quad> {
  /** The fields, with links as short ids. `create` takes this back. */
  toJSON(): { [Name in keyof Fields]: ValueOf<Fields[Name], true> }
}

/** The fields of the model that a relation leads to. */
type TargetFields<Declared> = ItemOf<Declared> extends Link<infer Target> ? FieldsOf<Target> : never

type FieldsOf<Model> = Model extends () => infer Target
  ? FieldsOf<Target>
  : Model extends { readonly fields: infer Fields }
    ? Fields
    : never

export type Values<Fields> = { -readonly [Name in keyof Fields]: ValueOf<Fields[Name]> }

type ValueOf<Declared, IsJson = false> =
  Declared extends Field<infer Item, infer Form, infer IsRequired>
    ? | Shaped<IsJson extends true ? Json<Item> : Item, Form>
      | ([Form, IsRequired] extends ['single', false] ? undefined : never)
    : never

type AnyLink = { readonly node: Node; load(): unknown }

type Json<Item> = Item extends AnyLink | bigint ? string : Item extends Date ? Date | string : Item

/** Wherever a link is taken, so is an id, and wherever a value is, so is its JSON. */
type Accepted<Item> = Item extends AnyLink ? Item | Id : Item | Json<Item>

type InputOf<Declared> =
  Declared extends Field<infer Item, infer Form, boolean> ? Shaped<Accepted<Item>, Form> : never

type RequiredNames<Fields> = {
  [Name in keyof Fields]: Fields[Name] extends { readonly isRequired: true } ? Name : never
}[keyof Fields]

export type Input<Fields> = { [Name in RequiredNames<Fields>]: InputOf<Fields[Name]> } & {
  [Name in keyof Fields]?: InputOf<Fields[Name]>
}

export type RelationNames<Fields> = {
  [Name in keyof Fields]: ItemOf<Fields[Name]> extends AnyLink ? Name : never
}[keyof Fields] &
  string

export type ItemOf<Declared> = Declared extends Field<infer Item, Shape, boolean> ? Item : never

/** What the links of a relation lead to. */
export type Related<Declared> =
  ItemOf<Declared> extends { readonly loaded: infer Loaded } ? NonNullable<Loaded> : never

/**
 * Conditions on one field, for `where`. All that are given must hold. Literals compare by value.
 */
export interface Operators<Item> {
  /** A value equals this. */
  eq?: Item
  /** No value equals this. It also holds if there is no value. */
  ne?: Item
  /** A value is one of these. */
  in?: readonly Item[]
  /** A value is greater than this. */
  gt?: Item
  /** A value is at least this. */
  gte?: Item
  /** A value is less than this. */
  lt?: Item
  /** A value is at most this. */
  lte?: Item
  /** A value contains this text. */
  contains?: Item & string
  /** A value starts with this text. */
  startsWith?: Item & string
  /** Whether the field has any value. */
  exists?: boolean
}

/**
 * Conditions by field name, or on `id`. Each is a value or {@link Operators}. A relation also takes
 * conditions on its target, up to eight relations deep, as in `{ employer: { name: 'Acme' } }`. A
 * field with several values meets a condition if one of them does.
 */
export type Conditions<Fields> = {
  [Name in keyof Fields]?:
    | Accepted<ItemOf<Fields[Name]>>
    | Operators<Accepted<ItemOf<Fields[Name]>>>
    | (ItemOf<Fields[Name]> extends AnyLink ? Conditions<TargetFields<Fields[Name]>> : never)
} & { id?: Id | AnyLink | Omit<Operators<Id | AnyLink>, 'exists'> }

/** A relation, or a chain of them such as `employer.boss`. The compiler checks three steps. */
export type RelationPath<Fields, Steps extends unknown[] = []> = Steps['length'] extends 3
  ? string
  : {
      [Name in RelationNames<Fields>]:
        Name | `${Name}.${RelationPath<TargetFields<Fields[Name]>, [...Steps, Name]>}`
    }[RelationNames<Fields>]

/** What every method of a repository takes, if it reaches the store. */
export interface CallOptions {
  /** Stops the call. */
  signal?: AbortSignal
}

/** The options of a repository's `load`. */
export interface ModelReadOptions extends CallOptions {
  /**
   * Is called for each stored resource that does not fit its model, which is then left out. A page
   * can then be shorter than its `limit`.
   * @defaultValue the call fails with `INVALID_DATA`
   */
  onInvalid?: (error: RdfError, node: Node) => void
}

/** The options of a repository's `find`. */
export interface FindOptions<Fields> extends CallOptions {
  /**
   * Relations to load along with the result, as in `['knows', 'employer.boss']`. Each step takes
   * one batch.
   * @defaultValue none
   */
  include?: readonly RelationPath<Fields>[]
}

/** The options of a repository's `count`. */
export interface CountOptions<Fields> extends CallOptions {
  /**
   * Conditions that must all hold, as in `{ name: 'Ann', age: { gte: 18 } }`. An unknown field or
   * an undefined value is an error with status 400.
   * @defaultValue every resource of the model
   */
  where?: Conditions<Fields>
}

/** The options of a repository's `list`. */
export interface ModelListOptions<Fields>
  extends FindOptions<Fields>, CountOptions<Fields>, ModelReadOptions {
  /**
   * A field's name, `'id'`, or an object such as `{ age: 'desc', name: 'asc' }`. A missing value is
   * the lowest, and ties go by IRI.
   * @defaultValue by IRI
   */
  orderBy?: (keyof Fields & string) | 'id' | { [Name in keyof Fields | 'id']?: 'asc' | 'desc' }
  /**
   * The most instances to give.
   * @defaultValue no limit
   */
  limit?: number
  /**
   * The number of instances to skip.
   * @defaultValue 0
   */
  offset?: number
}

/** The options of a repository's `destroy`. */
export interface DestroyOptions extends CallOptions {
  /**
   * Whether to also delete the links to the resource in its graph, except those inside lists.
   * @defaultValue `false`
   */
  links?: boolean
}
