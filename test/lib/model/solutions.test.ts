import assert from 'node:assert/strict'
import { literal } from '../../../lib/model/factory.js'
import { Solutions } from '../../../lib/model/solutions.js'
import { ex, rejectsWith } from '../../support/terms.js'

const people = new Solutions([
  { name: literal('Cy'), age: literal(10) },
  { name: literal('Ann'), age: literal(9) },
  { name: literal('Bob'), age: literal(10) },
  { name: literal('Di') },
])
const values = async (solutions, name = 'name') =>
  (await solutions.toArray()).map(row => row[name]?.value)

describe('Solutions', () => {
  it('finds its variables, and can be read again', async () => {
    assert.deepEqual(people.variables, ['name', 'age'])
    assert.deepEqual([await people.count(), await people.count()], [4, 4])
  })

  it('filters, sorts by value, projects and slices', async () => {
    assert.deepEqual(await values(people.filter(({ age }) => !age)), ['Di'])
    assert.deepEqual(await values(people.orderBy('-age', '?name')), ['Bob', 'Cy', 'Ann', 'Di'])
    assert.deepEqual(await values(people.select('age').distinct(), 'age'), ['10', '9', undefined])
    assert.deepEqual(await values(people.offset(1).limit(2)), ['Ann', 'Bob'])
    assert.equal(await people.limit(0).count(), 0)
  })

  it('slices across batches, and stops its source at the limit', async () => {
    function* numbers() {
      for (let n = 0; ; n++) yield { n: literal(n) }
    }
    assert.deepEqual(await values(new Solutions(numbers(), ['n']).offset(1023).limit(2), 'n'), [
      '1023',
      '1024',
    ])
  })

  it('takes any name as a variable', async () => {
    const [row] = await new Solutions(
      [new Map([['__proto__', ex.a]])],
      ['__proto__', 'constructor'],
    ).toArray()
    assert.deepEqual([Object.entries(row), row.constructor], [[['__proto__', ex.a]], undefined])
  })

  it('refuses a second pass over a stream, which would look empty', async () => {
    const once = new Solutions([{ a: ex.a }].values(), ['a'])
    await once.count()
    await rejectsWith(once.count(), 'SOURCE_CONSUMED')
  })

  it('refuses an unknown variable, a bad count, and a stream without variables', () => {
    for (const make of [
      () => people.select('nmae'),
      () => people.limit(-1),
      () => new Solutions(people),
    ]) {
      assert.throws(make, { code: 'INVALID_ARGUMENT' })
    }
  })
})
