import { formats as defaultFormats } from '../../formats/default-registry.js'
import type { Format } from '../../formats/format.js'
import { type Attributes, element, escapeHtml } from '../../formats/html/page/markup.js'
import { canWrite, nameOf } from '../../formats/registry.js'
import { RdfError } from '../../support/errors.js'
import type { Visit } from '../visit.js'

export function list(
  tag: 'ul' | 'ol',
  items: readonly string[],
  attributes: Attributes = {},
): string {
  return element(tag, attributes, items.map(item => `<li>${item}</li>`).join(''))
}

export function propertyRow(name: string, values: readonly string[]): string {
  return `\n<div><dt>${name}</dt>${values.map(value => `<dd>${value}</dd>`).join('')}</div>`
}

export function section(heading: string, body: string, className?: string): string {
  return `${element('section', { class: className }, `<h2>${heading}</h2>\n${body}`)}\n`
}

export function number(count: number): string {
  return count.toLocaleString('en-US')
}

export function badge(count: number): string {
  return `<span class="count">${number(count)}</span>`
}

/** The formats that data can be had in. */
export function dataFormats({ options }: Visit): Format[] {
  const { all } = options.formats ?? defaultFormats
  return all.filter(format => canWrite(format, 'quads') && !format.presentation)
}

/** A link for each format, by default to the page's own data. */
export function downloads(
  visit: Visit,
  fileName: string,
  hrefOf = (format: string): string => visit.addresses.variant({ format }),
): string {
  const stem = fileName.replace(/[^\p{L}\p{N}_-]+/gu, '-').replace(/^-|-$/g, '') || 'data'
  const links = dataFormats(visit).map(format => {
    const download = `${stem}.${format.extensions?.[0] ?? format.id}`
    const attributes = { href: hrefOf(format.id), type: format.mediaTypes[0], download }
    return element('a', attributes, escapeHtml(nameOf(format)))
  })
  return section('Download', list('ul', links, { class: 'pills' }), 'downloads')
}

/** Counts from 1. */
export function pageNumber({ request }: Visit): number {
  const page = request.url.searchParams.get('page') ?? '1'
  if (/^[1-9]\d{0,8}$/.test(page)) return Number(page)
  throw new RdfError('BAD_REQUEST', 'The parameter "page" must be a whole number from 1')
}

export function pager({ addresses }: Visit, page: number, pages: number): string {
  if (page === 1 && pages <= 1) return ''
  const to = (target: number, rel: string, label: string): string =>
    element('a', { href: addresses.variant({ page: target }), rel }, label)
  const parts = [
    page > 1 ? to(Math.max(Math.min(page - 1, pages), 1), 'prev', 'Previous') : '',
    `<span>Page ${number(page)} of ${number(Math.max(pages, 1))}</span>`,
    page < pages ? to(page + 1, 'next', 'Next') : '',
  ]
  return `<nav class="pager" aria-label="Pages">${parts.join(' ')}</nav>\n`
}
