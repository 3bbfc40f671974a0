import assert from 'node:assert/strict'
import { assertIsomorphic, generateQuads, readIndependently, trig } from '../support/terms.js'
import {
  button,
  injected,
  MARKUP,
  pictureTexts,
  run,
  SCRIPT_IRI,
  startApp,
  statusIs,
  tab,
  tableCells,
} from './browser-app.js'
import { assertUsable, downloaded, SCREENS, useBrowser } from './browser.js'

const AGES = 'SELECT ?age { ?s <http://xmlns.com/foaf/0.1/age> ?age }'
const KNOWS = 'CONSTRUCT WHERE { <http://example.org/ada> <http://xmlns.com/foaf/0.1/knows> ?o }'

describe('the workbench’s results', () => {
  const { test, visit } = useBrowser()
  let app
  beforeEach(async () => (app = await startApp()))
  afterEach(() => app.close())

  async function sort(page, name, direction) {
    await button(page, name).press('Enter')
    await page.locator(`th[aria-sort=${direction}]`).waitFor()
  }

  async function download(page, format) {
    await button(page, 'Download').click()
    return downloaded(page, () => button(page, format).click())
  }

  test('sort by value and filter, from the keyboard', async () => {
    const page = await visit(app.workbenchUrl)
    const ages = async () => (await tableCells(page)).map(text => parseInt(text))
    await run(page, AGES, '3 results')
    await sort(page, 'age', 'ascending')
    assert.deepEqual(await ages(), [9, 36, 79])
    await sort(page, 'age', 'descending')
    assert.deepEqual(await ages(), [79, 36, 9])
    await page.getByRole('searchbox', { name: 'Filter rows' }).fill('9')
    await statusIs(page, 'Showing 2 of 3 rows')
    assert.deepEqual(await ages(), [79, 9])
  })

  test('keep each label of a picture in its box, and off the others', async () => {
    const page = await visit(app.workbenchUrl)
    const texts = ['mmm WWW 123 '.repeat(3), '野生の猫'.repeat(6), 'a \\"b\\" & [label=c] -> d']
    const link = `<urn:${'illustrates-little-'.repeat(3)}>`
    const objects = texts.map(text => `"${text}"`).join()
    await run(page, `CONSTRUCT { <urn:wide:WWWWWWWW> ${link} ${objects} } {}`, '3 statements')
    assert.ok((await pictureTexts(page)).includes('a "b" & [label=c] -> d'))
    const faults = await page.evaluate(`[...document.querySelectorAll('svg text')].flatMap(text => {
      const pinned = text.getBBox().width
      text.removeAttribute('textLength')
      const { x, width } = text.getBBox()
      const boxes = [...document.querySelectorAll('.node > :is(path, polygon)')]
      const fits = boxes.every(shape => {
        const box = shape.getBBox()
        if (shape.parentNode === text.parentNode) return box.x < x && x + width < box.x + box.width
        return text.closest('.node') || x + width < box.x || box.x + box.width < x
      })
      return fits && Math.abs(pinned / width - 1) < 0.05 ? [] : text.textContent
    })`)
    assert.deepEqual(faults, [])
  })

  test('tell blank nodes apart by short labels', async () => {
    const page = await visit(app.workbenchUrl)
    await run(
      page,
      'SELECT ?a ?b (?a AS ?c) { BIND(BNODE() AS ?a) BIND(BNODE() AS ?b) }',
      '1 result',
    )
    assert.deepEqual(await tableCells(page), ['_:b1', '_:b2', '_:b1'])
  })

  test('come with the endpoint’s warnings, as text, until the next run', async () => {
    const page = await visit(app.workbenchUrl)
    await run(page, 'SELECT (REGEX("a", "(<b>é, 5%") AS ?v) {}', '1 result')
    await page.getByRole('alert').getByText('the pattern "(<b>é, 5%" is not valid').waitFor()
    await run(page, AGES, '3 results')
    assert.equal(await page.locator('.warning').count(), 0)
  })

  test('are reached from the editor with Tab', async () => {
    const page = await visit(app.workbenchUrl)
    await run(page, AGES, '3 results')
    await page.keyboard.press('Tab')
    await page.keyboard.press('ArrowRight')
    await page.getByRole('columnheader', { name: 'Expected' }).waitFor()
  })

  test('keep few of 100,000 rows in the page, as they scroll and sort', async () => {
    await app.store.load(generateQuads(100_000))
    const page = await visit(app.workbenchUrl)
    await run(
      page,
      'SELECT ?s ?o { ?s ?p ?o FILTER(STRSTARTS(STR(?o), "value")) }',
      '100,000 results',
    )
    await sort(page, 'o', 'ascending')
    assert.equal((await tableCells(page))[1], 'value 0')
    await page.getByRole('group', { name: 'Rows' }).press('End')
    await button(page, 'Open row 100000').waitFor()
    const cells = await tableCells(page)
    assert.equal(cells.at(-1), 'value 99999')
    assert.ok(cells.length < 200, `${cells.length} cells`)
  })

  test('lead from a row to the resource in it', async () => {
    const page = await visit(app.workbenchUrl)
    await run(page, 'SELECT ?who { ?who ?p 79 }', '1 result')
    await button(page, 'Open row 1').press('Enter')
    await page.getByRole('dialog').getByText('http://example.org/charles').waitFor()
    await button(page, 'Describe who').click()
    assert.ok((await pictureTexts(page)).includes('Charles Babbage'))
  })

  test('show a graph as a picture, which zooms and downloads', async () => {
    const page = await visit(app.workbenchUrl)
    await run(page, KNOWS, '1 statement')
    assert.deepEqual(await pictureTexts(page), ['ex:ada', 'ex:charles', 'foaf:knows'])
    const width = async () => (await page.getByRole('img').boundingBox()).width
    const before = await width()
    await button(page, 'Zoom out').click()
    assert.ok((await width()) < before)
    const { name, text } = await downloaded(page, () => button(page, 'Download SVG').click())
    assert.equal(name, 'graph.svg')
    assert.match(text, /^<svg[^>]* xmlns="http:\/\/www.w3.org\/2000\/svg"[^]*ex:charles/)
  })

  test('say when a picture shows only a part', async () => {
    await app.store.load(generateQuads(400))
    const page = await visit(app.workbenchUrl)
    await run(page, 'CONSTRUCT WHERE { ?s ?p ?o } LIMIT 350', '350 statements')
    await tab(page, 'Picture').click()
    await page.getByText('Only the first 300 of 350 statements are drawn.').waitFor()
  })

  test('show the plan, or say that the endpoint has none', async () => {
    const page = await visit(app.workbenchUrl, { origins: [app.otherUrl], expectedStatus: 400 })
    await run(page, AGES, '3 results')
    await tab(page, 'Plan').click()
    assert.equal(
      await page.locator('.plan tbody tr').first().locator('td').last().textContent(),
      '3',
    )
    await run(page, `#QUERY <${app.otherUrl}/sparql>\n${AGES}`, '0 results')
    await page.getByText(/"explain"/).waitFor()
  })

  test('download in any format', async () => {
    const page = await visit(app.workbenchUrl)
    await run(page, `${AGES} ORDER BY ?age`, '3 results')
    const csv = { name: 'results.csv', text: 'age\r\n9\r\n36\r\n79\r\n' }
    assert.deepEqual(await download(page, 'CSV'), csv)
    await run(page, KNOWS, '1 statement')
    const { text } = await download(page, 'RDF/XML')
    const expected = trig(':ada <http://xmlns.com/foaf/0.1/knows> :charles .')
    assertIsomorphic(readIndependently(text, 'application/rdf+xml'), expected)
    await button(page, 'Download').click()
    const formats = await page.locator('.choices:visible button').allTextContents()
    await page.keyboard.press('Escape')
    for (const format of formats) assert.match((await download(page, format)).text, /charles/)
  })

  test('keep markup and javascript: IRIs as text in every view', async () => {
    const page = await visit(app.workbenchUrl)
    const pattern = `<http://example.org/mallory> ?p ?o`
    await run(
      page,
      `CONSTRUCT { ${pattern} } { ${pattern} FILTER(?o != "${MARKUP}!") }`,
      '3 statements',
    )
    const drawn = (await pictureTexts(page)).join(' ')
    assert.ok(drawn.includes(MARKUP) && drawn.includes(SCRIPT_IRI))
    await tab(page, 'Plan').click()
    await page.locator('.plan').waitFor()
    await tab(page, 'Table').click()
    const cells = await tableCells(page)
    assert.ok(cells.includes(MARKUP) && cells.includes(SCRIPT_IRI))
    await page.getByRole('row', { name: SCRIPT_IRI }).getByRole('button').click()
    await page.getByRole('dialog').getByText(SCRIPT_IRI).waitFor()
    assert.equal(await injected(page), 0)
  })

  for (const { name, ...screen } of SCREENS) {
    test(`are usable in every view on ${name}`, async () => {
      const page = await visit(app.workbenchUrl, screen)
      await button(page, 'Help').click()
      await assertUsable(page)
      await page.keyboard.press('Escape')
      await run(page, 'DESCRIBE <http://example.org/ada>', '11 statements')
      await pictureTexts(page)
      await assertUsable(page)
      await tab(page, 'Plan').click()
      await page.locator('.plan').waitFor()
      await assertUsable(page)
      await tab(page, 'Table').click()
      await assertUsable(page)
      await button(page, 'Download').click()
      await assertUsable(page)
    })
  }
})
