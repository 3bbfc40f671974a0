import express from 'express'
import { literal, namedNode, quad, rdf } from '../../dist/index.js'
import { announce } from './child-server.js'

const EX = 'http://example.org/'

function* generate(count) {
  const predicates = Array.from({ length: 5 }, (_predicate, at) => namedNode(`${EX}p${at}`))
  for (let at = 0; at < count; at++) {
    const object = at % 2 === 0 ? literal(`value ${at}`) : namedNode(`${EX}value/${at}`)
    const graph = namedNode(`${EX}graph/${Math.floor(at / 100_000)}`)
    yield quad(namedNode(`${EX}s/${Math.floor(at / 5)}`), predicates[at % 5], object, graph)
  }
}

const app = express().use(rdf())
app.get('/', (req, res) => res.rdf(generate(Number(process.argv[2]))))
const server = app.listen(0, '127.0.0.1', () => announce(server.address().port))
