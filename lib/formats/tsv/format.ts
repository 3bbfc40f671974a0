import type { Format } from '../format.js'
import { writeTsv } from './writer.js'

export const tsv: Format = {
  id: 'tsv',
  name: 'TSV',
  mediaTypes: ['text/tab-separated-values'],
  extensions: ['tsv'],
  detect: head => /^[?$][\p{L}\p{N}_]/u.test(head),
  readResults: async (text, context) => (await import('./reader.js')).readTsv(text, context),
  writeResults: writeTsv,
}
