import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'

/** Call it in a `describe`. It gives a function for paths that do not exist yet, and cleans up. */
export function temporaryPaths(): (name?: string) => string {
  let root: string
  let count = 0
  before(() => (root = mkdtempSync(join(tmpdir(), 'rdfware-'))))
  after(() => rmSync(root, { recursive: true, force: true }))
  return (name = 'store') => join(root, `${count++}-${name}`)
}
