// Awkward shapes of data at their usual size and at ten times it. A job that is linear has ratios
// of about 10 or less, and a quadratic one of about 100.
//
//   node bench/suites/growth.js [--only TEXT]
import { parseArgs } from 'node:util'
import { GROWTH_JOBS } from '../support/growth-jobs.js'
import { inChild, printTable } from '../support/measure.js'

const { values: flags } = parseArgs({ options: { only: { type: 'string', default: '' } } })

const WORKLOAD = new URL('../support/growth-workload.js', import.meta.url)

const rows = Object.entries(GROWTH_JOBS)
  .filter(([name]) => name.includes(flags.only))
  .map(([name, { size }]) => {
    const [usual, large] = [1, 10].map(factor => inChild(WORKLOAD, [name, factor], ['--expose-gc']))
    const compared = figure => [usual[figure], large[figure], large[figure] / usual[figure]]
    return [name, size, ...compared('cpu'), ...compared('memory'), large.longest]
  })

printTable(
  'Stored, queried, then written and read in Turtle, N-Quads, JSON-LD and RDF/XML',
  [
    'Job',
    'Usual size',
    'Processor ms',
    'At 10 times',
    'Ratio',
    'Added peak MB',
    'At 10 times',
    'Ratio',
    'Longest event-loop delay at 10 times, ms',
  ],
  rows,
)
