import { hashSource, lines } from '../../formats/html/page/frame.js'
import { element, escapeHtml, startTag } from '../../formats/html/page/markup.js'
import { preferredText } from '../../formats/writing/display/labels.js'
import { literal } from '../../model/factory.js'
import { isLocale, languageName } from '../languages.js'
import type { SiteOptions } from '../options.js'
import type { Visit } from '../visit.js'
import { dataFormats, list } from './parts.js'
import { SCRIPT } from './script.js'
import { STYLE } from './style.js'
import { type Name, text } from './terms.js'

export interface Layout {
  /** Default: only the site's name. */
  readonly title?: string
  readonly description?: string
  readonly main: string
  /** What the search box holds. */
  readonly query?: string
  /** Those of the page's own texts, which the survey of the data may have missed. */
  readonly languages?: readonly string[]
}

/** Lets in the site's style and script, and what the app's style sheet needs. Data adds nothing. */
export function contentSecurityPolicy({ stylesheet }: SiteOptions): string {
  const app = stylesheet === undefined ? '' : ` 'self' ${originOf(stylesheet)}`.trimEnd()
  return [
    "default-src 'none'",
    `style-src ${hashSource(STYLE)}${app}`,
    `script-src ${hashSource(SCRIPT)}`,
    `img-src 'self' data:${app.replace(" 'self'", '')}`,
    ...(app ? [`font-src${app}`] : []),
    "connect-src 'self'",
    "form-action 'self'",
    "base-uri 'none'",
  ].join('; ')
}

function originOf(url: string): string {
  return url.startsWith('//') ? url.split('/')[2] : (URL.parse(url)?.origin ?? '')
}

/** The app's title, or else the data's own, or else the namespace. */
export async function siteName({ options, survey, labels }: Visit): Promise<Name> {
  if (options.title) return { value: options.title }
  const { dataset, namespace = 'Data' } = survey
  if (dataset) await labels.load([dataset])
  return (dataset && labels.of(dataset)) ?? { value: namespace.replace(/^https?:\/\/|[/#:]$/g, '') }
}

/** A whole page. */
export async function layout(visit: Visit, page: Layout): Promise<string> {
  const { addresses, options } = visit
  const name = await siteName(visit)
  const { stylesheet, footer } = options
  return lines([
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml([page.title, name.value].filter(Boolean).join(' · '))}</title>`,
    page.description && startTag('meta', { name: 'description', content: page.description }),
    '<link rel="icon" href="data:,">',
    ...dataFormats(visit).map(({ id, mediaTypes: [type] }) =>
      startTag('link', { rel: 'alternate', type, href: addresses.variant({ format: id }) }),
    ),
    `<style>${STYLE}</style>`,
    stylesheet && startTag('link', { rel: 'stylesheet', href: addresses.option(stylesheet) }),
    '</head>',
    '<body>',
    '<header>',
    '<a class="skip" href="#-main">Skip to content</a>',
    text('a', name, { class: 'brand', href: addresses.route('about') }),
    searchForm(visit, page.query),
    '<nav aria-label="Site">',
    element('a', { href: addresses.route('about') }, 'Overview'),
    options.workbench && element('a', { href: addresses.option(options.workbench) }, 'Workbench'),
    languageSwitch(visit, page.languages ?? []),
    '</nav>',
    '</header>',
    `<main id="-main">\n${page.main}</main>`,
    footer && `<footer>${typeof footer === 'string' ? escapeHtml(footer) : footer.html}</footer>`,
    `<script type="module">${SCRIPT}</script>`,
    '</body>',
    '</html>',
  ])
}

function searchForm({ addresses }: Visit, query: string | undefined): string {
  const { language } = addresses
  const form = { role: 'search', action: addresses.route('search', { lang: undefined }) }
  const box = { type: 'search', name: 'q', value: query, placeholder: 'Search', dir: 'auto' }
  return element(
    'form',
    { ...form, 'data-suggest': addresses.route('suggest') },
    lines([
      startTag('input', { ...box, 'aria-label': 'Search', autocomplete: 'off' }),
      language && startTag('input', { type: 'hidden', name: 'lang', value: language }),
      '<button>Search</button>',
    ]),
  )
}

function languageSwitch(visit: Visit, own: readonly string[]): string | false {
  const tags = [...new Set([...visit.survey.languages, ...own])].filter(isLocale).sort()
  if (tags.length < 2) return false
  const names = tags.map(tag => literal(languageName(tag), tag))
  const current = preferredText(names, ...visit.languages, 'en')!
  const links = names.map(name =>
    text('a', name, {
      href: visit.addresses.variant({ lang: name.language }),
      'aria-current': name === current ? 'true' : undefined,
    }),
  )
  const summary = `<summary><span class="unseen">Language: </span>${text('span', current)}</summary>`
  return `<details class="languages">${summary}${list('ul', links)}</details>`
}
