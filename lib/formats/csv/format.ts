import type { Format } from '../format.js'
import { writeCsv } from './writer.js'

export const csv: Format = {
  id: 'csv',
  name: 'CSV',
  mediaTypes: ['text/csv'],
  extensions: ['csv'],
  writeResults: writeCsv,
}
