import type * as RDF from '@rdfjs/types'
import type { ValidationReport } from 'rdf-validate-shacl/src/validation-report.js'
import { messageOf } from '../../lib/support/errors.js'
import { Dataset, type OpenOptions, type Prefixes } from '../../middleware/index.js'
import { nameOf, openSource, watched } from '../input/input.js'
import { namespacesWith } from '../output/short-terms.js'
import { DataGraph } from './data-graph.js'
import { isMild, ResultLines } from './results.js'
import { Shapes } from './shapes.js'
import { type Check, targetsIn, Validator } from './validator.js'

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
export function checkShapes(
  shapes: Shapes,
  quads: Dataset,
  isStrict: boolean,
): { report: Dataset; findings: Finding[] } {
  const data = new DataGraph((...pattern) => quads.match(...pattern).toArray())
  const { validation, hasTargets } = validateAll(shapes, data)
  const report = new Dataset(validation.dataset)
  const lines = new ResultLines(report, data, namespacesWith(quads.prefixes))
  const label = isStrict ? '' : 'warning: '

  const doubts = [...shapes.warnings]
  // Data that no shape is about conforms, but a misspelt namespace is the likelier cause.
  if (!hasTargets) doubts.push('No shape targets anything in the data')
  const findings = doubts.map(doubt => ({ text: label + doubt, isWarning: !isStrict }))
  for (const result of validation.results) {
    const text = lines.of(result, isMild(result) ? label : '').join('\n')
    findings.push({ text, isWarning: isMild(result) && !isStrict })
  }
  return { report, findings }
}

function validateAll(
  shapes: Shapes,
  data: DataGraph,
): { validation: ValidationReport; hasTargets: boolean } {
  try {
    const validator = new Validator(shapes.graph)
    const checks = validator.targets.flatMap(targets =>
      targetsIn(data, targets).map((node): Check => [node, targets.shape]),
    )
    return { validation: validator.validate(data, checks), hasTargets: checks.length > 0 }
  } catch (cause) {
    throw new Error(`The shapes cannot be applied: ${messageOf(cause)}`, { cause })
  }
}
