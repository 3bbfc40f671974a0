import assert from 'node:assert/strict'
import { QueryEngine } from '@comunica/query-sparql-rdfjs-lite'
import express from 'express'
import request from 'supertest'
import { literal, MemoryStore, quad, Solutions, sparql } from '../../middleware/index.js'
import { ex, readIndependently } from '../support/terms.js'

const ROWS = 2100
const EMPTY = 'SELECT ?s ?n { ?s :nothing ?n }'
const NEVER_BOUND = 'SELECT ?n ?note { ?s :n ?n OPTIONAL { ?s :nothing ?note } }'
const BOUND_LAST = 'SELECT ?n ?note { ?s :n ?n OPTIONAL { ?s :note ?note } } ORDER BY ?n'

describe("Comunica's results in res.rdf", () => {
  const engine = new QueryEngine()
  const store = new MemoryStore([
    ...Array.from({ length: ROWS }, (_, at) => quad(ex(`s${at}`), ex.n, literal(at))),
    quad(ex(`s${ROWS - 1}`), ex.note, literal('last', 'en')),
  ])
  const run = (method, query) =>
    engine[method](`PREFIX : <http://example.org/> ${query}`, { sources: [store] })

  const send = (value, accept = 'application/sparql-results+json') =>
    request(express().use(sparql({ onError() {} }), (_req, res) => res.rdf(value)))
      .get('/')
      .accept(accept)

  async function resultsOf(value) {
    const { body } = await send(value).expect(200)
    return { variables: body.head.vars, rows: body.results.bindings }
  }

  function assertBoundLast({ variables, rows }) {
    assert.deepEqual([variables, rows.length], [['n', 'note'], ROWS])
    assert.deepEqual(Object.keys(rows.at(-2)), ['n'])
    assert.deepEqual(rows.at(-1).note, { type: 'literal', value: 'last', 'xml:lang': 'en' })
  }

  describe('as a bindings stream, which does not tell its variables', () => {
    it('are written as CSV', () =>
      send(run('queryBindings', 'SELECT ?note { ?s :note ?note }'), 'text/csv').expect(
        200,
        'note\r\nlast\r\n',
      ))

    it('may be empty', async () => {
      assert.deepEqual(await resultsOf(run('queryBindings', EMPTY)), { variables: [], rows: [] })
    })

    it('are written as XML when empty', () =>
      send(run('queryBindings', EMPTY), 'application/sparql-results+xml').expect(200, /<results/))

    it('leave out a variable that no row binds', async () => {
      const { variables, rows } = await resultsOf(run('queryBindings', NEVER_BOUND))
      assert.deepEqual([variables, rows.length], [['n'], ROWS])
    })

    it('keep a variable that thousands of rows leave unbound', async () => {
      assertBoundLast(await resultsOf(run('queryBindings', BOUND_LAST)))
    })

    it('take their variables from Solutions', async () => {
      const solutions = new Solutions(await run('queryBindings', BOUND_LAST), ['n', 'note'])
      assertBoundLast(await resultsOf(solutions))
    })

    it('give a 500 when the stream fails', async () => {
      const bindings = await run('queryBindings', NEVER_BOUND)
      await send(() => {
        setImmediate(() => bindings.destroy(new Error('broken')))
        return bindings
      }).expect(500)
    })
  })

  describe('as a query object, which does', () => {
    it('name the variables of an empty result', async () => {
      assert.deepEqual(await resultsOf(run('query', EMPTY)), { variables: ['s', 'n'], rows: [] })
    })

    it('name a variable that no row binds', async () => {
      const { variables, rows } = await resultsOf(run('query', NEVER_BOUND))
      assert.deepEqual([variables, rows.length], [['n', 'note'], ROWS])
    })

    it('keep a variable that thousands of rows leave unbound', async () => {
      assertBoundLast(await resultsOf(run('query', BOUND_LAST)))
    })

    it('may be a boolean or quads', async () => {
      const { body } = await send(run('query', 'ASK { ?s :note ?note }')).expect(200)
      assert.equal(body.boolean, true)
      const { text } = await send(run('query', 'CONSTRUCT WHERE { ?s :n ?n }'), 'text/turtle')
      assert.equal(readIndependently(text, 'text/turtle').length, ROWS)
    })
  })
})
