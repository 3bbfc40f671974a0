import { readFile } from 'node:fs/promises'
import { extname } from 'node:path'
import { parseResults } from '../../../lib/formats/parse.js'
import type { Dataset } from '../../../lib/model/dataset.js'
import { namedNode } from '../../../lib/model/factory.js'
import type { Solution, Solutions } from '../../../lib/model/solutions.js'
import { ManifestNode } from '../manifest.js'
import { RS } from './vocabulary.js'

export interface Table {
  variables: readonly string[]
  solutions: Solution[]
}

export const RESULT_FORMATS = {
  '.srx': 'sparql-xml',
  '.srj': 'sparql-json',
  '.tsv': 'tsv',
  '.csv': 'csv',
}

export async function tableOf(result: Solutions | boolean): Promise<Table | boolean> {
  if (typeof result === 'boolean') return result
  return { variables: result.variables, solutions: await result.toArray() }
}

/** The answer to a SELECT or an ASK, from a results format or from its description in RDF. */
export async function readExpected(file: ManifestNode): Promise<Table | boolean> {
  const format = RESULT_FORMATS[extname(file.path)]
  if (!format) return fromResultSet(await file.quads())
  return tableOf(await parseResults(await readFile(file.path), { format, baseIRI: file.baseIRI }))
}

function fromResultSet(dataset: Dataset): Table | boolean {
  const [{ subject }] = dataset.match(null, null, namedNode(`${RS}ResultSet`))
  const set = new ManifestNode(subject, dataset, '')
  const boolean = set.get(`${RS}boolean`)
  if (boolean) return boolean.value === 'true'

  const indexOf = (solution: ManifestNode) => Number(solution.get(`${RS}index`)?.value ?? 0)
  const entryOf = (binding: ManifestNode) => [
    binding.get(`${RS}variable`)!.value,
    binding.get(`${RS}value`)?.term,
  ]
  return {
    variables: set.all(`${RS}resultVariable`).map(({ value }) => value),
    solutions: set
      .all(`${RS}solution`)
      .sort((left, right) => indexOf(left) - indexOf(right))
      .map(solution => Object.fromEntries(solution.all(`${RS}binding`).map(entryOf))),
  }
}
