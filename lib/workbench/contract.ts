// What the workbench's server and its page say to each other.

/** The folder below the mount point that holds the workbench's files and its two tools. */
export const FOLDER = '_workbench'

/** Body parsers leave this type alone, and another site cannot send it without a preflight. */
export const TOOL_BODY_TYPE = 'application/octet-stream'

export interface EndpointChoice {
  /** Absolute, or relative to the mount point. */
  readonly url: string
  readonly name?: string
}

export interface FormatChoice {
  readonly id: string
  readonly name: string
  readonly mediaType: string
  readonly extensions: readonly string[]
  readonly namedGraphs: boolean
  readonly readsQuads: boolean
  readonly writesQuads: boolean
  readonly writesResults: boolean
}

export interface PageSettings {
  readonly title: string
  /** The first is the page's own. */
  readonly endpoints: readonly EndpointChoice[]
  /** Absolute, or relative to the mount point. */
  readonly site?: string
  readonly prefixes: readonly (readonly [prefix: string, namespace: string])[]
  readonly formats: readonly FormatChoice[]
}

export interface Problem {
  readonly severity: 'error' | 'warning'
  readonly message: string
  /** Both count from 1. */
  readonly line?: number
  readonly column?: number
}

/** The reply of the `check` tool, for SPARQL. */
export interface Check {
  readonly problems: readonly Problem[]
}

/** The reply of the `convert` tool. A fault in the text is a finding, so its status is 200 too. */
export interface Conversion extends Check {
  /** The id of the format that the text was read as. */
  readonly format?: string
  readonly statements: number
  readonly hasNamedGraphs: boolean
  readonly prefixes: PageSettings['prefixes']
  /** Absent after an error. */
  readonly output?: string
}
