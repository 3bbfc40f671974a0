import type * as RDF from '@rdfjs/types'
import { RdfError } from '../../support/errors.js'
import * as codecs from './codecs.js'
import { Field, type FieldSettings } from './field.js'
import type { Link } from '../types.js'

/**
 * How a custom field turns a value into a term and back. To refuse a value or a term, throw or
 * return nothing.
 */
export interface Conversion<Item> {
  /** Gives the term to store for a value. */
  toTerm(value: Item): RDF.Term | undefined
  /** Gives the value of a stored term. */
  fromTerm(term: RDF.Term): Item | undefined
  /**
   * Lets `create` take back what `JSON.stringify` made of a value. Return nothing for anything
   * else.
   */
  fromJson?(value: unknown): Item | undefined
}

function single<Item>(content: FieldSettings['content'], predicate?: RDF.NamedNode): Field<Item> {
  return new Field({ predicate, content, validators: [] }, 'single', false)
}

/**
 * Makes the fields of a model. The last argument is the field's predicate. Without one, the model's
 * `vocabulary` supplies it from the field's name. A field holds one value or `undefined`, unless a
 * method of {@link Field} changes that.
 */
export const field = {
  /** Text with no language, stored as `xsd:string`. */
  string: (predicate?: RDF.NamedNode): Field<string> => single(codecs.STRING, predicate),
  /** A safe integer, stored as `xsd:integer`. */
  integer: (predicate?: RDF.NamedNode): Field<number> => single(codecs.INTEGER, predicate),
  /** An integer of any size, stored as `xsd:integer`. */
  bigint: (predicate?: RDF.NamedNode): Field<bigint> => single(codecs.BIGINT, predicate),
  /** A number stored as `xsd:decimal`, and read as the nearest JS number. */
  decimal: (predicate?: RDF.NamedNode): Field<number> => single(codecs.DECIMAL, predicate),
  /** A number stored as `xsd:double`. */
  double: (predicate?: RDF.NamedNode): Field<number> => single(codecs.DOUBLE, predicate),
  /** True or false, stored as `xsd:boolean`. */
  boolean: (predicate?: RDF.NamedNode): Field<boolean> => single(codecs.BOOLEAN, predicate),
  /** A calendar day, stored as `xsd:date`. The day of the `Date` in UTC counts. */
  date: (predicate?: RDF.NamedNode): Field<Date> => single(codecs.DATE, predicate),
  /** A moment, stored as `xsd:dateTime`. Stored data with no time zone is read as UTC. */
  dateTime: (predicate?: RDF.NamedNode): Field<Date> => single(codecs.DATE_TIME, predicate),
  /** A string that is stored as an IRI, not as text. */
  iri: (predicate?: RDF.NamedNode): Field<string> => single(codecs.IRI, predicate),
  /** Any RDF/JS term, stored as it is. */
  term: (predicate?: RDF.NamedNode): Field<RDF.Quad_Object> => single(codecs.TERM, predicate),

  /** One text for each language, as in `{ en: 'cat', fr: 'chat' }`. The key `''` has no language. */
  text(predicate?: RDF.NamedNode): Field<string, 'text'> {
    return new Field({ predicate, content: codecs.TEXT, validators: [] }, 'text', false)
  },

  /** A value of your own type, with a {@link Conversion} to and from a term. */
  custom<Item>(conversion: Conversion<Item>, predicate?: RDF.NamedNode): Field<Item> {
    if (typeof conversion?.toTerm !== 'function' || typeof conversion.fromTerm !== 'function') {
      throw new RdfError('INVALID_ARGUMENT', 'field.custom needs { toTerm, fromTerm } first')
    }
    const codec: codecs.Codec = {
      expected: 'a value that its conversion takes',
      encode: item => conversion.toTerm(item as Item),
      decode: term => conversion.fromTerm(term),
      fromJson: value => conversion.fromJson?.(value),
    }
    return single(codec, predicate)
  },

  /**
   * A link to an instance of another model, or of this one, as in
   * `field.relation(() => Person, foaf.knows)`. The target is a function so that the model can be
   * defined later. Its type returns `void` so that TypeScript can infer such cycles.
   */
  relation<Target extends () => void>(
    target: Target,
    predicate?: RDF.NamedNode,
  ): Field<Link<Target>> {
    if (typeof target === 'function') return single(target, predicate)
    throw new RdfError('INVALID_ARGUMENT', 'field.relation needs a function first, as () => Person')
  },

  /**
   * The instances of `target` that link to this one, as in `field.inverse(() => Person, ex.boss)`.
   * It is read-only: change a link on the side that has it.
   */
  inverse<Target extends () => void>(
    target: Target,
    predicate: RDF.NamedNode,
  ): Field<Link<Target>, 'many'> {
    if (typeof target !== 'function' || predicate === undefined) {
      const problem = 'field.inverse needs a function and a predicate, as (() => Person, ex.boss)'
      throw new RdfError('INVALID_ARGUMENT', problem)
    }
    return new Field({ predicate, content: target, validators: [], isInverse: true }, 'many', false)
  },
}
