import assert from 'node:assert/strict'
import { literal, quad } from '../../lib/model/factory.js'
import { xsd } from '../../lib/model/vocab/index.js'
import { MemoryStore } from '../../lib/store/memory/memory-store.js'
import { PROLOGUE, rowsOf } from './sparql.js'
import { ex } from './terms.js'

export const ITEMS = 1200

/** A ring of items, in which each names the next by its IRI and by its code. */
export function catalogue() {
  const quads = Array.from({ length: ITEMS }, (_, at) => {
    const item = ex(`i${at}`)
    const next = (at + 1) % ITEMS
    return [
      quad(item, ex.code, literal(`I${at}`)),
      quad(item, ex.ref, literal(`I${next}`)),
      quad(item, ex.next, ex(`i${next}`)),
      quad(item, ex.label, literal(`Item ${at}`, 'en')),
      quad(item, ex.size, literal(at)),
      ...(at % 2 === 0 ? [quad(item, ex.weight, literal(`${at}.0`, xsd.decimal))] : []),
    ]
  })
  return new MemoryStore(quads.flat())
}

/** Checks a query's rows, and that no step of its plan gave more than `most`. */
export async function assertWork(store, query, expected, most) {
  const rows = await rowsOf(store, query, { alwaysPlan: true })
  assert.deepEqual(rows.sort(), expected.toSorted())
  const check = ({ operator, detail, actualRows, children }) => {
    assert.ok(actualRows <= most, `${operator} ${detail} gave ${actualRows} rows`)
    children.forEach(check)
  }
  check(await store.explain(PROLOGUE + query))
}
