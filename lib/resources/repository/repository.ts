import type * as RDF from '@rdfjs/types'
import type { Items } from '../../support/batches.js'
import { quoted, RdfError } from '../../support/errors.js'
import { Dataset } from '../../model/dataset.js'
import { RDF_TYPE } from '../../model/well-known.js'
import { checkOptionType, invalidOption } from '../../support/options.js'
import type { QuadSource } from '../../store/source/quad-source.js'
import type { GraphName, Store, Transaction } from '../../store/store.js'
import { cannotNameBlankNode } from './access.js'
import { Conditions } from './conditions.js'
import { destroyResource } from './destroy.js'
import { Graphs } from './patterns.js'
import { nodeOf } from '../instance/identity.js'
import { loadIncluded, loadRelation } from './include.js'
import { Location } from './location.js'
import { instanceOf, isLink, Resource } from '../instance/resource.js'
import { saveAlong } from './save-along.js'
import { Scope } from './scope.js'
import {
  checkOptionNames,
  descendsFrom,
  ownProperties,
  type Property,
  propertyNamed,
  type Schema,
} from '../definition/schema.js'
import { Selection } from './selection.js'
import type { ResourceState } from '../instance/state.js'
import type * as Typed from '../types.js'
import type { CallOptions, Id, Instance, Node } from '../types.js'

/** Where a model's resources are, for `Model.in`. */
export interface RepositoryOptions<Fields> {
  /**
   * The graph that holds the resources.
   * @defaultValue the default graph
   */
  graph?: GraphName
  /**
   * Whether to read the default graph and all named graphs as one. Writes are then refused.
   * @defaultValue `false`
   */
  allGraphs?: boolean
  /**
   * Where the targets of each relation are, as in `{ employer: Company.in(otherStore) }`. In a
   * cycle, give a function that returns the other side.
   * @defaultValue this store and graph
   */
  related?: { [Name in Typed.RelationNames<Fields>]?: { find: unknown } | (() => void) }
}

/** The resources of one model in one graph of a store, as `Model.in` gives them. */
export class Repository<Fields> {
  readonly #schema: Schema
  readonly #location: Location
  readonly #scope: Scope

