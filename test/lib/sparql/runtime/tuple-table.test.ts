import assert from 'node:assert/strict'
import { MemoryAccount } from '../../../../lib/sparql/runtime/memory.js'
import { NOT_FOUND, TupleTable } from '../../../../lib/sparql/runtime/tuple-table.js'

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

  it('has room for exactly one tuple of no ids', () => {
    const table = new TupleTable(0, new MemoryAccount(Infinity))
    assert.deepEqual([table.addNew([], 0), table.addNew([], 1)], [true, false])
  })
})
