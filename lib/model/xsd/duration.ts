import { dayNumber, SECONDS_PER_DAY } from './calendar.js'
import {
  addDecimals,
  compareDecimals,
  type Decimal,
  decimal,
  formatDecimal,
  negateDecimal,
  parseDecimal,
} from './decimal.js'
import { fromBigInt, multiplyIntegers } from './integer.js'

export type DurationKind = 'duration' | 'dayTimeDuration' | 'yearMonthDuration'

/** The two parts never have opposite signs. */
export interface Duration {
  readonly months: number
  readonly seconds: Decimal
}

/** XSD lets durations be limited. This many months still make a safe number of days. */
export const MAX_MONTHS = 2 ** 47

export const NO_SECONDS = decimal(0)

const DURATION =
  /^(-)?P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/

export function parseDuration(kind: DurationKind, text: string): Duration | undefined {
  const match: (string | undefined)[] | null = DURATION.exec(text)
  if (match === null) return undefined
  const [, sign, year, month, day, hour, minute, second] = match
  if (kind === 'dayTimeDuration' && (year ?? month)) return undefined
  if (kind === 'yearMonthDuration' && (day ?? hour ?? minute ?? second)) return undefined

  const months = Number(year ?? 0) * 12 + Number(month ?? 0)
  if (months > MAX_MONTHS) return undefined
  const minutes = (BigInt(day ?? 0) * 24n + BigInt(hour ?? 0)) * 60n + BigInt(minute ?? 0)
  const seconds = addDecimals(decimal(fromBigInt(minutes * 60n)), parseDecimal(second ?? '0')!)
  return sign ? negateDuration({ months, seconds }) : { months, seconds }
}

export function negateDuration({ months, seconds }: Duration): Duration {
  return { months: 0 - months, seconds: negateDecimal(seconds) }
}

export function formatDuration(kind: DurationKind, duration: Duration): string {
  const { months, seconds } = duration
  if (months < 0 || seconds.coefficient < 0) {
    return `-${formatDuration(kind, negateDuration(duration))}`
  }
  const [wholeDigits, fraction] = formatDecimal(seconds).split('.')
  const whole = BigInt(wholeDigits)
  const date =
    part(Math.floor(months / 12), 'Y') + part(months % 12, 'M') + part(whole / 86_400n, 'D')
  const time =
    part((whole / 3600n) % 24n, 'H') +
    part((whole / 60n) % 60n, 'M') +
    (fraction ? `${whole % 60n}.${fraction}S` : part(whole % 60n, 'S'))
  if (time) return `P${date}T${time}`
  if (date) return `P${date}`
  return kind === 'yearMonthDuration' ? 'P0M' : 'PT0S'
}

function part(amount: number | bigint, unit: string): string {
  return amount > 0 ? `${amount}${unit}` : ''
}

/** The months from which durations differ most in length (XSD 1.1 Part 2 §3.3.6.1). */
const REFERENCE_MONTHS = [
  [1696, 9],
  [1697, 2],
  [1903, 3],
  [1903, 7],
] as const

/** The length of a duration that starts on the first of a month. */
function secondsFrom([year, month]: readonly [number, number], duration: Duration): Decimal {
  const endMonth = year * 12 + month - 1 + duration.months
  const endYear = Math.floor(endMonth / 12)
  const days = dayNumber(endYear, endMonth - endYear * 12 + 1, 1) - dayNumber(year, month, 1)
  return addDecimals(decimal(multiplyIntegers(days, SECONDS_PER_DAY)), duration.seconds)
}

/** Gives nothing where the order depends on the start, as for one month and 30 days. */
export function compareDurations(left: Duration, right: Duration): number | undefined {
  if (left.months === right.months) return compareDecimals(left.seconds, right.seconds)
  const [first, ...others] = REFERENCE_MONTHS.map(start =>
    compareDecimals(secondsFrom(start, left), secondsFrom(start, right)),
  )
  return first !== 0 && others.every(order => order === first) ? first : undefined
}

/** A total order that agrees with `compareDurations`. */
export function orderDurations(left: Duration, right: Duration): number {
  if (left.months === right.months) return compareDecimals(left.seconds, right.seconds)
  const [start] = REFERENCE_MONTHS
  const order = compareDecimals(secondsFrom(start, left), secondsFrom(start, right))
  return order || Math.sign(left.months - right.months)
}
