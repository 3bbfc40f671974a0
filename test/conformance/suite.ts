import type { ManifestNode } from './manifest.js'

/** An entry of a manifest in Turtle. */
export interface TestCase {
  /** The entry's IRI. Exceptions and the command line name a test by any end of it. */
  readonly id: string
  readonly name: string
  readonly entry: ManifestNode
  /** The manifest that lists it. */
  readonly manifest: ManifestNode
}

export interface RunnableTest {
  readonly id: string
  /** Throws if the test fails. */
  run(): Promise<void>
}

/** The default export of each file in `suites/`. */
export interface Suite {
  readonly name: string
  /** By the IRI of the test's type, or by its end. A runner throws if the test fails. */
  readonly runners?: Readonly<Record<string, (test: TestCase) => Promise<void>>>
  /** For a test type that two suites share: whether a test is this suite's. */
  claims?(test: TestCase): boolean
  /** For manifests of another kind. It is given the path of every file in the folder. */
  discover?(paths: readonly string[]): Promise<RunnableTest[]>
}
