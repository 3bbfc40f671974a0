import type * as RDF from '@rdfjs/types'
import { RdfError } from '../../support/errors.js'
import { invalidOption } from '../../support/options.js'
import type { Codec } from './codecs.js'

/** One value, a set, an RDF list, or text by language. */
export type Shape = 'single' | 'many' | 'list' | 'text'

export type Shaped<Item, Form extends Shape> = Form extends 'single'
  ? Item
  : Form extends 'text'
    ? Record<string, Item>
    : Item[]

/** The part of https://standardschema.dev that is used here. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult | Promise<StandardResult>
  }
}

interface StandardResult {
  readonly issues?: readonly {
    readonly message: string
    readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[]
  }[]
}

/** A message or `false` refuses; nothing or `true` accepts. */
export type FieldVerdict = string | boolean | undefined

/**
 * A Standard Schema, such as one from zod, or a function, which may be async. A schema only judges:
 * what it transforms is not used.
 */
export type Validator<Value, Result> = StandardSchema | ((value: Value) => Result | Promise<Result>)

/** @internal */
export interface FieldSettings {
  readonly predicate: RDF.NamedNode | undefined
  /** A codec, or for a relation a function that gives the model. */
  readonly content: Codec | (() => unknown)
  readonly validators: readonly Validator<unknown, FieldVerdict>[]
  readonly isInverse?: boolean
}

/** One property of a model. Each method gives a new field. */
export class Field<Item, Form extends Shape = 'single', IsRequired extends boolean = false> {
  /** Whether it holds one value, a set, a list, or text by language. */
  readonly shape: Form
  /** Whether it must have a value. */
  readonly isRequired: IsRequired
  /** Only there for TypeScript. It has no value. */
  declare readonly item?: Item
  /** @internal */
  readonly settings: FieldSettings

  /** @internal */
  constructor(settings: FieldSettings, shape: Form, isRequired: IsRequired) {
    this.settings = settings
    this.shape = shape
    this.isRequired = isRequired
  }

  /** Demands a value, or at least one. */
  required(): Field<Item, Form, true> {
    return new Field(this.settings, this.shape, true)
  }

  /** Makes it an array of any number of values, whose order is not kept. */
  many(): Field<Item, 'many', IsRequired> {
    if (this.settings.isInverse) return this as unknown as Field<Item, 'many', IsRequired>
    return this.#reshaped('many')
  }

  /** Makes it an array whose order is kept, as an RDF list. */
  list(): Field<Item, 'list', IsRequired> {
    return this.#reshaped('list')
  }

  /**
   * Checks the field's value before a save, if it has one. Give a Standard Schema, or a function
   * that returns a message or `false` to refuse.
   */
  validate(validator: Validator<Shaped<Item, Form>, FieldVerdict>): Field<Item, Form, IsRequired> {
    checkValidator(validator)
    const validators = [...this.settings.validators, validator as Validator<unknown, FieldVerdict>]
    return new Field({ ...this.settings, validators }, this.shape, this.isRequired)
  }

  #reshaped<Next extends Shape>(shape: Next): Field<Item, Next, IsRequired> {
    if (this.shape === 'single' && this.settings.validators.length === 0) {
      return new Field(this.settings, shape, this.isRequired)
    }
    throw new RdfError(
      'INVALID_ARGUMENT',
      `${shape}() needs a field of one value, and must come before validate()`,
    )
  }
}

/** @internal */
export function checkValidator(validator: unknown): void {
  if (typeof validator === 'function' || '~standard' in Object(validator)) return
  throw invalidOption('validate', 'must be a function or a Standard Schema')
}
