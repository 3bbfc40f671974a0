import { formats, type Store } from '../../middleware/index.js'
import { defineCommand, UsageError } from '../command.js'
import { inPlaceTarget, writeInPlace } from '../in-place.js'
import { openStore, STORE_FLAGS } from '../open-store.js'
import { OUTPUT_FLAGS, outputFormatOf, type OutputValues, writeOutput } from '../output.js'
import { blameText, sourcesOrStdin, splitArguments } from '../sparql-text.js'

export default defineCommand({
  usage: 'update UPDATE [FILE|URL...] [OPTIONS]',
  description:
    'Runs a SPARQL update, all or nothing. UPDATE is the text itself, or a .ru or .sse file; without\n' +
    'one it is read from standard input. A disk store or a service is changed. Files are not: the\n' +
    'result goes to standard output, unless --output or --in-place is given.',
  options: {
    update: {
      type: 'string',
      short: 'u',
      value: 'UPDATE',
      help: 'The update, or its file by any name',
    },
    'in-place': {
      type: 'boolean',
      short: 'i',
      help: 'Replace the file with the result, which keeps no comments or layout',
    },
    ...OUTPUT_FLAGS,
    ...STORE_FLAGS,
  },
  examples: [
    'rdfware update rename.ru people.ttl > renamed.ttl',
    "rdfware update 'DELETE WHERE { ?s foaf:mbox ?o }' people.ttl --in-place",
    "rdfware update 'DROP GRAPH <https://example.org/old>' --db data",
  ],
  async run({ values, positionals }) {
    const keepsChanges = (values.db ?? values.endpoint) !== undefined
    const hasOutput = (values.to ?? values.output) !== undefined
    if (keepsChanges && (hasOutput || values['in-place'])) {
      throw new UsageError('--db and --endpoint keep the result themselves, and write no output')
    }
    if (hasOutput && values['in-place'])
      throw new UsageError('--in-place takes no --to or --output')
    outputFormatOf(values)
    const { sparql, sources } = await splitArguments(values.update, positionals)
    const target = values['in-place'] ? await inPlaceTarget(sources, values) : undefined

    const purpose = { isTrusted: true, mayCreate: true }
    const { store, prefixes } = await openStore(
      sourcesOrStdin(sources, sparql, values),
      values,
      purpose,
    )
    try {
      const options = { syntax: sparql.syntax, baseIRI: values.base ?? sparql.baseIRI, prefixes }
      const before = await store.version()
      await store.update(sparql.text, options).catch(error => {
        throw blameText(error, sparql)
      })
      if (target === undefined) {
        if (!keepsChanges) await writeResult(store, sources, values)
      } else if ((await store.version()) === before) {
        console.error(`The update changed nothing, so ${target.path} is as it was`)
      } else {
        await writeInPlace(store, target, values)
      }
    } finally {
      await store.close()
    }
  },
})

async function writeResult(
  store: Store,
  sources: readonly string[],
  values: OutputValues,
): Promise<void> {
  const hasGraphs = (await store.graphs()).length > 0
  const own = sources.length === 1 ? formats.byExtension(sources[0], 'quads') : undefined
  const fits = own?.writeQuads !== undefined && !own.presentation && (own.namedGraphs || !hasGraphs)
  const fallback = hasGraphs ? 'trig' : 'turtle'
  await writeOutput(store.match(), values, fits ? own.id : fallback, { namedGraphs: 'reject' })
  if (values.output === undefined && process.stdout.isTTY) {
    console.error('No file was changed. --in-place or --output FILE saves this result')
  }
}
