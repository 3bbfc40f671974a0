import assert from 'node:assert/strict'
import { parse } from '../../middleware/index.js'
import { assertIsomorphic } from '../support/terms.js'
import { injected, MARKUP, SCRIPT_IRI, startApp } from './browser-app.js'
import { assertUsable, SCREENS, useBrowser } from './browser.js'

describe('HTML pages in a browser', () => {
  const { test, visit } = useBrowser()
  let app
  before(async () => (app = await startApp()))
  after(() => app.close())

  const resultsUrl = query => `${app.url}/sparql?${new URLSearchParams({ query })}`

  test('lead from resource to resource with no script', async () => {
    const page = await visit(`${app.url}/ada`, { javaScriptEnabled: false })
    assert.equal(await page.title(), 'Ada Lovelace')
    const turtle = await page.getByRole('link', { name: 'Turtle' }).evaluate(link => link.href)
    assert.match((await fetch(turtle)).headers.get('content-type'), /^text\/turtle/)
    await page.getByRole('link', { name: 'ex:charles' }).press('Enter')
    await page.getByRole('heading', { name: 'Charles Babbage', level: 1 }).waitFor()
  })

  test('still hold the same graph once a browser has parsed them', async () => {
    const url = `${app.url}/ada`
    const html = await (await visit(url)).content()
    const lines = await (await fetch(url, { headers: { accept: 'application/n-triples' } })).text()
    assertIsomorphic(
      await parse(html, { format: 'html', baseIRI: url }).toArray(),
      await parse(lines, { format: 'ntriples' }).toArray(),
    )
  })

  test('keep markup and javascript: IRIs as text', async () => {
    for (const url of [`${app.url}/mallory`, resultsUrl('SELECT * { ?s ?p ?o }')]) {
      const page = await visit(url)
      await page.getByText(MARKUP).first().waitFor()
      await page.getByText(SCRIPT_IRI).waitFor()
      assert.equal(await injected(page), 0)
    }
  })

  for (const { name, ...screen } of SCREENS) {
    test(`are usable on ${name}`, async () => {
      const results = ['SELECT * { ?s ?p ?o }', 'ASK {}', 'CONSTRUCT WHERE { ?s ?p ?o }'].map(
        resultsUrl,
      )
      for (const url of [`${app.url}/ada`, ...results]) await assertUsable(await visit(url, screen))
    })
  }
})
