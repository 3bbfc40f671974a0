// The tables of the query suite.
import { printTable } from './measure.js'

const median = values => values.toSorted((a, b) => a - b)[values.length >> 1]

/** In ms, or NaN for a query that was refused. */
const TIMES = {
  warm: ({ passes, failure, limit }) => (failure ? (limit ?? NaN) : median(passes.slice(1).flat())),
  first: ({ passes, limit }) => passes[0]?.[0] ?? limit ?? NaN,
}

function geometricMean(ratios) {
  const known = ratios.filter(Number.isFinite)
  return Math.exp(known.reduce((sum, ratio) => sum + Math.log(ratio), 0) / known.length)
}

function printTimes(results, contenders) {
  const round = time => Number(time.toPrecision(3))
  const cell = record =>
    record.failure
      ? record.limit
        ? `over ${record.limit}`
        : 'failed'
      : `${round(TIMES.warm(record))} (${round(TIMES.first(record))})`
  printTable(
    'Warm time in ms, and in brackets the first run',
    ['Query', 'Rows', ...contenders.map(({ title }) => title)],
    results.map(({ name, by }) => {
      const records = Object.values(by)
      return [name, records[0].answers[0] ?? '', ...records.map(cell)]
    }),
  )
}

function printMeans(results, ours, peers) {
  const groups = [...new Set(results.map(({ family }) => family))]
    .map(name => [name, results.filter(({ family }) => family === name)])
    .concat([
      ['those without parameters', results.filter(({ varies }) => !varies)],
      ['all', results],
    ])
  const columns = peers.flatMap(peer => Object.keys(TIMES).map(kind => ({ peer, kind })))
  const mean = (group, { peer, kind }) =>
    geometricMean(group.map(({ by }) => TIMES[kind](by[peer.name]) / TIMES[kind](by[ours.name])))
  printTable(
    `How many times faster ${ours.title} is: geometric means`,
    ['Family', ...columns.map(({ peer, kind }) => `${peer.title}, ${kind}`)],
    groups.map(([name, group]) => [name, ...columns.map(column => mean(group, column))]),
  )
}

function printWorst(results, ours, peers) {
  const shares = results.map(({ name, by }) => {
    const fastest = Math.min(...peers.map(peer => TIMES.warm(by[peer.name]) || Infinity))
    return { name, share: (TIMES.warm(by[ours.name]) || Infinity) / (3 * fastest + 10) }
  })
  const worst = shares
    .sort((a, b) => b.share - a.share)
    .filter(({ share }, at) => at === 0 || share > 1)
    .map(({ name, share }) => `${name} ${share.toFixed(2)}`)
  console.log(`\nWorst, as a share of 3 × the faster peer + 10 ms: ${worst.join('; ')}`)
}

/** Only queries without parameters do the same work in each pass. The peers show the machine's drift. */
function printDrift(results, contenders) {
  const rows = contenders.flatMap(({ name, title }) => {
    const drifts = results
      .filter(({ varies, by }) => !varies && !by[name].failure && by[name].passes.length > 2)
      .map(
        ({
          name: query,
          by: {
            [name]: { passes },
          },
        }) => ({ query, ratio: median(passes.at(-1)) / median(passes[1]) }),
      )
      .sort((a, b) => b.ratio - a.ratio)
    if (drifts.length === 0) return []
    return [
      [title, geometricMean(drifts.map(({ ratio }) => ratio)), drifts[0].ratio, drifts[0].query],
    ]
  })
  printTable(
    'The last pass against the second',
    ['Contender', 'Geometric mean', 'Highest', 'In'],
    rows,
  )
}

function printFaults(results, [reference, ...others]) {
  console.log()
  for (const { name, by } of results) {
    const expected = by[reference.name].answers
    for (const contender of [reference, ...others]) {
      const { answers, failure, limit } = by[contender.name]
      const at = answers.findIndex((answer, run) => answer !== (expected[run] ?? answer))
      if (failure && !limit) console.log(`${name}: ${contender.title} failed with ${failure}`)
      if (at >= 0) {
        console.log(
          `${name}: ${contender.title} gave ${answers[at]}, ${reference.title} ${expected[at]}`,
        )
      }
      if ((failure || at >= 0) && !contender.isPeer) process.exitCode = 1
    }
  }
}

export function report(results, contenders) {
  printTimes(results, contenders)
  const peers = contenders.filter(({ isPeer }) => isPeer)
  for (const ours of contenders) {
    if (ours.isPeer || peers.length === 0) continue
    printMeans(results, ours, peers)
    printWorst(results, ours, peers)
  }
  printDrift(results, contenders)
  printFaults(results, contenders)
}
