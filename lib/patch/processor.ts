/** The parts that are loaded when the first patch arrives. */
export { parsePatch } from './parse.js'
export { printPatch } from './sse.js'
export { patchDataset, patchTransaction } from './targets.js'
