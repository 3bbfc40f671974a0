import { dateOfDay, dayNumber, daysInMonth, SECONDS_PER_DAY } from './calendar.js'
import { withoutTrailingZeros } from './decimal.js'

export type DateTimeKind =
  'dateTime' | 'date' | 'time' | 'gYearMonth' | 'gYear' | 'gMonthDay' | 'gMonth' | 'gDay'

/** The start of a date or time on the time line. */
export interface DateTime {
  /** Whole seconds since 1970. A value with no time zone counts as UTC. */
  readonly instant: number
  /** The digits after the point, without trailing zeros, so that they compare as text. */
  readonly fraction: string
  /** The time zone in minutes east of UTC. */
  readonly offset: number | undefined
}

/** What the calendar and the clock show in a value's own time zone. */
export interface Fields {
  year: number
  month: number
  day: number
  hour: number
  minute: number
  second: number
}

export const MAX_OFFSET = 14 * 60

/** XSD lets years be limited. With eight digits, seconds since 1970 stay a safe integer. */
export const MAX_YEAR = 99_999_999

/** Stands in for the fields that a kind lacks: a long month of a leap year. */
const REFERENCE: Fields = { year: 1972, month: 1, day: 1, hour: 0, minute: 0, second: 0 }

/** Each kind's lexical form, before the time zone. A letter of `FIELD_SYNTAX` marks a field. */
const LAYOUTS: Record<DateTimeKind, string> = {
  dateTime: 'Y-M-DTh:m:s',
  date: 'Y-M-D',
  time: 'h:m:s',
  gYearMonth: 'Y-M',
  gYear: 'Y',
  gMonthDay: '--M-D',
  gMonth: '--M',
  gDay: '---D',
}

const FIELD_LETTER = /[YMDhms]/g
const FIELD_SYNTAX: Record<string, string> = {
  Y: String.raw`(?<year>-?(?:[1-9]\d{4,7}|\d{4}))`,
  M: String.raw`(?<month>0[1-9]|1[0-2])`,
  D: String.raw`(?<day>0[1-9]|[12]\d|3[01])`,
  h: String.raw`(?<hour>[01]\d|2[0-4])`,
  m: String.raw`(?<minute>[0-5]\d)`,
  s: String.raw`(?<second>[0-5]\d)(?:\.(?<fraction>\d+))?`,
}
const ZONE_SYNTAX = String.raw`(?<zone>Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`

export const DATE_TIME_KINDS = Object.keys(LAYOUTS) as DateTimeKind[]

export function dateTimeParser(kind: DateTimeKind): (text: string) => DateTime | undefined {
  const syntax = LAYOUTS[kind].replace(FIELD_LETTER, letter => FIELD_SYNTAX[letter])
  const pattern = new RegExp(`^${syntax}${ZONE_SYNTAX}$`)
  return text => {
    const parts: Partial<Record<string, string>> | undefined = pattern.exec(text)?.groups
    if (parts === undefined) return undefined
    const fields = {
      year: Number(parts.year ?? REFERENCE.year),
      month: Number(parts.month ?? REFERENCE.month),
      day: Number(parts.day ?? REFERENCE.day),
      hour: Number(parts.hour ?? 0),
      minute: Number(parts.minute ?? 0),
      second: Number(parts.second ?? 0),
    }
    const fraction = withoutTrailingZeros(parts.fraction ?? '')
    if (fields.day > daysInMonth(fields.year, fields.month)) return undefined
    if (fields.hour === 24) {
      if (fields.minute > 0 || fields.second > 0 || fraction !== '') return undefined
      if (kind === 'time') fields.hour = 0
    }
    return fromFields(fields, fraction, parseZone(parts.zone))
  }
}

function parseZone(zone: string | undefined): number | undefined {
  if (zone === undefined) return undefined
  if (zone === 'Z') return 0
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4))
  return zone[0] === '-' ? 0 - minutes : minutes
}

export function fromFields(fields: Fields, fraction: string, offset: number | undefined): DateTime {
  const { year, month, day, hour, minute, second } = fields
  const minutes = hour * 60 + minute - (offset ?? 0)
  const instant = dayNumber(year, month, day) * SECONDS_PER_DAY + minutes * 60 + second
  return { instant, fraction, offset }
}

export function fieldsOf({ instant, offset = 0 }: DateTime): Fields {
  const local = instant + offset * 60
  const days = Math.floor(local / SECONDS_PER_DAY)
  const seconds = local - days * SECONDS_PER_DAY
  const { year, month, day } = dateOfDay(days)
  const hour = Math.floor(seconds / 3600)
  return { year, month, day, hour, minute: Math.floor(seconds / 60) % 60, second: seconds % 60 }
}

export function hasField(kind: DateTimeKind, field: keyof Fields): boolean {
  const letters = { year: 'Y', month: 'M', day: 'D', hour: 'h', minute: 'm', second: 's' }
  return LAYOUTS[kind].includes(letters[field])
}

/** Drops the fields that a kind lacks. */
export function narrowTo(kind: DateTimeKind, value: DateTime): DateTime {
  if (kind === 'dateTime') return value
  const fields = fieldsOf(value)
  for (const field of Object.keys(fields) as (keyof Fields)[]) {
    if (!hasField(kind, field)) fields[field] = REFERENCE[field]
  }
  return fromFields(fields, kind === 'time' ? value.fraction : '', value.offset)
}

export function formatDateTime(kind: DateTimeKind, value: DateTime): string {
  const { year, month, day, hour, minute, second } = fieldsOf(value)
  const texts: Record<string, string> = {
    Y: (year < 0 ? '-' : '') + padded(Math.abs(year), 4),
    M: padded(month),
    D: padded(day),
    h: padded(hour),
    m: padded(minute),
    s: padded(second) + (value.fraction && `.${value.fraction}`),
  }
  return LAYOUTS[kind].replace(FIELD_LETTER, letter => texts[letter]) + formatZone(value.offset)
}

function formatZone(offset: number | undefined): string {
  if (offset === undefined) return ''
  if (offset === 0) return 'Z'
  const minutes = Math.abs(offset)
  return `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}:${padded(minutes % 60)}`
}

function padded(value: number, width = 2): string {
  return String(value).padStart(width, '0')
}

export function compareInstants(left: DateTime, right: DateTime): number {
  if (left.instant !== right.instant) return left.instant < right.instant ? -1 : 1
  if (left.fraction === right.fraction) return 0
  return left.fraction < right.fraction ? -1 : 1
}

/** Whether the order of two values depends on a time zone that one of them lacks. */
export function isIndeterminate(left: DateTime, right: DateTime): boolean {
  if ((left.offset === undefined) === (right.offset === undefined)) return false
  return Math.abs(left.instant - right.instant) <= MAX_OFFSET * 60
}

export function fromDate(date: Date): DateTime {
  const fraction = withoutTrailingZeros(padded(date.getUTCMilliseconds(), 3))
  return { instant: Math.floor(date.getTime() / 1000), fraction, offset: 0 }
}

/** Drops digits past the millisecond. Gives an invalid date past the range of `Date`. */
export function toDate({ instant, fraction }: DateTime): Date {
  return new Date(instant * 1000 + Number(fraction.slice(0, 3).padEnd(3, '0')))
}
