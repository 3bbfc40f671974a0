export { applyPatch, patchToSse } from './apply-patch.js'
export type { PatchOptions } from './options.js'
