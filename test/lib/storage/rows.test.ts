import assert from 'node:assert/strict'
import fc from 'fast-check'
import type { Link } from '../../../lib/storage/pages.js'
import { RowCursor } from '../../../lib/storage/rows/row-cursor.js'
import { visitRowsOnlyIn } from '../../../lib/storage/rows/row-diff.js'
import { RowEdit } from '../../../lib/storage/rows/row-edit.js'
import { RowLeaf } from '../../../lib/storage/rows/row-pages.js'
import { netChanges } from '../../../lib/storage/rows/row-sort.js'
import { rowPage } from '../../../lib/storage/rows/row-tree.js'
import { RowLog } from '../../../lib/storage/rows/rows.js'
import { editRow } from '../../../lib/storage/rows/single-row-edit.js'
import { MEMORY_PAGES } from '../../../lib/storage/state.js'
import { finish } from '../../../lib/storage/work.js'

// The model is a set of numbers, each of which packs a row in the same order.
const BASE = 2 ** 17
const rowOf = (packed: number) =>
  [Math.floor(packed / BASE ** 2), Math.floor(packed / BASE) % BASE, packed % BASE] as const
const pack = (row: ArrayLike<number>) => (row[0] * BASE + row[1]) * BASE + row[2]
const inOrder = (numbers: Iterable<number>) => [...Float64Array.from(numbers).sort()]

function edited(root: Link, log: RowLog): Link {
  const edit = new RowEdit(finish(netChanges(log)), MEMORY_PAGES)
  let result = root
  while (!edit.done) result = edit.step(result)
  return result
}

function scan(cursor: RowCursor): number[] {
  const found: number[] = []
  cursor.find()
  while (cursor.next()) {
    const [first, second, third] = cursor.leaf.columns
    for (let row = cursor.start; row < cursor.end; row++) {
      found.push(pack([first[row], second[row], third[row]]))
    }
  }
  return found
}

const wholeTree = (root: Link) => scan(new RowCursor(root, MEMORY_PAGES, 0))

/** Many changes in a pattern, so that a few of these fill, split and empty whole pages. */
const sweep = fc.record({
  added: fc.boolean(),
  first: fc.nat(3),
  count: fc.oneof(fc.nat(3), fc.nat(3000)),
  start: fc.nat(2000),
  stride: fc.constantFrom(1, 2, 37),
  runLength: fc.constantFrom(1, 3, 1500),
})

