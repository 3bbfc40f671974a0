import { Dataset, type OpenOptions, RdfError } from '../../middleware/index.js'
import { defineCommand, type Flags, type FlagValues, UsageError } from '../command.js'
import { filesOf } from '../input/folders.js'
import {
  nameOf,
  openSource,
  readOptionsOf,
  SOURCE_FLAGS,
  sourcesOf,
  watched,
} from '../input/input.js'
import { describeProblem, reasonOf } from '../output/messages.js'
import { OUTPUT_FLAGS, outputFormatOf, writeOutput } from '../output/output.js'
import { progress } from '../output/progress.js'
import { printable } from '../output/terminal.js'

/** What every reader accepts all the same. */
const WARNINGS = ['DATA_LOSS', 'INVALID_IRI']

const LOSE_NOTHING = ['INVALID_TERM', 'INVALID_IRI']

const FLAGS = {
  shapes: {
    type: 'string',
    multiple: true,
    value: 'FILE',
    help: 'Also check the inputs, as one graph, against these SHACL shapes',
  },
  strict: { type: 'boolean', help: 'Fail on warnings too, such as an IRI that breaks RFC 3987' },
  to: { ...OUTPUT_FLAGS.to, help: 'Print the SHACL report as RDF in this format' },
  output: { ...OUTPUT_FLAGS.output, help: 'Write the SHACL report to a file' },
  ...SOURCE_FLAGS,
} as const satisfies Flags

type Values = FlagValues<typeof FLAGS>

interface SyntaxCheck {
  readonly count: number
  readonly isValid: boolean
  /** Whether every statement was read as it stands. An ill-typed literal still is. */
  readonly isWhole: boolean
}

export default defineCommand({
  usage: 'validate [FILE|FOLDER|URL...] [OPTIONS]',
  description:
    'Checks syntax, IRIs, and that each literal fits its datatype. Prints every problem as\n' +
    'file:line:column: message, and exits with 1 if there is one.',
  options: FLAGS,
  examples: [
    'rdfware validate ontology.ttl',
    'rdfware validate --strict data/*.jsonld',
    'rdfware validate --shapes shapes.ttl people.ttl',
  ],
  async run({ values, positionals }) {
    const options = readOptionsOf(values)
    const sources = filesOf(sourcesOf(positionals))
    if (values.shapes) await validateWithShapes(sources, values.shapes, options, values)
    else if (values.to ?? values.output) throw new UsageError('A report as RDF needs --shapes FILE')
    else {
      for (const source of sources) {
        const { count, isValid } = await checkSyntax(source, options, values, console.log)
        if (isValid) console.log(`${nameOf(source)}: valid, ${statements(count)}`)
      }
    }
    return Number(process.exitCode ?? 0)
  },
})

async function validateWithShapes(
  sources: readonly string[],
  shapeSources: readonly string[],
  options: OpenOptions,
  values: Values,
): Promise<void> {
  const { output, strict = false } = values
  const wantsReport = (outputFormatOf(values) ?? output) !== undefined
  const say = wantsReport && (output ?? '-') === '-' ? console.error : console.log
  const { checkShapes, readShapes } = await import('../shapes/check.js')
  const { shapes, prefixes } = await readShapes(shapeSources, options)

  const data = new Dataset([], { prefixes })
  const checks: SyntaxCheck[] = []
  for (const source of sources) checks.push(await checkSyntax(source, options, values, say, data))
  // With statements missing, the shapes would report faults that are not there.
  if (!checks.every(({ isWhole }) => isWhole))
    return say('The shapes were not checked, because of the problems above')

  const { report, findings } = checkShapes(shapes, data, strict)
  const faults = findings.filter(({ isWarning }) => !isWarning).length
  if (faults > 0) process.exitCode = 1
  for (const { text } of findings) say(printable(text))
  const isValid = faults === 0 && checks.every(check => check.isValid)
  const verdict = isValid ? 'valid' : `${faults} ${faults === 1 ? 'violation' : 'violations'}`
  say(printable(`${sources.map(nameOf).join(', ')}: ${verdict}, ${statements(data.size)}`))
  if (wantsReport) await writeOutput(report, values, 'turtle', { prefixes: data.prefixes })
}

function statements(count: number): string {
  return `${count} statement${count === 1 ? '' : 's'}`
}

/** The statements are added to `data`, if given. */
async function checkSyntax(
  source: string,
  options: OpenOptions,
  { strict: isStrict }: Values,
  say: (line: string) => void,
  data?: Dataset,
): Promise<SyntaxCheck> {
  const name = nameOf(source)
  let isValid = true
  let isWhole = true
  let hasRecovered = false
  function report(problem: RdfError): void {
    const isWarning = WARNINGS.includes(problem.code) && !isStrict
    if (!isWarning) {
      isValid = false
      isWhole &&= LOSE_NOTHING.includes(problem.code)
      // Set at once, as a closed pipe ends the process early.
      process.exitCode = 1
    }
    progress.clear()
    say(describeProblem(name, problem, isWarning ? 'warning: ' : ''))
  }

  // Lenient reading goes on past a fault, and so finds the later ones too.
  const quads = openSource(source, {
    ...options,
    lenient: true,
    checkLiterals: true,
    checkIris: true,
    onWarning(warning) {
      // The fault alone is told, without what lenient reading made of it.
      const { cause } = warning
      const isRecovered = cause instanceof RdfError && warning.message.startsWith(reasonOf(cause))
      hasRecovered ||= isRecovered
      report(isRecovered ? cause : warning)
    },
  })
  let count = 0
  try {
    for await (const batch of watched(quads, name)) {
      count += batch.length
      data?.addAll(batch)
    }
    if (data) Object.assign(data.prefixes, quads.prefixes)
    if (hasRecovered && !isValid)
      console.error(`The other commands can read ${name} with --lenient`)
  } catch (error) {
    isWhole = false
    report(error as RdfError)
  }
  return { count, isValid, isWhole }
}
