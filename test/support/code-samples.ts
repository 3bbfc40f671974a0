import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'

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

/** Saves each Turtle block of a page under the name in its first line. */
export async function writeDataFiles(folder, markdown) {
  for (const [, text, name] of markdown.matchAll(/^```turtle\n(# (\S+)\n[^]*?)^```/gm)) {
    await writeFile(join(folder, name), text)
  }
}

/** The commands in a page's console blocks, each with what it is said to print. */
export function transcripts(markdown) {
  return [...markdown.matchAll(/^```console\n([^]*?)^```/gm)].flatMap(([, block]) =>
    [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, output]) => ({
      command,
      output,
    })),
  )
}