describe('row trees', () => {
  it('agree with a set under any edits, and leave earlier versions alone', () => {
    const history = fc.array(fc.array(sweep, { maxLength: 4 }), { maxLength: 6 })
    const property = fc.property(history, fc.array(fc.nat()), (batches, probes) => {
      let root: Link = RowLeaf.empty(3)
      let model = new Set<number>()
      for (const sweeps of batches) {
        const before = { root, model }
        const log = new RowLog(3)
        model = new Set(model)
        for (const { added, first, count, start, stride, runLength } of sweeps) {
          for (let at = start; at < start + count * stride; at += stride) {
            const row = [first, Math.floor(at / runLength), at] as const
            log.push(added, ...row)
            model[added ? 'add' : 'delete'](pack(row))
          }
        }
        root = edited(root, log)
        assert.deepEqual(wholeTree(root), inOrder(model))
        assert.deepEqual(wholeTree(before.root), inOrder(before.model))
        const gained: number[] = []
        finish(visitRowsOnlyIn(root, before.root, MEMORY_PAGES, row => gained.push(pack(row))))
        assert.deepEqual(gained, inOrder([...model].filter(row => !before.model.has(row))))
      }
      const rows = inOrder(model)
      for (const length of [1, 2, 3]) {
        const cursor = new RowCursor(root, MEMORY_PAGES, length)
        const unit = BASE ** (3 - length)
        for (const probe of probes) {
          const key = (rows[probe % rows.length] ?? 0) + (probe % 2) * unit
          const expected = rows.filter(row => Math.floor(row / unit) === Math.floor(key / unit))
          cursor.key.set(rowOf(key))
          assert.equal(cursor.count(), expected.length)
          assert.deepEqual(scan(cursor), expected)
        }
      }
    })
    fc.assert(property, { seed: 4, numRuns: 40 })
  })

  it('take rows one at a time, through splits and down to nothing', () => {
    let root: Link = RowLeaf.empty(3)
    const model = new Set<number>()
    for (const isAdded of [true, false]) {
      for (let step = 0; step < 6000; step++) {
        const at = (step * (isAdded ? 7 : 11)) % 5003
        // The first column is constant for long, and then has to vary.
        const row = [at === 5000 ? 1 : 0, at >> 3, at]
        const before: Link = root
        root = editRow(root, row, isAdded, MEMORY_PAGES)
        assert.equal(root === before, model.has(pack(row)) === isAdded)
        model[isAdded ? 'add' : 'delete'](pack(row))
        if (step % 500 === 0) assert.deepEqual(wholeTree(root), inOrder(model))
      }
      assert.deepEqual(wholeTree(root), inOrder(model))
      assert.equal(rowPage(root, MEMORY_PAGES).count, isAdded ? 5003 : 0)
    }
  })

  it('keep every version right, however many single edits pile up unread', () => {
    const edit = fc.tuple(fc.boolean(), fc.oneof(fc.nat(20), fc.nat(2300)), fc.nat(60))
    const edits = fc.array(edit, { maxLength: 400, size: 'max' })
    const property = fc.property(fc.constantFrom(0, 3, 1100), edits, (size, history) => {
      const log = new RowLog(3)
      const model = new Set<number>()
      for (let at = 0; at < size; at++) {
        log.push(true, 0, 0, at * 2)
        model.add(at * 2)
      }
      let root = edited(RowLeaf.empty(3), log)
      const versions: [Link, number[]][] = []
      for (const [isAdded, at, die] of history) {
        const before = root
        root = editRow(root, rowOf(at), isAdded, MEMORY_PAGES)
        assert.equal(root === before, model.has(at) === isAdded)
        model[isAdded ? 'add' : 'delete'](at)
        if (die < 3) versions.push([root, inOrder(model)])
        if (die === 3) assert.deepEqual(wholeTree(root), inOrder(model))
      }
      for (const [version, rows] of versions) assert.deepEqual(wholeTree(version), rows)
      const cursor = new RowCursor(root, MEMORY_PAGES, 3)
      for (const [, at] of history) {
        cursor.key.set(rowOf(at))
        assert.equal(cursor.count(), Number(model.has(at)))
      }
    })
    fc.assert(property, { seed: 5, numRuns: 40 })
  })

  it('grow and shrink by levels', () => {
    const changes = (added: boolean, from: number, to: number) => {
      const log = new RowLog(3)
      for (let at = to - 1; at >= from; at--) log.push(added, at >> 16, at >> 4, at & 15)
      return log
    }
    const tall = edited(RowLeaf.empty(3), changes(true, 0, 200_000))
    assert.equal(rowPage(tall, MEMORY_PAGES).height, 2)
    const cursor = new RowCursor(tall, MEMORY_PAGES, 1)
    cursor.key[0] = 1
    assert.equal(cursor.count(), 65_536)
    assert.equal(scan(cursor).length, 65_536)

    const short = edited(tall, changes(false, 1, 200_000))
    assert.equal(rowPage(short, MEMORY_PAGES).height, 0)
    assert.deepEqual(wholeTree(short), [0])
  })

  it('stay the same tree when no change has an effect', () => {
    const log = new RowLog(3)
    log.push(true, 1, 2, 3)
    const root = edited(RowLeaf.empty(3), log)
    log.push(false, 4, 5, 6)
    assert.equal(edited(root, log), root)
  })
})
