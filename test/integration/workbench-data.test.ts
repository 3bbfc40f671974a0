import assert from 'node:assert/strict'
import { assertIsomorphic, readIndependently, trig } from '../support/terms.js'
import {
  button,
  editorText,
  injected,
  MARKUP,
  paste,
  pictureTexts,
  SCRIPT_IRI,
  startApp,
  statusIs,
  tab,
} from './browser-app.js'
import { assertUsable, downloaded, SCREENS, useBrowser } from './browser.js'

const EDITOR = 'Data editor'
const PREFIX = '@prefix : <http://example.org/> .\n'

describe('the workbench’s data editor', () => {
  const { test, visit } = useBrowser()
  let app
  before(async () => (app = await startApp()))
  after(() => app.close())

  async function openEditor(options = {}) {
    const page = await visit(app.workbenchUrl, options)
    await tab(page, 'Query').press('ArrowRight')
    await statusIs(page, '10 statements in Turtle')
    return page
  }

  test('opens with an example, drawn, and keeps new text across a reload', async () => {
    const page = await openEditor()
    assert.ok((await pictureTexts(page)).includes('ex:jupiter'))
    const { text } = await downloaded(page, () => button(page, 'Download SVG').click())
    assert.match(text, /^<svg[^]*Júpiter/)
    await paste(page, EDITOR, `${PREFIX}:s :p 1 .`)
    await page.reload()
    await tab(page, 'Data').click()
    await statusIs(page, '1 statement in Turtle')
  })

  test('detects other formats', async () => {
    const page = await openEditor()
    const documents = {
      'JSON-LD': '{ "@id": "urn:x:s", "urn:x:p": "o" }',
      'RDF/XML': `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Bag/></rdf:RDF>`,
      TriG: `${PREFIX}:g { :s :p 1 }`,
    }
    for (const [format, text] of Object.entries(documents)) {
      await paste(page, EDITOR, text)
      await statusIs(page, `1 statement in ${format}`)
    }
    await page.getByRole('combobox', { name: 'Format' }).selectOption('Turtle')
    await statusIs(page, 'Not valid Turtle')
  })

  test('shows an error by its line, and leads there', async () => {
    const page = await openEditor()
    await paste(page, EDITOR, `${PREFIX}:s :p 1 .\n:s :p wrong:o .\n:s :p 2 .`)
    await button(page, 'Line 3').press('Enter')
    assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'wrong:o')
    for (const key of Array('wrong'.length).fill('Delete')) await page.keyboard.press(key)
    await statusIs(page, '3 statements in Turtle')
    assert.equal(await page.locator('.cm-lintRange-error').count(), 0)
  })

  test('converts, and says when graphs are merged', async () => {
    const page = await openEditor()
    await paste(page, EDITOR, `${PREFIX}:g { :s :p 007, "a\\rb" }`)
    await statusIs(page, '2 statements in TriG')
    await tab(page, 'Convert').click()
    await page.getByRole('combobox', { name: 'Convert to' }).selectOption('RDF/XML')
    await statusIs(page, 'RDF/XML has no named graphs, so they are merged.')
    const { name, text } = await downloaded(page, () => button(page, 'Download').click())
    assert.equal(name, 'data.rdf')
    assertIsomorphic(readIndependently(text, 'application/rdf+xml'), trig(':s :p 007, "a\\rb" .'))
  })

  test('removes unused prefixes, which can be undone', async () => {
    const page = await openEditor()
    const kept = `${PREFIX}:s :p "no:use" . # a comment`
    await paste(page, EDITOR, `@prefix no: <urn:no:> .\n${kept}`)
    await button(page, 'Remove unused prefixes').press('Enter')
    assert.equal(await editorText(page, EDITOR), kept)
    await page.getByRole('textbox', { name: EDITOR }).press('Control+z')
    assert.equal(await editorText(page, EDITOR), `@prefix no: <urn:no:> .\n${kept}`)
  })

  test('keeps markup and javascript: IRIs as text', async () => {
    const page = await openEditor()
    await paste(page, EDITOR, `<${SCRIPT_IRI}> <${SCRIPT_IRI}&x;> "${MARKUP}" .`)
    await page.getByRole('img', { name: 'A graph of 1 statement', exact: true }).waitFor()
    assert.equal((await pictureTexts(page)).join(' '), `${SCRIPT_IRI} ${MARKUP} ${SCRIPT_IRI}&x;`)
    await tab(page, 'Convert').click()
    await page.getByRole('combobox', { name: 'Convert to' }).selectOption('HTML')
    await page.getByRole('textbox', { name: 'Converted data' }).getByText('doctype').waitFor()
    assert.equal(await injected(page), 0)
  })

  for (const { name, ...screen } of SCREENS) {
    test(`is usable on ${name}`, async () => {
      const page = await openEditor(screen)
      await pictureTexts(page)
      await assertUsable(page)
      await tab(page, 'Convert').click()
      await page.getByRole('textbox', { name: 'Converted data' }).getByText('/jupiter').waitFor()
      await assertUsable(page)
      await paste(page, EDITOR, '<a:s> <a:p> .')
      await button(page, 'Line 1').waitFor()
      await assertUsable(page)
    })
  }
})
