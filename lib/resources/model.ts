import type * as RDF from '@rdfjs/types'
import type { QuadSource } from '../store/source/quad-source.js'
import type { Store, Transaction } from '../store/store.js'
import type { Field, FieldVerdict, Shape, Validator } from './definition/field.js'
import { nodeUnder } from './instance/identity.js'
import { Repository, type RepositoryOptions } from './repository/repository.js'
import { createSchema, type Schema } from './definition/schema.js'
import type { Dataset } from '../model/dataset.js'
import type { Items } from '../support/batches.js'
import { shapesOf } from './definition/shapes.js'
import { contextOf, jsonLdOf } from './instance/json-ld.js'
import { instanceOf, Resource } from './instance/resource.js'
import { type FieldError, findFaults } from './instance/validation.js'
import { Instantiator } from './repository/instantiate.js'
import { copyOfValues } from './repository/save.js'
import type { Id, Input, Instance, Values } from './types.js'

type AnyFields = Record<string, Pick<Field<unknown, Shape, boolean>, 'shape' | 'isRequired'>>

type Extended<Inherited, Own> = {
  [Name in keyof Inherited | keyof Own]: Name extends keyof Own
    ? Own[Name]
    : Inherited[Name & keyof Inherited]
}

/** What `defineModel` takes. */
export interface ModelDefinition<Own, Inherited> {
  /**
   * What short ids are appended to, such as `https://example.org/people/`. End it with `/` or `#`.
   * @defaultValue none, so an instance with no id is a blank node
   */
  base?: string
  /**
   * The `rdf:type` that tells which resources belong to the model.
   * @defaultValue none, so every subject that has any of the fields belongs to it
   */
  type?: RDF.NamedNode
  /** A namespace, or its IRI. A field with no predicate gets the term that has the field's name. */
  vocabulary?: string | ((name: never) => RDF.NamedNode)
  /**
   * A model whose fields, validation, base and vocabulary this one starts from. An instance is
   * saved with the types of both.
   */
  extends?: { readonly fields: Inherited }
  /**
   * The fields by name, each made with `field`. No two may share a predicate, and none may be
   * called `id`, `node`, `load`, `loaded` or `toJSON`.
   */
  fields: Own
  /**
   * Checks all the fields together before a save. It is a Standard Schema, such as one from zod, or
   * a function, which can return messages by field name.
   */
  validate?: NoInfer<
    Validator<
      Values<Extended<Inherited, Own>>,
      FieldVerdict | { [Name in keyof Inherited | keyof Own]?: FieldVerdict }
    >
  >
}

/** What `defineModel` returns. To find and save instances, call `in` with a store. */
export class Model<Fields> {
  /** The fields by name, inherited ones included. */
  readonly fields: Fields
  /** @internal */
  readonly schema: Schema

  /** @internal */
  constructor(fields: Fields, schema: Schema) {
    this.fields = fields
    this.schema = schema
  }

  /**
   * Gives the model's resources in a store. Pass a writable transaction to join saves with other
   * work. Another library's RDF/JS source is only read.
   */
  in(
    store: Store | Transaction | QuadSource,
    options: RepositoryOptions<Fields> = {},
  ): Repository<Fields> {
    return new Repository(this.schema, store, options)
  }

  /**
   * The IRI of a short id. It is under the base even if the id looks like a full IRI, so use it for
   * ids from a request.
   */
  iri(id: string | number | bigint): RDF.NamedNode {
    return nodeUnder(this.schema.base, id)
  }

  /** A new instance that is in no store. It can be sent, or saved in any store later. */
  create(id: Id, values: Input<Fields>): Instance<Fields>
  /**
   * A new instance that is in no store. Its id is a UUID, or a blank node if the model has no base.
   */
  create(values: Input<Fields>): Instance<Fields>
  create(...args: unknown[]): unknown {
    return new Instantiator(this.schema).fromValues(args)
  }

  /**
   * Reads an instance from quads, without a store. Without an id, they must describe exactly one.
   */
  async fromRdf(quads: Items<RDF.Quad>, id?: Id): Promise<Instance<Fields>> {
    const resource = await new Instantiator(this.schema).fromQuads(quads, id)
    return resource as unknown as Instance<Fields>
  }

  /** The faults for which a save would refuse the instance. None means that it is valid. */
  async validate(instance: Instance<Fields>): Promise<FieldError[]> {
    const resource = instanceOf(this.schema, instance)
    const { errors } = await findFaults(Resource.stateOf(resource), copyOfValues(resource))
    return errors
  }

  /** A JSON-LD context that gives the fields' names their meaning. */
  context(): Record<string, unknown> {
    return contextOf(this.schema)
  }

  /** One instance or an array as JSON-LD, with ids, types and a context. */
  toJsonLd(instances: Instance<Fields> | readonly Instance<Fields>[]): Record<string, unknown> {
    const own = (instance: unknown): Resource => instanceOf(this.schema, instance)
    return jsonLdOf(Array.isArray(instances) ? instances.map(own) : own(instances), this.schema)
  }

  /**
   * A SHACL shape for what the model writes: its datatypes, and how many values a field has. It
   * leaves out your own validators.
   */
  shapes(): Dataset {
    return shapesOf(this.schema)
  }
}

/**
 * Defines how RDF resources look as objects, which can then be found and saved in any store. Their
 * TypeScript types are inferred from the fields.
 *
 * @example
 * ```ts
 * import { defineModel, field, MemoryStore, vocab } from 'rdfware'
 *
 * const { foaf } = vocab
 * const Person = defineModel({
 *   base: 'https://example.org/people/',
 *   type: foaf.Person,
 *   fields: { name: field.string(foaf.name).required(), age: field.integer(foaf.age) },
 * })
 *
 * const people = Person.in(new MemoryStore())
 * await people.save(people.create('bob', { name: 'Bob', age: 15 }))
 * console.log((await people.find('bob'))?.age) // 15
 * ```
 */
export function defineModel<Own extends AnyFields, Inherited = object>(
  definition: ModelDefinition<Own, Inherited>,
): Model<Extended<Inherited, Own>> {
  const schema = createSchema(definition)
  const fields = { ...definition.extends?.fields, ...definition.fields }
  return new Model(Object.freeze(fields) as Extended<Inherited, Own>, schema)
}
