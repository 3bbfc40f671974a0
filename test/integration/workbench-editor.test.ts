import assert from 'node:assert/strict'
import { until } from '../support/servers.js'
import {
  button,
  editorText,
  injected,
  MARKUP,
  paste,
  run,
  startApp,
  statusIs,
  tab,
  tableCells,
} from './browser-app.js'
import { assertUsable, useBrowser } from './browser.js'

const EDITOR = 'SPARQL editor'

describe('the workbench’s SPARQL editor', () => {
  const { test, visit } = useBrowser()
  let app
  beforeEach(async () => (app = await startApp()))
  afterEach(() => app.close())

  const updates = () => app.reports.filter(({ type }) => type === 'update')

  async function complete(page, typed, option) {
    await page.keyboard.type(typed)
    await page.getByRole('option', { name: option, selected: true }).waitFor()
    // The list ignores keys for a moment after it changes, so that nobody accepts it by accident.
    await page.waitForTimeout(150)
    await page.keyboard.press('Enter')
  }

  test('opens with a query that one key runs, and examples that all find something', async () => {
    const page = await visit(app.workbenchUrl)
    await page.locator('.token-keyword', { hasText: 'SELECT' }).first().waitFor()
    await page.keyboard.press('Control+Enter')
    await statusIs(page, '8 results')
    assert.ok((await tableCells(page)).includes('knows'))
    await page.getByText(/^\d+(\.\d)? m?s$/).waitFor()
    const statuses = [
      '1 result',
      '22 statements',
      '4 results',
      '22 results',
      '12 results',
      '1 result',
    ]
    for (const [at, status] of statuses.entries()) {
      await button(page, 'Examples').press('Enter')
      for (let step = 0; step <= at; step++) await page.keyboard.press('ArrowDown')
      await page.keyboard.press('Enter')
      await statusIs(page, status)
    }
  })

  test('names the endpoints that a run would reach, wherever the cursor is', async () => {
    const page = await visit(app.workbenchUrl)
    const other = `${app.otherUrl}/sparql`
    const named = text => page.getByText(text, { exact: true }).waitFor()
    await paste(page, EDITOR, `CLEAR GRAPH <urn:g>\n#UPDATE <${other}>\n`)
    await named('Endpoint: /sparql')
    await paste(page, EDITOR, `# first\n#UPDATE <${other}>\nCLEAR GRAPH <urn:g>`)
    await page.keyboard.press('Control+Home')
    await named(`Queries: /sparql · Updates: ${other}`)
    const parts = `#name= a\nCLEAR ALL\n#---\n#name= b\n#UPDATE <${other}>\nCLEAR ALL\n#---\n`
    await paste(page, EDITOR, `${parts}#UPDATE </sparql>\n#INCLUDE <a>\n#INCLUDE <b>\n`)
    await named(`Queries: /sparql · Updates: /sparql, ${other}`)
  })

  test('marks an error in place, while typing and on a run', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(page, EDITOR, 'ASK {}\n#---\nSELECT * {\n  ?s ?p ?o\n} LIMIT many')
    assert.equal(await page.locator('.cm-lintRange-error').textContent(), 'many')
    await button(page, 'Run').click()
    await statusIs(page, 'Not sent')
    await assertUsable(page)
    await button(page, 'Go to line 5').click()
    await page.keyboard.press('Shift+End')
    await page.keyboard.type('2')
    await page.keyboard.press('Meta+Enter')
    await statusIs(page, '2 results')
  })

  test('sends what it thinks is wrong, if told to', async () => {
    const page = await visit(app.workbenchUrl, { expectedStatus: 400 })
    await run(page, 'DEFINE sql:log-enable 0 ASK {}', 'Not sent')
    await button(page, 'Send it anyway').click()
    await statusIs(page, 'Failed')
  })

  test('shows an endpoint’s refusal, and offers to declare a known prefix', async () => {
    const page = await visit(app.workbenchUrl, { expectedStatus: 400 })
    await paste(page, EDITOR, 'SELECT * {\n?s foaf:age ?o }')
    await page.locator('.cm-lintRange-warning').hover()
    await page.getByRole('button', { name: 'Declare it' }).click()
    await button(page, 'Run').click()
    await statusIs(page, '3 results')
    await run(page, 'SELECT * {\n?s foaf:age ?o }', 'Failed')
    await button(page, 'Go to line 2').waitFor()
    await button(page, 'Declare the prefixes').click()
    await button(page, 'Run').click()
    await statusIs(page, '3 results')
  })

  test('cancels a query, which then stops on the server', async () => {
    const page = await visit(app.workbenchUrl)
    const patterns = [...'abcdefgh'].map(name => `?s${name} ?p${name} ?${name} .`).join(' ')
    const slow = `SELECT (COUNT(*) AS ?n) { ${patterns} FILTER(RAND() < 0.5 || ?a = ?h) }`
    const ways = [() => page.keyboard.press('Escape'), () => button(page, 'Cancel').click()]
    for (const [at, cancel] of ways.entries()) {
      const sent = page.waitForRequest(request =>
        request.postData()?.startsWith('query=SELECT+%28'),
      )
      await run(page, slow, 'Running…')
      await sent
      await page.getByText(/^1\.\d s$/).waitFor()
      await cancel()
      await statusIs(page, 'Cancelled.')
      await until(() => app.reports.filter(({ outcome }) => outcome === 'aborted').length > at)
    }
  })

  test('completes keywords, variables, and the store’s terms with their prefixes', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(page, EDITOR, '# people\n')
    await complete(page, 'sele', 'SELECT')
    await complete(page, ' * { ?person a foaf:P', 'foaf:Person')
    await complete(page, ' . ?pe', '?person')
    await page.keyboard.type(' addr')
    await page.getByRole('option', { name: 'ex:address' }).waitFor()
    await assertUsable(page)
    await complete(page, 'e', 'ex:address')
    await page.keyboard.type(' []')
    assert.deepEqual((await editorText(page, EDITOR)).split('\n'), [
      '# people',
      'PREFIX foaf: <http://xmlns.com/foaf/0.1/>',
      'PREFIX ex: <http://example.org/>',
      'SELECT * { ?person a foaf:Person . ?person ex:address []}',
    ])
    await page.keyboard.press('Control+Enter')
    await statusIs(page, '1 result')
  })

  test('completes LATERAL, and functions with their prefixes', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(page, EDITOR, '# roots\n')
    await complete(page, 'SELECT * { BIND(4 AS ?n) later', 'LATERAL')
    await complete(page, ' { BIND(math:sq', 'math:sqrt')
    await page.keyboard.type('(?n) AS ?root)')
    await page.keyboard.press('Control+Enter')
    await statusIs(page, '1 result')
    assert.match(await editorText(page, EDITOR), /PREFIX math: .*\n.*LATERAL \{ BIND\(math:sqrt/)
  })

  test('completes bundled prefixes, and lets local declarations win', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(page, EDITOR, 'PREFIX foaf: <http://example.org/>\n')
    await complete(page, 'PREFIX sko', 'skos:')
    await page.keyboard.press('Enter')
    await complete(page, 'ASK { ?s foaf:ci', 'foaf:city')
    assert.deepEqual((await editorText(page, EDITOR)).split('\n').slice(1), [
      'PREFIX skos: <http://www.w3.org/2004/02/skos/core#>',
      'ASK { ?s foaf:city}',
    ])
  })

  test('completes common prefixes, but not in place of a keyword', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(page, EDITOR, '# common\n')
    await complete(page, 'prefi', 'PREFIX')
    await complete(page, ' dbo', 'dbo:')
    await complete(page, '\nASK { ?s qud', 'qudt:')
    assert.deepEqual((await editorText(page, EDITOR)).split('\n').slice(1), [
      'PREFIX dbo: <http://dbpedia.org/ontology/>',
      'PREFIX qudt: <http://qudt.org/schema/qudt/>',
      'ASK { ?s qudt:}',
    ])
  })

  test('shares its completion and term notes with the Turtle editor', async () => {
    const page = await visit(app.workbenchUrl)
    await tab(page, 'Data').click()
    await paste(page, 'Data editor', '@prefix my: <urn:my:> .\n#---\n')
    await complete(page, '@prefix sos', 'sosa:')
    await complete(page, '\nmy:jupiter a foaf:Pe', 'foaf:Person')
    await complete(page, ' .\nmy:jup', 'my:jupiter')
    await complete(page, ' foaf:kno', 'foaf:knows')
    await page.keyboard.press('F1')
    await page.getByText('Someone whom this person has met.').waitFor()
    await page.keyboard.type(' 1 .')
    await statusIs(page, '2 statements in Turtle')
    assert.deepEqual((await editorText(page, 'Data editor')).split('\n').slice(2), [
      '@prefix sosa: <http://www.w3.org/ns/sosa/> .',
      '@prefix foaf: <http://xmlns.com/foaf/0.1/> .',
      'my:jupiter a foaf:Person .',
      'my:jupiter foaf:knows 1 .',
    ])
  })

  test('shows a term’s label and comment on hover and on F1, as text', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(
      page,
      EDITOR,
      'DESCRIBE <http://xmlns.com/foaf/0.1/knows>\n<http://example.org/mallory>',
    )
    await page.keyboard.press('ArrowLeft')
    await page.keyboard.press('F1')
    await page.locator('.term-notes p', { hasText: MARKUP }).waitFor()
    assert.equal(await injected(page), 0)
    await page.keyboard.press('ArrowRight')
    await page.locator('.token-iri').first().hover()
    await page.getByText('Someone whom this person has met.').waitFor()
  })

  test('keeps its text across a reload', async () => {
    const page = await visit(`${app.workbenchUrl}/`)
    await paste(page, EDITOR, 'ASK { } # mine')
    await page.reload()
    await page.getByText('# mine').waitFor()
    assert.equal(await editorText(page, EDITOR), 'ASK { } # mine')
  })

  test('shares a query by a link, which leaves the reader’s own text alone', async () => {
    const page = await visit(app.workbenchUrl)
    await paste(page, EDITOR, '# private\n#---\nSELECT ("a&b" AS ?x) {}')
    await button(page, 'Share').click()
    const link = await page.getByRole('textbox', { name: 'Link' }).inputValue()
    assert.doesNotMatch(link, /private/)

    const reader = await visit(app.workbenchUrl)
    await paste(reader, EDITOR, '# the reader’s')
    await reader.goto(link)
    await statusIs(reader, '1 result')
    assert.deepEqual(await tableCells(reader), ['a&b'])
    await paste(reader, EDITOR, '# edited')
    await button(reader, 'Back to my scratchpad').click()
    await reader.getByText('# the reader’s').waitFor()
  })

  test('never runs an update from a link by itself', async () => {
    const disguised = [
      'DROP ALL',
      'ASK {}\n#INCLUDE <x>\n#---\n#name= x\nDROP ALL',
      'ASK {} ; DROP ALL',
    ]
    for (const query of disguised) {
      const page = await visit(`${app.workbenchUrl}#${new URLSearchParams({ query })}`)
      await page.getByText('This came from a link').waitFor()
      await page.waitForLoadState('networkidle')
      assert.deepEqual(app.reports, [])
    }
  })

  describe('as a scratchpad', () => {
    test('runs the section under the cursor, or the selection', async () => {
      const page = await visit(app.workbenchUrl)
      await run(
        page,
        'SELECT (1 AS ?x) {}\n#---\nASK {\nSELECT * { ?s ?p ?o } LIMIT 2\n}',
        'The answer is true',
      )
      await page.keyboard.press('Control+Home')
      await page.keyboard.press('Control+Enter')
      await statusIs(page, '1 result')
      for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown', 'Shift+End', 'Control+Enter']) {
        await page.keyboard.press(key)
      }
      await statusIs(page, '2 results')
    })

    test('runs included sections in their place', async () => {
      const page = await visit(app.workbenchUrl)
      const lines = [
        ...['#name= prefixes', 'PREFIX n: <urn:new:>', '#---'],
        ...['#name= fill', '#INCLUDE <prefixes>', 'INSERT DATA { n:s n:p "new" }', '#---'],
        ...['#INCLUDE <fill>', 'SELECT * { ?s n:p ?o }'],
      ]
      await run(page, lines.join('\n'), '1 update done. 1 result')
      assert.deepEqual(await tableCells(page), ['n:s', 'new'])
    })

    test('sends nothing when a later step is wrong, or the includes form a cycle', async () => {
      const page = await visit(app.workbenchUrl)
      await run(page, '#name= a\nDROP ALL\n#---\n#INCLUDE <a>\nSELECT {', 'Not sent')
      await run(page, '#name= a\n#INCLUDE <b>\n#---\n#name= b\nDROP ALL\n#INCLUDE <a>', 'Not sent')
      await page.getByRole('alert').getByText('b → a → b').waitFor()
      assert.deepEqual(updates(), [])
    })

    test('reaches a listed endpoint, by the nearest directive above', async () => {
      const page = await visit(app.workbenchUrl, { origins: [app.otherUrl] })
      const above = `#QUERY </sparql>\n#---\n#QUERY <${app.otherUrl}/sparql>\n#UPDATE </sparql>\n#---\n`
      await run(page, `${above}SELECT ?o { ?s ?p ?o }`, '1 result')
      assert.deepEqual(await tableCells(page), ['away'])
      await run(page, `${above}CLEAR DEFAULT`, '1 update done.')
      assert.equal(updates().length, 1)
    })

    test('reaches no other', async () => {
      const page = await visit(app.workbenchUrl)
      const asked = []
      page.on('request', request => asked.push(request.url()))
      await run(page, `#QUERY <${app.otherUrl}/unlisted>\nASK {}`, 'Not sent')
      await page.getByRole('alert').getByText('may not reach').waitFor()
      assert.deepEqual(
        asked.filter(url => url.includes('unlisted')),
        [],
      )
    })
  })
})