  /** @internal */
  constructor(
    schema: Schema,
    store: Store | Transaction | QuadSource,
    options: RepositoryOptions<Fields>,
  ) {
    checkOptionNames(options, ['graph', 'allGraphs', 'related'])
    const { graph, allGraphs } = options
    checkOptionType('allGraphs', allGraphs, 'boolean')
    if (allGraphs && graph) throw invalidOption('allGraphs', 'cannot go with "graph"')
    this.#schema = schema
    this.#location = new Location(store, { graph, allGraphs })
    const given = new Map<string, unknown>(Object.entries(options.related ?? {}))
    this.#scope = new Scope(schema, this.#location, relation =>
      this.#relatedScope(given.get(relation.name), relation),
    )
    for (const [name, related] of given) {
      const property = schema.properties.get(name)
      if (!property?.target) throw invalidOption(`related.${name}`, 'is no relation')
      if (property.isInverse) {
        throw invalidOption(`related.${name}`, 'is an inverse, which is read from the same graph')
      }
      if (typeof related !== 'function') this.#scope.targetsOf(property)
    }
  }

  /**
   * Makes an instance, which is not yet saved. With no id it gets a UUID, or a blank node if the
   * model has no base. A relation takes instances or ids.
   */
  create(id: Id, values: Typed.Input<Fields>): Instance<Fields>
  /**
   * Makes an instance, which is not yet saved. With no id it gets a UUID, or a blank node if the
   * model has no base. A relation takes instances or ids.
   */
  create(values: Typed.Input<Fields>): Instance<Fields>
  create(...args: unknown[]): Instance<Fields> {
    return this.#typed(this.#scope.instantiator.fromValues(args))
  }

  /**
   * Reads an unsaved instance from quads, such as a request's body. Data that does not fit is an
   * error with status 422. Without an id, the quads must describe exactly one instance. Saving it
   * replaces every field.
   */
  async fromRdf(quads: Items<RDF.Quad>, id?: Id): Promise<Instance<Fields>> {
    return this.#typed(await this.#scope.instantiator.fromQuads(quads, id))
  }

  /**
   * The instance with this id, or `undefined`. Stored data that does not fit the model fails with
   * `INVALID_DATA`.
   */
  async find(
    id: Id,
    options: Typed.FindOptions<Fields> = {},
  ): Promise<Instance<Fields> | undefined> {
    checkOptionNames(options, ['include', 'signal'])
    const resources = await this.#scope.findAll([nodeOf(id, this.#schema.base)], options)
    await loadIncluded(this.#scope, resources, options)
    return resources.map(resource => this.#typed(resource)).at(0)
  }

  /** The instances that meet the conditions. The store does the filtering, sorting and paging. */
  async list(options: Typed.ModelListOptions<Fields> = {}): Promise<Instance<Fields>[]> {
    checkOptionNames(options, [
      'where',
      'orderBy',
      'limit',
      'offset',
      'include',
      'onInvalid',
      'signal',
    ])
    checkOptionType('onInvalid', options.onInvalid, 'function')
    const selection = this.#selection(options)
    const { nodes, found } = await this.#location.read(options.signal, access =>
      access.select(selection, [...this.#schema.properties.values()]),
    )
    const resources = await this.#scope.instantiate(nodes, found, options)
    await loadIncluded(this.#scope, resources, options)
    return resources.map(resource => this.#typed(resource))
  }

  /** The number of resources that meet the conditions, including any that do not fit the model. */
  async count(options: Typed.CountOptions<Fields> = {}): Promise<number> {
    checkOptionNames(options, ['where', 'signal'])
    const { count, bindings } = this.#selection(options)
    return this.#location.read(options.signal, async ({ transaction }) => {
      const [solution] = await (await transaction.select(count, { bindings })).toArray()
      return Number(solution.count!.value)
    })
  }

  /** Loads one relation of many instances in one batch, and resolves to the distinct targets. */
  async load<Name extends Typed.RelationNames<Fields>>(
    instances: readonly Instance<Fields>[],
    relation: Name,
    options: Typed.ModelReadOptions = {},
  ): Promise<Typed.Related<Fields[Name]>[]> {
    const property = propertyNamed(this.#schema, relation)
    const resources = instances.map(instance => instanceOf(this.#schema, instance))
    const targets: unknown[] = await loadRelation(this.#scope, resources, property, options)
    return targets as Typed.Related<Fields[Name]>[]
  }

  /** The stored triples of a resource that its model does not declare, other types included. */
  async undeclared(target: Id | { node: Node }, options: CallOptions = {}): Promise<Dataset> {
    checkOptionNames(options, ['signal'])
    const node = nodeOf(target, this.#schema.base)
    if (node.termType === 'BlankNode' && !this.#location.isLocal) throw cannotNameBlankNode(node)
    const schema =
      isLink(target) && target.loaded ? Resource.stateOf(target.loaded).schema : this.#schema
    const declared = new Set(ownProperties(schema).map(({ predicate }) => predicate.value))
    const isDeclared = ({ predicate, object }: RDF.Quad): boolean =>
      declared.has(predicate.value) ||
      (RDF_TYPE.equals(predicate) && schema.types.some(type => type.equals(object)))
    const quads = await this.#location.read(options.signal, ({ transaction }) =>
      transaction.match(node).toArray(),
    )
    return new Dataset(quads.filter(quad => !isDeclared(quad)))
  }

  /**
   * Validates an instance or an array of them, and writes what changed in one transaction. A fault
   * is `VALIDATION_FAILED` (422). Related instances are not saved with it, except unsaved blank
   * nodes.
   */
  async save<Saved extends Instance<Fields> | readonly Instance<Fields>[]>(
    instances: Saved,
    options: CallOptions = {},
  ): Promise<Saved> {
    await this.#save([instances].flat(), options, false)
    return instances
  }

  /**
   * Like `save`, but fails with `CONFLICT` (409) if an id is in use. On a `RemoteStore`, another
   * client can write between the check and the insert.
   */
  async insert<Saved extends Instance<Fields> | readonly Instance<Fields>[]>(
    instances: Saved,
    options: CallOptions = {},
  ): Promise<Saved> {
    await this.#save([instances].flat(), options, true)
    return instances
  }

  /**
   * Deletes a resource's types and fields, and resolves to whether it was there. Triples that the
   * model does not declare stay.
   */
  async destroy(target: Id | { node: Node }, options: Typed.DestroyOptions = {}): Promise<boolean> {
    checkOptionNames(options, ['links', 'signal'])
    const node = nodeOf(target, this.#schema.base)
    const wasThere = await this.#location.write(options.signal, access =>
      destroyResource(access, this.#schema, node, options.links === true),
    )
    if (isLink(target) && target.loaded) this.#forget(Resource.stateOf(target.loaded))
    return wasThere
  }

  async #save(
    instances: readonly unknown[],
    options: CallOptions,
    isInsert: boolean,
  ): Promise<void> {
    checkOptionNames(options, ['signal'])
    const resources = instances.map(instance => instanceOf(this.#schema, instance))
    await saveAlong(this.#scope, resources, { ...options, isInsert })
  }

  /** An instance of another model, or from another place, is still stored as it was. */
  #forget(state: ResourceState): void {
    const isGone =
      descendsFrom(state.schema, this.#schema) && this.#location.holds(state.place) !== 'no'
    if (isGone) state.place = undefined
  }

  #selection(options: Typed.ModelListOptions<Fields>): Selection {
    const conditions = new Conditions(new Graphs(!this.#location.graph), relation => {
      if (this.#scope.isBeside(relation)) return
      const problem = `A condition cannot look into ${quoted(relation.name)}, whose targets are in another store or graph`
      throw new RdfError('BAD_REQUEST', problem)
    })
    const selection = new Selection(this.#schema, options, conditions)
    const blank = Object.values(selection.bindings).at(0)
    if (blank && !this.#location.isLocal) throw cannotNameBlankNode(blank as Node)
    return selection
  }

  /** What the option `related` says for a relation. */
  #relatedScope(given: unknown, { name, target }: Property): Scope | undefined {
    if (given === undefined) return undefined
    const related: unknown = typeof given === 'function' ? (given as () => unknown)() : given
    if (related instanceof Repository && descendsFrom(related.#schema, target!()))
      return related.#scope
    throw invalidOption(`related.${name}`, "must be the relation's model in a store")
  }

  #typed(resource: Resource): Instance<Fields> {
    return resource as unknown as Instance<Fields>
  }
}
