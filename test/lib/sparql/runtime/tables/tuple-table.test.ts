import assert from 'node:assert/strict'
import { MemoryAccount } from '../../../../../lib/support/memory-account.js'
import { NOT_FOUND, TupleTable } from '../../../../../lib/sparql/runtime/tables/tuple-table.js'

describe('TupleTable', () => {
  const count = 700_000
  const columns = [
    Uint32Array.from({ length: count }, (_, row) => row % 1000),
    Uint32Array.from({ length: count }, (_, row) => Math.floor(row / 1000) * 4096),
  ]

  it('numbers tuples by arrival, also once it has split into shards', () => {
    const table = new TupleTable(2, new MemoryAccount(Infinity))
    assert.ok(columns[0].every((_, row) => table.add(columns, row) === row))
    assert.ok(columns[0].every((_, row) => table.find(columns, row) === row))
    assert.equal(table.addNew(columns, 12_345), false)
    assert.equal(table.find(columns.toReversed(), 1), NOT_FOUND)

    table.clear()
    assert.equal(table.find(columns, 5), NOT_FOUND)
    assert.equal(table.add(columns, 7), 0)
  })

  it('numbers single ids by arrival, whether they are dense, sparse or both', () => {
    const table = new TupleTable(1, new MemoryAccount(1 << 24))
    const spreads = [row => row * 3, row => (row * 7919) % 5003, row => row * 400_000]
    for (const idOf of [...spreads, row => spreads[row % 3](row), ...spreads]) {
      const ids = Uint32Array.from({ length: 10_000 }, (_, row) => idOf(row % 5000))
      const numbers = new Map<number, number>()
      for (const [row, id] of ids.entries()) {
        assert.equal(table.find([ids], row), numbers.get(id) ?? NOT_FOUND)
        if (!numbers.has(id)) numbers.set(id, numbers.size)
        assert.equal(table.add([ids], row), numbers.get(id))
      }
      table.clear()
    }
  })

  it('numbers pairs by arrival after a start that ascends, however long that is', () => {
    const table = new TupleTable(2, new MemoryAccount(Infinity))
    for (const ascending of [0, 30, 10_000, 12_000, 3]) {
      const valueOf = row => (row < ascending ? (row >> 1) * 3 : (row * 7919) % 20_011)
      const values = Uint32Array.from({ length: 12_000 }, (_, row) => valueOf(row))
      const pairs = [values.map(value => value >> 4), values.map(value => value & 15)]
      const numbers = new Map<number, number>()
      for (const [row, value] of values.entries()) {
        assert.equal(table.find(pairs, row), numbers.get(value) ?? NOT_FOUND)
        if (!numbers.has(value)) numbers.set(value, numbers.size)
        assert.equal(table.add(pairs, row), numbers.get(value))
      }
      table.clear()
    }
  })

  it('has room for exactly one tuple of no ids', () => {
    const table = new TupleTable(0, new MemoryAccount(Infinity))
    assert.deepEqual([table.addNew([], 0), table.addNew([], 1)], [true, false])
  })
})
