import assert from 'node:assert/strict'
import fc from 'fast-check'
import { blankNode, literal, quad } from '../../../../../lib/model/factory.js'
import { compareTerms } from '../../../../../lib/model/term-order.js'
import { xsd } from '../../../../../lib/model/vocab/index.js'
import { MemoryStore } from '../../../../../lib/store/memory/memory-store.js'
import { PROLOGUE } from '../../../../support/sparql.js'
import { ex } from '../../../../support/terms.js'

const settings = {
  numRuns: Math.ceil(Number(process.env.FUZZ_RUNS ?? 500) / 50),
  seed: Number(process.env.FUZZ_SEED ?? 1),
}

const unit = fc.constantFrom('a', 'b', '\0', '\x7f', '\x80', '\uffe0', '𝄞')
const text = fc
  .tuple(fc.constantFrom('', 'aaaaaaa', 'a'.repeat(20)), fc.string({ unit, maxLength: 5 }))
  .map(parts => parts.join(''))
const typed = (datatype, ...parts) =>
  fc.tuple(...parts).map(values => literal(values.join(''), datatype))
const oneOf = fc.constantFrom
const small = fc.integer({ min: -20, max: 20 })

const KINDS = [
  text.map(value => literal(value)),
  fc.tuple(text, oneOf('en', 'de')).map(([value, language]) => literal(value, language)),
  text.map(value => ex(encodeURIComponent(value))),
  fc.nat(50).map(label => blankNode(`b${label}`)),
  typed(ex.unknown, text),
  typed(
    xsd.integer,
    small,
    oneOf('', '', '0'.repeat(18) + 1, '0'.repeat(19), '0'.repeat(400), 'x'),
  ),
  typed(xsd.decimal, small, oneOf('', '.0', '.5', '.10000000000000000001', '.1')),
  typed(xsd.double, fc.oneof(oneOf('NaN', 'INF', '-INF', '-0', '5e-324', '1.7e308', '0.1'), small)),
  typed(xsd.float, oneOf('NaN', 'INF', '0.1', '0.5', '1')),
  typed(xsd.date, oneOf('2020', '1999', '-13798000000'), oneOf('-01-01'), oneOf('', 'Z', '+02:00')),
  typed(
    xsd.dateTime,
    oneOf('2020-01-01T00:00:0'),
    fc.nat(3),
    oneOf('', '.25', '.5'),
    oneOf('', 'Z'),
  ),
  typed(xsd.gYear, oneOf('2020', '1999', '2021')),
  typed(xsd.boolean, oneOf('true', 'false', '1')),
  typed(xsd.duration, oneOf('P'), fc.nat(40), oneOf('D', 'M')),
  small.map(value => quad(ex.a, ex.p, literal(value))),
  fc.constant(undefined),
]

/** The values that one key draws from: of one kind, or of several. */
const pool = fc
  .subarray(KINDS, { minLength: 1 })
  .chain(kinds => oneOf(kinds.slice(0, 1), kinds.slice(-2), kinds))
  .chain(kinds => fc.array(fc.oneof(...kinds), { minLength: 1, maxLength: 120, size: 'max' }))
const key = fc.record({ pool, descending: fc.boolean(), computed: fc.boolean() })

describe('ORDER BY', () => {
  it('gives any page of a stable sort by compareTerms', () => {
    const page = fc.tuple(fc.nat(700), oneOf(1, 10, 60, 1000))
    const property = fc.asyncProperty(key, key, page, async (first, second, [offset, limit]) => {
      const quads = Array.from({ length: 700 }, (_, at) => [
        quad(ex(`s${at}`), ex.kind, ex.Row),
        ...[first, second].flatMap(({ pool }, index) => {
          const value = pool[(at * (index + 1) + (at >> 4)) % pool.length]
          return value ? [quad(ex(`s${at}`), ex(`k${index}`), value)] : []
        }),
      ])
      const store = new MemoryStore(quads.flat())
      const select = async tail => {
        const where = '?s :kind :Row OPTIONAL { ?s :k0 ?a } OPTIONAL { ?s :k1 ?b }'
        return (await store.select(`${PROLOGUE} SELECT * { ${where} } ${tail}`)).toArray()
      }
      const compare = ({ descending }, left, right) =>
        compareTerms(left, right) * (descending ? -1 : 1)
      const expected = (await select(''))
        .sort((x, y) => compare(first, x.a, y.a) || compare(second, x.b, y.b))
        .map(({ s }) => s.value)
      const spell = ({ descending, computed }, name) =>
        `${descending ? 'DESC' : 'ASC'}(${computed ? `COALESCE(${name})` : name})`
      const order = `ORDER BY ${spell(first, '?a')} ${spell(second, '?b')}`
      const subjects = async tail => (await select(`${order} ${tail}`)).map(({ s }) => s.value)
      assert.deepEqual(await subjects(''), expected)
      assert.deepEqual(await subjects(`LIMIT ${limit}`), expected.slice(0, limit))
      const deep = await subjects(`OFFSET ${offset} LIMIT ${limit}`)
      assert.deepEqual(deep, expected.slice(offset, offset + limit))
    })
    return fc.assert(property, settings)
  })

  it('finds the first rows among many batches, whether they come early or late', async () => {
    const count = 7000
    const store = new MemoryStore(
      Array.from({ length: count }, (_, at) => quad(ex(`s${at}`), ex.p, literal(at >> 1))),
    )
    const pages = {
      '?o': ['s3', 's4', 's5'],
      'DESC(?o)': ['s6997', 's6994', 's6995'],
      '(-?o) DESC(STR(?s))': ['s6996', 's6995', 's6994'],
    }
    for (const [keys, expected] of Object.entries(pages)) {
      const query = `SELECT (STRAFTER(STR(?s), "org/") AS ?name) { ?s ?p ?o } ORDER BY ${keys} OFFSET 3 LIMIT 3`
      const rows = await (await store.select(query)).toArray()
      assert.deepEqual(
        rows.map(({ name }) => name.value),
        expected,
      )
    }
  })
})
