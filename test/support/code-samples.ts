/** The JavaScript and TypeScript blocks of a Markdown page. */
export function codeSamples(markdown) {
  return [...markdown.matchAll(/^```(js|ts)\n([^]*?)^```/gm)].map(
    ({ 1: language, 2: code, index }) => ({
      language,
      code,
      line: markdown.slice(0, index).split('\n').length,
    }),
  )
}
