import assert from 'node:assert/strict'
import { TupleSet } from '../../../../../lib/sparql/runtime/tables/tuple-set.js'
import { addNew } from '../../../../../lib/support/add-new.js'
import { MemoryAccount } from '../../../../../lib/support/memory-account.js'

describe('TupleSet', () => {
  for (const width of [0, 1, 3]) {
    it(`tells which tuples of ${width} ids are new, also after it is cleared`, () => {
      const set = new TupleSet(width, new MemoryAccount(Infinity))
      const seen = new Set<string>()
      for (const step of [1, 7, 2 ** 20, 0, 7, 1]) {
        if (step === 0) {
          set.clear()
          seen.clear()
        }
        const rows = Array.from({ length: 500 }, (_, row) =>
          [(row % 300) * step, row % 2, row % 3].slice(0, width).reverse(),
        )
        const columns = rows[0].map((_, at) => Uint32Array.from(rows, row => row[at]))
        const expected = [...rows.keys()].filter(row => addNew(seen, rows[row].join()))
        assert.deepEqual([...set.addAll(columns, rows.length)], expected)
      }
    })
  }
})
