import { codeTokens, startsLine, type Token } from './tokens.js'

export interface Span {
  readonly from: number
  readonly to: number
}

export interface Declaration extends Span {
  readonly prefix: string
  readonly namespace: string
}

/** Where a prologue entry (PREFIX, BASE or VERSION) that starts at this token ends, if one does. */
export function prologueEntryEnd(tokens: readonly Token[], at: number): number | undefined {
  const keyword = tokens[at]?.kind === 'word' ? tokens[at].text.toUpperCase() : ''
  if (keyword === 'PREFIX') return declarationAt(tokens, at) && at + 3
  if (keyword === 'BASE') return tokens[at + 1]?.kind === 'iri' ? at + 2 : undefined
  if (keyword === 'VERSION') return tokens[at + 1]?.kind === 'string' ? at + 2 : undefined
  return undefined
}

/** Both `PREFIX p: <…>` and `@prefix p: <…> .` */
export function declarationsIn(tokens: readonly Token[]): Declaration[] {
  return tokens.flatMap((_, at) => declarationAt(tokens, at) ?? [])
}

/** Namespaces by prefix. A later declaration wins. */
export function declaredPrefixes(text: string): Map<string, string> {
  const declarations = declarationsIn(codeTokens(text))
  return new Map(declarations.map(({ prefix, namespace }) => [prefix, namespace]))
}

export function prefixOf(name: string): string {
  return name.slice(0, name.indexOf(':'))
}

/** The IRI that a token stands for, if it is a full IRI or its prefix is known. */
export function iriOf(token: Token, prefixes: ReadonlyMap<string, string>): string | undefined {
  if (token.kind === 'iri') return token.text.slice(1, -1)
  if (token.kind !== 'prefixed') return undefined
  const prefix = prefixOf(token.text)
  const namespace = prefixes.get(prefix)
  const local = token.text.slice(prefix.length + 1).replace(/\\(.)/g, '$1')
  return namespace === undefined ? undefined : namespace + local
}

/** The first use of each prefix that has no declaration before it. */
export function undeclaredUses(text: string): Token[] {
  const known = new Set<string>()
  const uses: Token[] = []
  for (const { token, declaration } of prefixMentions(codeTokens(text))) {
    const prefix = prefixOf(token.text)
    if (!declaration && !known.has(prefix)) uses.push(token)
    known.add(prefix)
  }
  return uses
}

/**
 * The text to delete so that only declarations in use remain. One that stands alone takes its
 * line with it. A prefix may be declared twice, and then each use counts for the nearest above.
 */
export function unusedDeclarations(text: string): Span[] {
  const unused = new Set<Declaration>()
  const current = new Map<string, Declaration>()
  for (const { token, declaration } of prefixMentions(codeTokens(text))) {
    const inForce = current.get(prefixOf(token.text))
    if (declaration) {
      current.set(declaration.prefix, declaration)
      unused.add(declaration)
    } else if (inForce) {
      unused.delete(inForce)
    }
  }
  return Array.from(unused, declaration => withItsLine(text, declaration))
}

function* prefixMentions(
  tokens: readonly Token[],
): Generator<{ token: Token; declaration?: Declaration }> {
  for (const [at, token] of tokens.entries()) {
    if (token.kind === 'prefixed') yield { token, declaration: declarationAt(tokens, at - 1) }
  }
}

function declarationAt(tokens: readonly Token[], at: number): Declaration | undefined {
  if (!/^@?prefix$/i.test(tokens[at]?.text ?? '')) return undefined
  const [keyword, name, iri, dot] = tokens.slice(at, at + 4)
  if (name?.kind !== 'prefixed' || iri?.kind !== 'iri') return undefined
  const last = keyword.text.startsWith('@') && dot?.text === '.' ? dot : iri
  return {
    prefix: prefixOf(name.text),
    namespace: iri.text.slice(1, -1),
    from: keyword.from,
    to: last.to,
  }
}

function withItsLine(text: string, { from, to }: Span): Span {
  const restOfLine = /[ \t]*(?:\r?\n|$)/y
  restOfLine.lastIndex = to
  if (!startsLine(text, from) || !restOfLine.test(text)) return { from, to }
  return { from: from === 0 ? 0 : text.lastIndexOf('\n', from - 1) + 1, to: restOfLine.lastIndex }
}
