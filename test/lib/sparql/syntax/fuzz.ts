import fc from 'fast-check'

/** Texts made from samples by a few deletions, and insertions of tokens from other samples. */
export function mutationsOf(samples: string[]) {
  const split = samples.map(text => text.match(/"[^"]*"\S*?(?=[\s)])|[()]|[^\s()]+/g)!)
  const edit = fc.record({
    at: fc.nat(1000),
    removed: fc.nat(2),
    added: fc.array(fc.constantFrom(...new Set(split.flat())), { maxLength: 1 }),
  })
  return fc
    .tuple(fc.constantFrom(...split), fc.array(edit, { minLength: 1, maxLength: 2 }))
    .map(([sample, edits]) => {
      const tokens = [...sample]
      for (const { at, removed, added } of edits)
        tokens.splice(at % tokens.length, removed, ...added)
      return tokens.join(' ').replaceAll('<< (', '<<(').replaceAll(') >>', ')>>')
    })
}

export const FUZZ = {
  seed: Number(process.env.FUZZ_SEED ?? 1),
  numRuns: Number(process.env.FUZZ_RUNS ?? 1500),
}
