import assert from 'node:assert/strict'
import { dateOfDay, dayNumber } from '../../../../lib/model/xsd/calendar.js'

describe('the calendar', () => {
  it('agrees with Date over more than a cycle, on both sides of year zero', () => {
    for (let days = -800_000; days < 30_000; days += 13) {
      const date = new Date(days * 86_400_000)
      const { year, month, day } = dateOfDay(days)
      assert.equal(
        `${year}-${month}-${day}`,
        `${date.getUTCFullYear()}-${date.getUTCMonth() + 1}-${date.getUTCDate()}`,
      )
      assert.equal(dayNumber(year, month, day), days)
    }
  })
})
