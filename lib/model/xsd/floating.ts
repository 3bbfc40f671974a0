export type FloatingKind = 'float' | 'double'

const FINITE = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/

/** Nine digits tell any two floats apart. */
const FLOAT_DIGITS = 9
/** A normal float gives back any six digits, so a shorter spelling shows as trailing zeros. */
const SURE_FLOAT_DIGITS = 6
const LEAST_NORMAL_FLOAT = 2 ** -126

export function parseFloating(kind: FloatingKind, text: string): number | undefined {
  if (FINITE.test(text)) return kind === 'float' ? Math.fround(Number(text)) : Number(text)
  if (text === 'INF' || text === '+INF') return Infinity
  if (text === '-INF') return -Infinity
  return text === 'NaN' ? NaN : undefined
}

/** A finite value as by `toExponential`, in the fewest digits that read back as the same value. */
export function shortestExponential(kind: FloatingKind, value: number): string {
  if (kind === 'double') return value.toExponential()
  const fewest = Math.abs(value) < LEAST_NORMAL_FLOAT ? 1 : SURE_FLOAT_DIGITS
  for (let digits = fewest; digits < FLOAT_DIGITS; digits++) {
    const rounded = Number(value.toExponential(digits - 1))
    if (Math.fround(rounded) === value) return rounded.toExponential()
  }
  return value.toExponential(FLOAT_DIGITS - 1)
}

export function formatFloating(kind: FloatingKind, value: number): string {
  if (Number.isNaN(value)) return 'NaN'
  if (!Number.isFinite(value)) return value > 0 ? 'INF' : '-INF'
  if (Object.is(value, -0)) return '-0.0E0'
  const [mantissa, exponent] = shortestExponential(kind, value).split('e')
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`
}
