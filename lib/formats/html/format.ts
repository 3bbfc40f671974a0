import type { Format } from '../format.js'

export const html: Format = {
  id: 'html',
  name: 'HTML',
  mediaTypes: ['text/html', 'application/xhtml+xml'],
  extensions: ['html', 'htm', 'xhtml'],
  namedGraphs: true,
  presentation: true,
  async *writeQuads(input, options) {
    yield* (await import('./writer.js')).writeQuadsPage(input, options)
  },
  async *writeResults(results, options) {
    yield* (await import('./writer.js')).writeResultsPage(results, options)
  },
}
