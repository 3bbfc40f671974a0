import assert from 'node:assert/strict'
import { DomUtils, parseDocument } from 'htmlparser2'
import { serverOptions } from '../../lib/site/options.js'
import { Site } from '../../lib/site/site.js'
import { MemoryStore } from '../../lib/store/memory/memory-store.js'
import { fetchHandler } from '../../middleware/adapters/fetch/adapter.js'
import { readIndependently, trig } from './terms.js'

export const SKOS = 'PREFIX skos: <http://www.w3.org/2004/02/skos/core#>\n'

/** A client of a site over a store or some TriG, with no network between them. */
export function siteOf(data, options = {}) {
  const store = typeof data === 'string' ? new MemoryStore(trig(SKOS + data)) : data
  const all = { store, ...options }
  const site = new Site(all)
  const handle = fetchHandler(site.protocol, serverOptions(all))
  const urlOf = path => new URL(path, 'http://local.test').href
  const ask = (path, headers = {}) => handle(new Request(urlOf(path), { headers }))

  async function answer(path, headers) {
    const response = await ask(path, headers)
    const text = await response.text()
    assert.equal(response.status, 200, `${path}: ${text}`)
    return text
  }
  return {
    store,
    site,
    ask,
    page: async (path, headers = {}) =>
      pageOf(await answer(path, { accept: 'text/html', ...headers }), urlOf(path)),
    data: async (path, headers = {}) =>
      readIndependently(
        await answer(path, { accept: 'application/n-quads', ...headers }),
        'application/n-quads',
      ),
  }
}

function pageOf(html, url) {
  const document = parseDocument(html)
  const textOf = node => DomUtils.textContent(node).trim()
  /** Takes tags and classes, each inside the one before: `.tree a`. */
  const all = (selector, roots = [document]) =>
    selector.split(' ').reduce((nodes, step) => {
      const fits = ({ name, attribs }) =>
        step.startsWith('.') ? attribs.class?.split(' ').includes(step.slice(1)) : name === step
      return [...new Set(nodes.flatMap(node => DomUtils.findAll(fits, node.children)))]
    }, roots)
  const texts = (selector, roots?) => all(selector, roots).map(textOf)
  return {
    html,
    all,
    texts,
    heading: texts('h1')[0],
    /** Where the first link with this text leads. */
    href(text) {
      const link = all('a').find(each => textOf(each) === text)
      assert.ok(link, `No link "${text}" at ${url}`)
      return new URL(link.attribs.href, url).href
    },
    /** The values beside a property's name. */
    row(name, selector = 'dd') {
      const term = all('dt').find(each => textOf(each) === name)
      assert.ok(term, `No row "${name}" among ${texts('dt').join(', ')}`)
      return texts(selector, [term.parent])
    },
    trails: () => all('.trails ol').map(trail => texts('a', [trail]).join(' > ')),
  }
}
