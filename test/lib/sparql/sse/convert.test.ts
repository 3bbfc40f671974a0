import assert from 'node:assert/strict'
import fc from 'fast-check'
import { sparqlToSse, sseToSparql } from '../../../../lib/sparql/index.js'
import { FUZZ, mutationsOf } from '../syntax/fuzz.js'
import { normalized, prefixes, SAMPLES } from '../syntax/samples.js'

const oneLine = (text: string) => text.replace(/\s+/g, ' ')

describe('SSE', () => {
  describe('printing', () => {
    const cases = {
      'SELECT * { ?book ?p ?o }': '(bgp (triple ?book ?p ?o))',
      'PREFIX ex: <http://example.org/> ASK { ex:ann ex:owns [] }':
        '(prefix ((ex: <http://example.org/>)) (ask (bgp (triple ex:ann ex:owns ??0))))',
      'SELECT DISTINCT ?n { ?c <urn:name> ?n } ORDER BY DESC(?n) LIMIT 3':
        '(slice _ 3 (distinct (project (?n) (order ((desc ?n)) (bgp (triple ?c <urn:name> ?n))))))',
      'SELECT ?w (COUNT(?c) AS ?n) { ?w a ?c } GROUP BY ?w HAVING (COUNT(?c) > 1)':
        '(project (?w ?n) (filter (> ??.1 1) (extend ((?n ??.0)) (group (?w) ((??.0 (count ?c)) (??.1 (count ?c))) (bgp (triple ?w a ?c))))))',
      'SELECT * { ?a <urn:p>+/<urn:q>/!^a ?b . ?b a ?c }':
        '(sequence (path ?a (seq (seq (path+ <urn:p>) <urn:q>) (notoneof (reverse <http://www.w3.org/1999/02/22-rdf-syntax-ns#type>))) ?b) (bgp (triple ?b a ?c)))',
      'SELECT * FROM NAMED <urn:g> { VALUES (?a ?b) { (1 UNDEF) } FILTER(?a) FILTER isBlank(?b) }':
        '(dataset ((named <urn:g>)) (filter (exprlist ?a (isBlank ?b)) (table (vars ?a ?b) (row (?a 1)))))',
      'WITH <urn:g> DELETE { ?s a ?t } USING <urn:u> WHERE {} ; COPY SILENT DEFAULT TO <urn:g>':
        '(update (modify (with <urn:g> (using (<urn:u>) (bgp)) (delete ((triple ?s a ?t))))) (copy silent default <urn:g>))',
      'INSERT DATA { GRAPH <urn:g> { <urn:s> a <<( <urn:a> a 1 )>> } }':
        '(update (insertData ((graph <urn:g> ((triple <urn:s> a (qtriple <urn:a> a 1)))))))',
    }
    for (const [sparql, sse] of Object.entries(cases)) {
      it(sparql, async () => assert.equal(oneLine(await sparqlToSse(sparql)), sse))
    }

    it('breaks and indents what does not fit on a line', async () => {
      const sse = await sparqlToSse('SELECT ?s { ?s :first ?a ; :second ?b ; :third ?c }', {
        prefixes,
      })
      const lines = [
        '(project (?s)',
        '  (bgp',
        '    (triple ?s <http://example.org/first> ?a)',
        '    (triple ?s <http://example.org/second> ?b)',
        '    (triple ?s <http://example.org/third> ?c)))',
      ]
      assert.equal(sse, lines.join('\n'))
    })
  })

  describe('to SPARQL and back', () => {
    const longUnion = `ASK { ${Array(500).fill('{ ?s :p ?o }').join(' UNION ')} }`
    for (const sample of [...SAMPLES, longUnion]) {
      it(sample.slice(0, 70), async () => {
        const sse = await sparqlToSse(sample, { prefixes })
        assert.equal(normalized(await sparqlToSse(await sseToSparql(sse))), normalized(sse))
      })
    }
  })

  describe('algebra that no SPARQL text gives', () => {
    const cases = {
      '(group (?s) ((?n (count))) (bgp (triple ?s a ?t))) ; a comment':
        'SELECT * WHERE { SELECT ?s (COUNT(*) AS ?n) WHERE { ?s a ?t . } GROUP BY ?s }',
      '(minus (bgp (triple ??x a ?_0)) (bgp (triple ??x a 1)))':
        'SELECT ?_0 WHERE { ?_1 a ?_0 . MINUS { ?_1 a 1 . } }',
      '(slice 1 _ (slice _ 3 (table (vars ?a) (row (?a undef)))))':
        'SELECT * WHERE { SELECT * WHERE { VALUES (?a) { (UNDEF) } } LIMIT 3 } OFFSET 1',
    }
    for (const [sse, sparql] of Object.entries(cases)) {
      it(sse, async () => assert.equal(oneLine(await sseToSparql(sse)), sparql))
    }
  })

  describe('bad input', () => {
    it('gives the place of an error', async () => {
      const expected = { code: 'SYNTAX_ERROR', message: /"jion"/, line: 2, column: 4 }
      await assert.rejects(sseToSparql('(ask\n  (jion (bgp) (bgp)))'), expected)
    })

    it('limits nesting', async () => {
      const expected = { code: 'TOO_DEEP', message: /maxDepth/ }
      await assert.rejects(sseToSparql('(distinct '.repeat(50_000)), expected)
    })

    it('gives an RdfError, or else SPARQL that parses', async function () {
      this.timeout(0)
      const samples = await Promise.all(SAMPLES.map(text => sparqlToSse(text, { prefixes })))
      const property = fc.asyncProperty(mutationsOf(samples), async sse => {
        const sparql = await sseToSparql(sse).catch(error => {
          assert.equal(error.name, 'RdfError', error.stack)
        })
        if (sparql !== undefined) await sparqlToSse(sparql)
      })
      await fc.assert(property, FUZZ)
    })
  })
})
