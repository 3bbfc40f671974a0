import type * as RDF from '@rdfjs/types'
import { Dataset, type OpenOptions, type Prefixes } from '../../middleware/index.js'
import { nameOf, openSource, watched } from '../input/input.js'
import { namespacesWith } from '../output/short-terms.js'
import { isMild, ResultLines } from './results.js'
import { asOneGraph, Shapes } from './shapes.js'

export interface Finding {
  readonly text: string
  readonly isWarning: boolean
}

/** Reads the shapes. The format of the data, if a flag gave one, is not theirs. */
export async function readShapes(
  sources: readonly string[],
  options: OpenOptions,
): Promise<{ shapes: Shapes; prefixes: Prefixes }> {
  const quads: RDF.Quad[] = []
  const prefixes = {}
  for (const source of sources) {
    const stream = openSource(source, { ...options, format: undefined, encoding: undefined })
    for await (const batch of watched(stream, nameOf(source))) {
      for (const quad of batch) quads.push(quad)
    }
    Object.assign(prefixes, stream.prefixes)
  }
  return { shapes: new Shapes(quads), prefixes }
}

/** Validates quads as one graph. It gives SHACL's report, and the same in words. */
export async function checkShapes(
  shapes: Shapes,
  quads: Dataset,
  isStrict: boolean,
): Promise<{ report: Dataset; findings: Finding[] }> {
  const data = asOneGraph(quads)
  const { dataset, results } = await shapes.validate(data).catch((cause: Error) => {
    throw new Error(`The shapes cannot be applied: ${cause.message}`, { cause })
  })
  const report = new Dataset(dataset)
  const lines = new ResultLines(report, data, namespacesWith(quads.prefixes))
  const label = isStrict ? '' : 'warning: '

  const doubts = [...shapes.warnings]
  if (!shapes.targetAnythingIn(data)) doubts.push('No shape targets anything in the data')
  const findings = doubts.map(doubt => ({ text: label + doubt, isWarning: !isStrict }))
  for (const result of results) {
    const text = lines.of(result, isMild(result) ? label : '').join('\n')
    findings.push({ text, isWarning: isMild(result) && !isStrict })
  }
  return { report, findings }
}
