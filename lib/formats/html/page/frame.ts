import { createHash } from 'node:crypto'
import { isSafeHref } from '../../writing/display/safe-links.js'
import { counted } from '../../writing/display/wording.js'
import type { WriteOptions } from '../../writing/write-options.js'
import { element, escapeHtml, startTag } from './markup.js'
import { PAGE_STYLE } from './style.js'

export interface PageHeading {
  title: string
  language?: string
  /** A line under the title. */
  subtitleHtml?: string
}

let policy: string | undefined

/** Lets in the page's own style and nothing else: a second guard behind the escaping. */
function contentSecurityPolicy(): string {
  policy ??= [
    "default-src 'none'",
    `style-src ${hashSource(PAGE_STYLE)}`,
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ')
  return policy
}

/** What lets one inline style or script past a content security policy. */
export function hashSource(text: string): string {
  return `'sha256-${createHash('sha256').update(text).digest('base64')}'`
}

/** Everything before the data. */
export function pageStart(heading: PageHeading, options: WriteOptions): string {
  const { title, language, subtitleHtml } = heading
  const alternates = (options.alternates ?? []).filter(({ href }) => isSafeHref(href))
  return lines([
    '<!doctype html>',
    '<html lang="en">',
    '<head>',
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${contentSecurityPolicy()}">`,
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml(title)}</title>`,
    headLink('icon', 'data:,'),
    ...alternates.map(({ href, mediaType }) => headLink('alternate', href, mediaType)),
    `<style>${PAGE_STYLE}</style>`,
    '</head>',
    '<body>',
    '<header>',
    element('h1', { lang: language || undefined }, `<bdi>${escapeHtml(title)}</bdi>`),
    subtitleHtml && `<p>${subtitleHtml}</p>`,
    alternates.length > 0 && formatLinks(alternates),
    '</header>',
    '<main>',
  ])
}

export function pageEnd(notes: readonly string[]): string {
  return lines([
    '</main>',
    notes.length > 0 && `<footer>${escapeHtml(notes.join(' '))}</footer>`,
    '</body>',
    '</html>',
  ])
}

export function partialNotice(shown: number, noun: string, options: WriteOptions): string {
  const advice = options.alternates?.length ? 'The formats above have' : 'Other formats have'
  const notice = `This page shows only the first ${counted(shown, noun)}. ${advice} them all.`
  return `<p class="notice">${notice}</p>\n`
}

export function messageCard(html: string): string {
  return `<div class="card"><p>${html}</p></div>\n`
}

/** Beside a `property`, even an empty one, a `rel` adds no statement (HTML+RDFa §3.1, rule 7). */
function headLink(rel: string, href: string, type?: string): string {
  return startTag('link', { rel, property: '', type, href })
}

function formatLinks(alternates: NonNullable<WriteOptions['alternates']>): string {
  const items = alternates.map(
    ({ name, mediaType, href }) =>
      `<li>${element('a', { href, type: mediaType }, escapeHtml(name))}</li>`,
  )
  return `<nav aria-label="Other formats"><ul>${items.join('')}</ul></nav>`
}

export function lines(parts: readonly (string | false | undefined)[]): string {
  return `${parts.filter(Boolean).join('\n')}\n`
}
