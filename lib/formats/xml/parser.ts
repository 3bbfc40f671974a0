import { detach } from '../../support/detach.js'
import type { RdfError } from '../../support/errors.js'
import type { ReadContext } from '../reading/read-context.js'
import {
  MAX_ATTRIBUTES,
  type Position,
  positionAfter,
  START,
  syntaxError,
  tooDeep,
  tooManyAttributes,
} from '../text/position.js'
import type { PushParser } from '../reading/push-parser.js'
import { XmlEntities } from './entities.js'
import {
  createSaxes,
  defineEntity,
  dropUnboundPrefixes,
  type SaxesTag,
  takeText,
} from './upstream/saxes.js'

export type XmlTag = SaxesTag

export const XML_NS = 'http://www.w3.org/XML/1998/namespace'
export const XMLNS_NS = 'http://www.w3.org/2000/xmlns/'

export interface XmlListener {
  open(tag: XmlTag): void
  /** An element's text may come in several pieces, around CDATA sections and comments. */
  text(text: string): void
  close(tag: XmlTag): void
  /** A comment or a processing instruction, as it was written. */
  aside?(markup: string): void
  /** If this returns, a name of the next tag whose prefix is not declared has no namespace. */
  unboundPrefix?(fault: RdfError): void
}

const LONG_TEXT = 4096

/** Well-formed XML with namespaces, within the limits on nesting and on entities. */
export class XmlParser implements PushParser {
  /** Of the latest start tag. */
  attributeCount = 0

  readonly #saxes = createSaxes()
  readonly #listener: XmlListener
  readonly #entities: XmlEntities
  /** Where each open element starts. */
  readonly #starts: Position[] = []
  #leadingSpace: string | undefined = ''
  #origin = START
  #hasUnboundPrefix = false

  constructor(context: ReadContext, listener: XmlListener) {
    const saxes = this.#saxes
    this.#listener = listener
    this.#entities = new XmlEntities(context, () => this.#cursor())

    saxes.on('error', error => {
      const reason = error.message.replace(/^\d+:\d+: |\.$/g, '')
      const fault = syntaxError(`The XML is not well-formed: ${reason}`, this.#cursor(), error)
      if (!listener.unboundPrefix || !reason.startsWith('unbound namespace prefix')) throw fault
      listener.unboundPrefix(fault)
      this.#hasUnboundPrefix = true
    })
    saxes.on('doctype', doctype => {
      for (const name of this.#entities.declare(doctype)) {
        defineEntity(saxes, name, () => this.#entities.expand(name))
      }
    })
    saxes.on('opentagstart', ({ name }) => {
      const start = this.#cursor(name.length + 1)
      if (this.#starts.push(start) > context.maxDepth) throw tooDeep(context.maxDepth, start)
      this.attributeCount = 0
    })
    saxes.on('attribute', () => {
      if (++this.attributeCount > MAX_ATTRIBUTES) throw tooManyAttributes(this.position)
    })
    saxes.on('opentag', tag => {
      if (this.#hasUnboundPrefix) dropUnboundPrefixes(tag)
      this.#hasUnboundPrefix = false
      listener.open(tag)
    })
    saxes.on('closetag', tag => {
      listener.close(tag)
      this.#starts.pop()
    })
    saxes.on('text', text => this.#starts.length > 0 && listener.text(text))
    saxes.on('cdata', text => listener.text(text))
    saxes.on('comment', text => listener.aside?.(`<!--${text}-->`))
    saxes.on('processinginstruction', ({ target, body }) =>
      listener.aside?.(`<?${target}${body && ' '}${body}?>`),
    )
  }

  /** Where the innermost open element starts. */
  get position(): Position {
    return this.#starts.at(-1) ?? this.#cursor()
  }

  write(piece: string): void {
    this.#saxes.write(this.#withoutLeadingSpace(piece))
    const longText = this.#starts.length > 0 && takeText(this.#saxes, LONG_TEXT)
    if (longText) this.#listener.text(detach(longText))
  }

  end(): void {
    this.#saxes.close()
  }

  /** Templates often leave a blank line before the XML declaration, where XML allows none. */
  #withoutLeadingSpace(piece: string): string {
    if (this.#leadingSpace === undefined) return piece
    const [space] = /^[ \t\r\n]*/.exec(piece)!
    this.#leadingSpace += space
    if (space.length < piece.length) {
      this.#origin = positionAfter(this.#leadingSpace)
      this.#leadingSpace = undefined
    }
    return piece.slice(space.length)
  }

  /** The place of the character last read, or of one some way before it on its line. */
  #cursor(back = 0): Position {
    const { line, column } = this.#saxes
    // A name that ends at a line break has left the cursor on the next line.
    if (back > 0 && column === 0) return { line: this.#origin.line + line - 2, column: 1 }
    const indent = line === 1 ? this.#origin.column - 1 : 0
    return { line: this.#origin.line + line - 1, column: Math.max(indent + column - back, 1) }
  }
}

export function attributeOf(tag: XmlTag, namespace: string, local: string): string | undefined {
  for (const name in tag.attributes) {
    const attribute = tag.attributes[name]
    if (attribute.local === local && attribute.uri === namespace) return attribute.value
  }
  return undefined
}

export function isXmlSpace(text: string): boolean {
  return !/[^ \t\r\n]/.test(text)
}
