import { assertRows } from '../../../support/sparql.js'

function assertResults(expression: string, results: Record<string, string>) {
  const data = Object.keys(results).map((object, at) => `:s :p${at} ${object} .`)
  const query = `SELECT (${expression} AS ?result) { :s ?p ?v } ORDER BY ?p`
  return assertRows(data.join(' '), query, Object.values(results))
}

describe('a stored term as an argument', () => {
  it('keeps its exact value and its type in arithmetic', () =>
    assertResults('?v * 3', {
      '"007"^^xsd:short': '21',
      '-0.07': '-0.21',
      '0.123456789012345': '0.370370367037035',
      '1.0000000000000000001': '3.0000000000000000003',
      '9007199254740993': '27021597764222979',
      '0.5e0': '1.5E0',
      '"0.5"^^xsd:float': '"1.5E0"^^float',
      '"x"^^xsd:integer': '-',
      '"PT1H"^^xsd:dayTimeDuration': '"PT3H"^^dayTimeDuration',
    }))

  it('shows the fields of a date in its own time zone', async () => {
    await assertResults('YEAR(?v) * 100 + DAY(?v)', {
      '"2019-12-31T23:30:00.5-05:00"^^xsd:dateTime': '201931',
      '"2020-01-01T00:30:00+14:00"^^xsd:dateTime': '202001',
      '"2020-01-01+02:00"^^xsd:date': '202001',
      '"-0044-03-15"^^xsd:date': '-4385',
      '2020': '-',
    })
    await assertResults('HOURS(?v)', {
      '"2020-01-01T07:00:00"^^xsd:dateTime': '7',
      '"07:00:00-01:00"^^xsd:time': '7',
      '"2020-01-01"^^xsd:date': '-',
    })
  })

  it('gives STR its text as it was written', () =>
    assertResults('STR(?v)', {
      '"007"^^xsd:short': '"007"',
      '"a"@en': '"a"',
      ':a': '"http://example.org/a"',
      '[]': '-',
    }))
})
