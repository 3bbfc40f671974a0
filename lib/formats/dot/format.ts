import type { Format } from '../format.js'

export const dot: Format = {
  id: 'dot',
  name: 'Graphviz DOT',
  mediaTypes: ['text/vnd.graphviz'],
  extensions: ['dot', 'gv'],
  namedGraphs: true,
  presentation: true,
  async *writeQuads(input, options) {
    const { writeDot } = await import('./writer.js')
    yield* writeDot(input, options)
  },
}
