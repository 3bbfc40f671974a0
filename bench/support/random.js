const SYLLABLES = 'an bel cor da el fin gra hu is jo ka lu mor ne o pra qui ro sa tu'.split(' ')

/** Ways to draw values. One seed always gives the same ones. */
export function seededRandom(seed) {
  let state = seed
  /** Mulberry32: a number from 0 up to 1. */
  const fraction = () => {
    state = (state + 0x6d2b79f5) | 0
    let mixed = Math.imul(state ^ (state >>> 15), state | 1)
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61)
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32
  }
  const below = count => Math.floor(fraction() * count)
  const between = (least, most) => least + below(most - least + 1)
  const pick = items => items[below(items.length)]
  // The multiplier scatters the popular ones, so that popularity does not follow the order of loading.
  const skewed = count => (Math.floor(count * fraction() ** 3) * 7919) % count
  const several = (least, most, make) => Array.from({ length: between(least, most) }, make)
  /** The value, or else an empty list. */
  const maybe = (chance, value) => (fraction() < chance ? value : [])
  const word = () => several(2, 3, () => pick(SYLLABLES)).join('')
  const words = (least, most) => several(least, most, word).join(' ')
  /** A day of one of these years, as in 2024-02-29. */
  const day = (firstYear, lastYear) =>
    new Date(Date.UTC(between(firstYear, lastYear), 0, between(1, 365))).toISOString().slice(0, 10)
  return { fraction, below, between, pick, skewed, several, maybe, word, words, day }
}
