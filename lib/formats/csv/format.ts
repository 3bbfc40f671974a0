import type { Format } from '../format.js'
import { writeCsv } from './writer.js'

export const csv: Format = {
  id: 'csv',
  name: 'CSV',
  mediaTypes: ['text/csv'],
  extensions: ['csv'],
  detect: head => /^"?[\p{L}\p{N}_]+"?[,;]/u.test(head),
  readResults: async (text, context) => (await import('./reader.js')).readCsv(text, context),
  writeResults: writeCsv,
}
