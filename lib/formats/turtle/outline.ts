import type { TurtleSyntax } from './syntax.js'

export const INDENT = '  '

/** Writes what stands between statements: blank lines, graph blocks and prefix declarations. */
export class Outline {
  readonly #syntax: TurtleSyntax
  #openGraph = ''
  #isEmpty = true
  #hasHeader = false

  constructor(syntax: TurtleSyntax) {
    this.#syntax = syntax
  }

  /** The declarations for the top of the document. Prefixes first used later are declared there. */
  header(): string {
    this.#hasHeader = true
    const declarations = this.#syntax.takeDeclarations()
    return declarations === '' || this.#isEmpty ? declarations : `${declarations}\n`
  }

  /** Whether a prefix has come into use that must be declared before the text that uses it. */
  get needsDeclarations(): boolean {
    return this.#hasHeader && this.#syntax.prefixes.hasUndeclared
  }

  /** Whether a statement in this graph would follow another one in it. */
  isOpen(graph: string): boolean {
    return !this.#isEmpty && graph === this.#openGraph
  }

  /** What goes before a statement in a graph. Spell the statement first, so its prefixes are known. */
  beforeStatement(graph: string): string {
    const gap = this.#isEmpty ? '' : '\n'
    this.#isEmpty = false
    if (graph === this.#openGraph && !this.needsDeclarations) return gap
    // TriG allows a declaration only outside a block.
    const closing = this.end()
    const declarations = this.needsDeclarations ? `${this.#syntax.takeDeclarations()}\n` : ''
    this.#openGraph = graph
    return closing + gap + declarations + (graph === '' ? '' : `${graph} {\n`)
  }

  end(): string {
    return this.#openGraph === '' ? '' : '}\n'
  }
}
