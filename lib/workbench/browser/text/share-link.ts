import type { Step } from './steps.js'

/** The text travels in the fragment, which no server or proxy ever sees or logs. */
export function shareLink(page: string, text: string): string {
  const url = new URL(page)
  url.hash = new URLSearchParams({ query: text }).toString()
  return url.href
}

export function sharedText(page: string): string | undefined {
  return new URLSearchParams(new URL(page).hash.slice(1)).get('query') ?? undefined
}

/** Some requests as a scratchpad that needs no other section, and shows no other to the reader. */
export function standaloneText(steps: readonly Step[]): string {
  const sections = steps.map(({ kind, endpoint, text }) => {
    const directive = endpoint ? `#${kind.toUpperCase()} <${endpoint.argument}>\n` : ''
    return `${directive}${text.trim()}\n`
  })
  return sections.join('\n#---\n')
}
