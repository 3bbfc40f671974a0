import type * as RDF from '@rdfjs/types'
import { FORBIDDEN_IN_IRI } from '../../model/escapes.js'
import { detach } from '../../support/detach.js'
import { quoted, type RdfError } from '../../support/errors.js'
import { factory } from '../../model/factory.js'
import { Literal, NamedNode } from '../../model/terms.js'
import { RDF_DIR_LANG_STRING, RDF_LANG_STRING, XSD_STRING } from '../../model/well-known.js'
import type { ReadContext } from './read-context.js'
import { hasScheme, resolveIri } from '../../model/resolve-iri.js'
import { errorAt, type Position, syntaxError } from '../text/position.js'

/** What IRIREF in Turtle rules out, as the inside of a character class. */
export const NOT_IN_IRI = '\\x00-\\x20<>"{}|^`\\\\'
const VALID_IRI = new RegExp(`^[A-Za-z][A-Za-z0-9+.-]*:[^${NOT_IN_IRI}]*$`)
const LANGUAGE_TAG = /^[a-z]{1,8}(?:-[a-z0-9]{1,8}){0,64}$/i

/** How many recurring IRIs, such as predicates and datatypes, are cached. */
const SHARED_SLOTS = 251

export function isValidIri(iri: string): boolean {
  return VALID_IRI.test(iri)
}

export function isValidLanguage(tag: string): boolean {
  return LANGUAGE_TAG.test(tag)
}

/** Unlike `trim`, this keeps a no-break space, which an IRI may hold. */
function trimSpaces(iri: string): string {
  let start = 0
  let end = iri.length
  while (start < end && iri[start] <= ' ') start++
  while (end > start && iri[end - 1] <= ' ') end--
  return iri.slice(start, end)
}

/** An IRI without the spaces around it, and with what no syntax allows percent-encoded. */
export function repairIri(iri: string): string {
  return trimSpaces(iri).replace(FORBIDDEN_IN_IRI, character => encodeURIComponent(character))
}

/** For messages, in which a space or a control character would not show. */
export function describeCharacter(character: string): string {
  if (character === ' ') return 'a space'
  if (/[!-~]/.test(character)) return quoted(character)
  return `U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`
}

/** Names the character for which no syntax allows an IRI. */
export function describeBadIri(iri: string): string {
  const at = iri.search(FORBIDDEN_IN_IRI)
  if (at < 0) return `The IRI ${quoted(iri)} is not valid`
  const isTrailing = trimSpaces(iri.slice(at)) === ''
  if (isTrailing && iri[at] === ' ') return `The IRI ${quoted(iri)} has a trailing space`
  const verb = isTrailing ? 'ends with' : at === 0 ? 'starts with' : 'holds'
  return `The IRI ${quoted(iri)} ${verb} ${describeCharacter(iri[at])}, which no IRI may`
}

/** Makes one document's terms, checked in the same way whichever syntax they came in. */
export class TermMaker {
  readonly #context: ReadContext
  readonly #locate: (text: string) => Position | undefined
  readonly #keep: (text: string) => string
  readonly #shared = new Array<NamedNode | undefined>(SHARED_SLOTS)

  /**
   * `locate` gives the place of the term being made, whose text it is told. `keep` gives the string
   * that a term holds, which must be a copy if it was cut from the input.
   */
  constructor(context: ReadContext, locate: (text: string) => Position | undefined, keep = detach) {
    this.#keep = keep
    this.#context = context
    this.#locate = locate
  }

