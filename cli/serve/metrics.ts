import type { Outcome } from './access-log.js'

/** Values by series, such as `name{label="value"}`. Those of several processes add up. */
export type Samples = Record<string, number>

export const METRICS_TYPE = 'text/plain; version=0.0.4; charset=utf-8'

const REQUESTS = 'rdfware_http_requests_total'
const DURATION = 'rdfware_http_request_duration_seconds'
const BYTES = 'rdfware_http_response_bytes_total'
const CUT = 'rdfware_http_responses_cut_total'
const IN_FLIGHT = 'rdfware_http_requests_in_flight'
const CPU = 'process_cpu_seconds_total'
const MEMORY = 'process_resident_memory_bytes'
const PROCESSES = 'rdfware_workers'
export const STATEMENTS = 'rdfware_statements'

const FAMILIES = [
  [REQUESTS, 'counter', 'Requests that have ended.'],
  [DURATION, 'histogram', 'Time from a request to the last byte of its answer.'],
  [BYTES, 'counter', 'Bytes sent, with headers and after compression.'],
  [CUT, 'counter', 'Answers that did not reach their end.'],
  [IN_FLIGHT, 'gauge', 'Requests that are being answered.'],
  [CPU, 'counter', 'CPU time of the processes that serve.'],
  [MEMORY, 'gauge', 'Resident memory of the processes that serve.'],
  [PROCESSES, 'gauge', 'Processes that serve.'],
  [STATEMENTS, 'gauge', 'Statements in the local store.'],
] as const

/** In seconds. */
const BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 30, Infinity]
/** Labels take no text from a client, so that none can add series. */
const METHODS = new Set(['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'QUERY'])

/** What one process has served. */
export class Metrics {
  readonly #samples: Samples = { [IN_FLIGHT]: 0, [BYTES]: 0, [CUT]: 0, [PROCESSES]: 1 }
  readonly #durations = new Map<string, { sum: number; counts: number[] }>()

  /** Counts a request as begun, and gives what counts its end. */
  begin(route: string, method = ''): (outcome: Outcome) => void {
    const samples = this.#samples
    samples[IN_FLIGHT]++
    return ({ status, bytes, seconds, isWhole }) => {
      const labels = `route="${route}",method="${METHODS.has(method) ? method : 'other'}"`
      const series = `${REQUESTS}{${labels},status="${status}"}`
      samples[series] = (samples[series] ?? 0) + 1
      samples[IN_FLIGHT]--
      samples[BYTES] += bytes
      if (!isWhole) samples[CUT]++
      const durations = this.#durations.get(route) ?? { sum: 0, counts: BUCKETS.map(() => 0) }
      this.#durations.set(route, durations)
      durations.sum += seconds
      for (const [at, limit] of BUCKETS.entries()) if (seconds <= limit) durations.counts[at]++
    }
  }

  samples(): Samples {
    const { user, system } = process.cpuUsage()
    const samples: Samples = {
      ...this.#samples,
      [CPU]: (user + system) / 1e6,
      [MEMORY]: process.memoryUsage.rss(),
    }
    for (const [route, { sum, counts }] of this.#durations) {
      for (const [at, limit] of BUCKETS.entries()) {
        const le = limit === Infinity ? '+Inf' : limit
        samples[`${DURATION}_bucket{route="${route}",le="${le}"}`] = counts[at]
      }
      samples[`${DURATION}_sum{route="${route}"}`] = sum
      samples[`${DURATION}_count{route="${route}"}`] = counts.at(-1)!
    }
    return samples
  }
}

export function sumOf(all: Iterable<Samples>): Samples {
  const sum: Samples = {}
  for (const samples of all) {
    for (const series in samples) sum[series] = (sum[series] ?? 0) + samples[series]
  }
  return sum
}

/** What still counts of a process that has ended. */
export function withoutGauges(samples: Samples): Samples {
  const gauges: string[] = FAMILIES.filter(([, type]) => type === 'gauge').map(([name]) => name)
  return Object.fromEntries(Object.entries(samples).filter(([name]) => !gauges.includes(name)))
}

/** In Prometheus's text format. */
export function metricsText(samples: Samples): string {
  return FAMILIES.map(([name, type, help]) => {
    const lines = Object.entries(samples)
      .filter(([series]) => series.startsWith(name))
      .map(([series, value]) => `${series} ${value}\n`)
    return `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n${lines.join('')}`
  }).join('')
}
