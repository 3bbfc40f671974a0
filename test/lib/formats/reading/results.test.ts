import assert from 'node:assert/strict'
import { parseResults, serialize } from '../../../../lib/formats/index.js'
import { RESULT_DOCUMENTS } from '../../../support/documents.js'
import { failsAt, readTable } from '../../../support/reading.js'
import { rejectsWith } from '../../../support/terms.js'

const sparqlJson = (vars, bindings) => JSON.stringify({ head: { vars }, results: { bindings } })

describe('reading SPARQL results', () => {
  for (const format of ['sparql-json', 'sparql-xml', 'tsv']) {
    it(`reads every kind of term from ${format}`, async () => {
      const table = await readTable(RESULT_DOCUMENTS[format], format)
      assert.equal(table, `?a\t?b\n<urn:a>\t"€𝄞"@ar--rtl\n\t<<( _:n <urn:p> 1 )>>\n`)
    })
  }

  it('reads CSV, in which only some text can be told for an IRI', async () => {
    assert.equal(
      await readTable(RESULT_DOCUMENTS.csv, 'csv'),
      '?a\t?b\n<urn:a>\t"€,\\"𝄞\\"\\r\\nx"\n\t_:n\n',
    )
    assert.equal(
      await readTable('a;b\nhttp://x/;note:1,5', 'csv'),
      '?a\t?b\n<http://x/>\t"note:1,5"\n',
    )
  })

  it('passes over the blank lines and trailing separators that spreadsheets leave', async () => {
    assert.equal(await readTable('a,b,\r\n  \r\nx,,\r\n', 'csv'), '?a\t?b\n"x"\t\n')
    await failsAt(readTable('a,b,\nx,y,z', 'csv'), 2, 1, /3 fields/)
  })

  for (const format of Object.keys(RESULT_DOCUMENTS)) {
    it(`reads booleans, no solutions, unbound rows and __proto__ from ${format}`, async () => {
      for (const answer of [true, false]) {
        assert.equal(await parseResults(await serialize(answer, format), { format }), answer)
      }
      for (const table of ['?a\t?b\n', '?a\n\n\n', '\n\n', '?__proto__\n"x"\n']) {
        const text = await serialize(await parseResults(table, { format: 'tsv' }), format)
        assert.equal(await readTable(text, format), table)
      }
    })
  }

  it('reads JSON whose head comes last, and the typed-literal of old servers', async () => {
    const bindings = [{ a: { type: 'typed-literal', value: 'x', datatype: 'urn:t' } }]
    assert.equal(
      await readTable(JSON.stringify({ results: { bindings }, head: { vars: ['a'] } })),
      '?a\n"x"^^<urn:t>\n',
    )
  })

  it('streams solutions, and stops the source when left', async () => {
    const starts = {
      'sparql-json': [
        '{"head":{"vars":["a"]},"results":{"bindings":[',
        '{"a":{"type":"literal","value":"x"}},',
      ],
      'sparql-xml': [
        '<sparql><head><variable name="a"/></head><results>',
        '<result><binding name="a"><literal>x</literal></binding></result>',
      ],
      tsv: ['?a\n', '"x"\n'],
      csv: ['a\n', 'x\n'],
    }
    for (const [format, [head, row]] of Object.entries(starts)) {
      let stopped = false
      const endless = function* () {
        try {
          yield head + row
          for (;;) yield row
        } finally {
          stopped = true
        }
      }
      for await (const { a } of await parseResults(endless(), { format })) {
        assert.equal(a.value, 'x')
        break
      }
      assert.ok(stopped, format)
    }
  })

  it('refuses results that are cut short or malformed', async () => {
    for (const format of ['sparql-json', 'sparql-xml']) {
      await rejectsWith(readTable(RESULT_DOCUMENTS[format].slice(0, -3), format), 'SYNTAX_ERROR')
    }
    await rejectsWith(
      readTable(sparqlJson(['a'], [{ b: { type: 'uri', value: 'urn:b' } }])),
      'SYNTAX_ERROR',
      /"b"/,
    )
    await rejectsWith(readTable(sparqlJson(['a', 'a'], [])), 'SYNTAX_ERROR', /repeated/)
    await rejectsWith(readTable('{"error": "busy"}'), 'SYNTAX_ERROR', /"boolean"/)
    await failsAt(readTable('a,b\n1,2\n3', 'csv'), 3, 1, /1 fields/)
    await failsAt(readTable('a,b\n1,"2', 'csv'), 2, 3, /not closed/)
    await failsAt(readTable('?a\t?b\n1\tbare', 'tsv'), 2, 3, /bare/)
    await failsAt(readTable('?a\n1, 2', 'tsv'), 2, 1, /not one RDF term/)
  })
})