  /** For an IRI that the reader has already checked. */
  trustedNode(iri: string): NamedNode {
    const problem = this.#context.iriProblem?.(iri)
    if (problem !== undefined) {
      const reason = `The IRI ${quoted(iri)} breaks RFC 3987: ${problem}`
      this.#context.warn(errorAt('INVALID_IRI', reason, this.#locate(iri)))
    }
    return new NamedNode(this.#keep(iri))
  }

  /** The same for an IRI that is likely to recur, such as a predicate. */
  sharedNode(iri: string): NamedNode {
    // IRIs differ at their ends. A Map would hash each from its start, which costs several times more.
    const { length } = iri
    const slot =
      (length * 961 + iri.charCodeAt(length - 1) * 31 + iri.charCodeAt(length - 2)) % SHARED_SLOTS
    const known = this.#shared[slot]
    return known?.value === iri ? known : (this.#shared[slot] = this.trustedNode(iri))
  }

  namedNode(reference: string, base = this.#context.baseIRI): NamedNode {
    if (isValidIri(reference)) return this.trustedNode(reference)
    const trimmed = trimSpaces(reference)
    if (!base && !hasScheme(trimmed)) throw this.#fault(noBaseFor(reference), reference)
    const resolved = resolveIri(trimmed, base ?? '')
    this.#context.expansion.spendOnNames(resolved.length)
    const repaired = repairIri(resolved)
    if (trimmed !== reference || !isValidIri(resolved)) {
      // The fault may lie in the base, such as a Windows path with a space.
      const culprit = repairIri(reference) === reference ? resolved : reference
      const fault = this.#fault(describeBadIri(culprit), reference)
      this.#context.repair(fault, describeIriRepair(culprit))
    }
    return this.trustedNode(repaired)
  }

  blankNode(label?: string): RDF.BlankNode {
    return this.#context.blankNode(label)
  }

  literal(value: string, { language, direction, datatype }: LiteralParts): Literal {
    if (language) return this.taggedLiteral(value, language, direction)
    if (direction) {
      const fault = this.#fault('A literal with a direction needs a language', value)
      this.#context.repair(fault, 'the direction is dropped')
    }
    return datatype ? this.typedLiteral(value, this.namedNode(datatype)) : this.plainLiteral(value)
  }

  plainLiteral(value: string): Literal {
    return new Literal(this.#keep(value), XSD_STRING)
  }

  typedLiteral(value: string, datatype: RDF.NamedNode): Literal {
    if (datatype.value === RDF_LANG_STRING.value || datatype.value === RDF_DIR_LANG_STRING.value) {
      const reason = `A literal of the datatype <${datatype.value}> needs a language`
      this.#context.repair(this.#fault(reason, value), `${quoted(value)} is read as a plain string`)
      return this.plainLiteral(value)
    }
    const literal = new Literal(this.#keep(value), datatype)
    if (this.#context.isWellTyped?.(literal) === false) {
      const reason = `${quoted(value)} is not a valid value of the datatype <${datatype.value}>`
      this.#context.warn(errorAt('INVALID_TERM', reason, this.#locate(value)))
    }
    return literal
  }

  taggedLiteral(value: string, language: string, direction?: string | null): Literal {
    if (!isValidLanguage(language)) {
      const repaired = recoverLanguage(language, this.#context, this.#locate(language))
      return repaired ? this.taggedLiteral(value, repaired, direction) : this.plainLiteral(value)
    }
    const tag = language.toLowerCase()
    if (!direction) return new Literal(this.#keep(value), RDF_LANG_STRING, tag)
    if (direction !== 'ltr' && direction !== 'rtl') {
      const fault = this.#fault(
        `A direction is "ltr" or "rtl", not ${quoted(direction)}`,
        direction,
      )
      this.#context.repair(fault, 'the direction is dropped')
      return this.taggedLiteral(value, language)
    }
    return new Literal(this.#keep(value), RDF_DIR_LANG_STRING, tag, direction)
  }

  /** For a library's parser, which has resolved its IRIs itself. */
  asFactory(): RDF.DataFactory {
    return {
      ...factory,
      namedNode: <Iri extends string>(iri: Iri) => {
        this.#context.expansion.spendOnNames(iri.length)
        return this.trustedNode(iri) as NamedNode<Iri>
      },
      blankNode: label => this.blankNode(label),
      literal: (value, kind) => {
        if (!kind) return this.plainLiteral(value)
        if (typeof kind === 'string') return this.taggedLiteral(value, kind)
        return 'termType' in kind ? this.typedLiteral(value, kind) : this.literal(value, kind)
      },
    }
  }

  #fault(reason: string, text: string): RdfError {
    return syntaxError(reason, this.#locate(text))
  }
}

export interface LiteralParts {
  readonly language?: string
  readonly direction?: string | null
  readonly datatype?: string
}

export function describeIriRepair(iri: string): string {
  const repaired = repairIri(iri)
  const verb = repaired === trimSpaces(iri) ? 'trimmed' : 'percent-encoded'
  return `it is ${verb} and read as ${quoted(repaired)}`
}

/** Reports a bad tag, and gives one such as `en_GB` as it was meant, or else `''`. */
export function recoverLanguage(tag: string, context: ReadContext, position?: Position): string {
  const meant = tag.trim().replaceAll('_', '-')
  const repaired = isValidLanguage(meant) ? meant : ''
  context.repair(
    syntaxError(`${quoted(tag)} is not a language tag`, position),
    repaired ? `it is read as ${quoted(repaired)}` : 'the text is kept without a language',
  )
  return repaired
}

export function noBaseFor(reference: string): string {
  return `The IRI ${quoted(reference)} is relative, and no base IRI was given in the option "baseIRI"`
}
