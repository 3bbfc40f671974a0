import assert from 'node:assert/strict'
import { readFileSync } from 'node:fs'

const read = path => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8')
const statusesIn = (text, entry) =>
  new Map([...text.matchAll(entry)].map(([, code, status]) => [code, status]))

describe('docs/reference/errors.md', () => {
  it('lists every code, with its status', () => {
    const defined = statusesIn(read('lib/support/errors.ts'), /^ +([A-Z_]+): (\d+),/gm)
    assert.equal(defined.get('SYNTAX_ERROR'), '400')
    assert.deepEqual(
      statusesIn(read('docs/reference/errors.md'), /^\| `([A-Z_]+)` +\| (\d+) /gm),
      defined,
    )
  })
})
