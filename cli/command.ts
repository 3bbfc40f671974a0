import { parseArgs } from 'node:util'

export interface Flag {
  readonly type: 'string' | 'boolean'
  readonly short?: string
  readonly multiple?: boolean
  /** What `--help` calls the flag's value, such as `FILE`. */
  readonly value?: string
  readonly help: string
}

export type Flags = Readonly<Record<string, Flag>>

type ValueOf<Declared extends Flag> = Declared['type'] extends 'boolean'
  ? boolean
  : Declared extends { multiple: true }
    ? string[]
    : string

export type FlagValues<Declared extends Flags> = {
  readonly [Name in keyof Declared]?: ValueOf<Declared[Name]>
}

export interface Arguments<Declared extends Flags> {
  readonly values: FlagValues<Declared>
  readonly positionals: string[]
}

export interface Command<Declared extends Flags = Flags> {
  /** What follows `rdfware`, such as `count [FILE...]`. */
  readonly usage: string
  readonly description: string
  readonly options: Declared
  readonly examples: readonly string[]
  /** Resolves to the exit code, or to nothing for success. */
  run(args: Arguments<Declared>): Promise<number | void>
}

export function defineCommand<const Declared extends Flags>(
  command: Command<Declared>,
): Command<Declared> {
  return command
}

/** A mistake in the command line itself. It exits with 2, and points to `--help`. */
export class UsageError extends Error {}

export function integerFlag(name: string, text: string | undefined): number | undefined {
  if (text === undefined) return undefined
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text)
  throw new UsageError(`--${name} needs a whole number, not ${JSON.stringify(text)}`)
}

/** Splits a value such as `ex=https://example.org/` at its first `=`. */
export function pairFlag(name: string, text: string, form: string): [string, string] {
  const at = text.indexOf('=')
  if (at < 0) throw new UsageError(`--${name} needs ${form}, not ${JSON.stringify(text)}`)
  return [text.slice(0, at), text.slice(at + 1)]
}

const HELP_FLAG: Flags = { help: { type: 'boolean', short: 'h', help: 'Show this help' } }

export function parseArguments(command: Command, args: string[]): Arguments<Flags> {
  const options = { ...command.options, ...HELP_FLAG }
  try {
    return parseArgs({ args, options, allowPositionals: true }) as Arguments<Flags>
  } catch (error) {
    // Node goes on to explain how to pass a positional that starts with a dash.
    throw new UsageError((error as Error).message.split(/\.\s/)[0])
  }
}

export function helpFor({ usage, description, options, examples }: Command): string {
  const rows = Object.entries({ ...options, ...HELP_FLAG }).map(
    ([name, { short, value, help }]): [string, string] => [
      `${short ? `-${short}, ` : '    '}--${name}${value ? ` ${value}` : ''}`,
      help,
    ],
  )
  const sections = [
    `Usage: rdfware ${usage}`,
    description,
    `Options:\n${columns(rows)}`,
    `Examples:\n${examples.map(example => `  ${example}`).join('\n')}`,
  ]
  return `${sections.join('\n\n')}\n`
}

export function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length))
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}`).join('\n')
}
