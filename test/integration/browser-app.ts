import express from 'express'
import { linkedData, MemoryStore, sparqlEndpoint } from '../../middleware/index.js'
import { workbench } from '../../middleware/workbench.js'
import { listen } from '../support/servers.js'
import { trig } from '../support/terms.js'

export const MARKUP = '<img src=x onerror=alert(1)><script>alert(2)</script>'
export const SCRIPT_IRI = 'javascript:alert(3)'

export const DATA = `
  @prefix foaf: <http://xmlns.com/foaf/0.1/> .
  :ada a foaf:Person ; foaf:name "Ada Lovelace"@en ; foaf:age 36 ; foaf:knows :charles ;
    :address [ :city "London" ] ; :notes ("A" "G") .
  :charles a foaf:Person ; foaf:name "Charles Babbage" ; foaf:age 79 .
  :mary a foaf:Person ; foaf:name "Mary Somerville" ; foaf:age 9 .
  :mallory rdfs:label "${MARKUP}" ; rdfs:comment "${MARKUP}" ; :link <${SCRIPT_IRI}> .
  :terms { foaf:knows rdfs:label "knows" ; rdfs:comment "Someone whom this person has met." . }
`

/** A writable endpoint with the workbench mounted apart from it, and a second, listed endpoint. */
export async function startApp() {
  const store = new MemoryStore(trig(DATA))
  const reports = []
  const other = await listen(
    express().use(
      '/sparql',
      sparqlEndpoint({ store: new MemoryStore(trig(':far :p "away" .')), cors: true }),
    ),
  )
  const prefixes = { ex: 'http://example.org/' }
  const onQuery = report => void reports.push(report)
  const app = express()
    .use('/sparql', sparqlEndpoint({ store, writable: true, explain: true, onQuery }))
    .use('/my/tools', workbench({ prefixes, endpoints: [`${other.url}/sparql`] }))
    .use(linkedData({ store, prefixes, baseIRI: prefixes.ex, formatParameter: true }))
  const own = await listen(app)
  return {
    store,
    reports,
    url: own.url,
    otherUrl: other.url,
    workbenchUrl: `${own.url}/my/tools`,
    close: () => Promise.all([own.close(), other.close()]),
  }
}

export const button = (page, name) => page.getByRole('button', { name, exact: true })
export const tab = (page, name) => page.getByRole('tab', { name })

/** Replaces an editor's text as a paste would, which leaves the cursor at its end. */
export async function paste(page, editorName, text) {
  await page.getByRole('textbox', { name: editorName }).focus()
  await page.keyboard.press('Control+a')
  await page.keyboard.insertText(text)
}

export async function editorText(page, editorName) {
  const lines = page.getByRole('textbox', { name: editorName }).locator('.cm-line')
  return (await lines.allTextContents()).join('\n')
}

export async function run(page, text, status) {
  await paste(page, 'SPARQL editor', text)
  await page.keyboard.press('Control+Enter')
  await statusIs(page, status)
}

export function statusIs(page, text) {
  return page.getByRole('status').getByText(text, { exact: true }).waitFor()
}

/** The cells of the rows that are in the page. */
export function tableCells(page) {
  return page.locator('.rows td').allTextContents()
}

export async function pictureTexts(page) {
  const picture = page.getByRole('img', { name: 'A graph of' })
  await picture.waitFor()
  return picture.locator('text').allTextContents()
}

/** Whatever the data's markup would have become, had it been read as markup. */
export function injected(page) {
  return page.evaluate(
    `document.querySelectorAll('body :is(img[src=x], script, [onerror], [*|href^="javascript" i])').length`,
  )
}
