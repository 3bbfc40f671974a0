/** Strings are written with their line breaks escaped, so indenting cannot change one. */
export function braces(content: string): string {
  return content === '' ? '{}' : `{\n  ${content.replaceAll('\n', '\n  ')}\n}`
}

export function lines(parts: readonly string[]): string {
  return parts.filter(part => part !== '').join('\n')
}

export function words(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ')
}
