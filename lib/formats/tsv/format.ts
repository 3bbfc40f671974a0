import type { Format } from '../format.js'
import { writeTsv } from './writer.js'

export const tsv: Format = {
  id: 'tsv',
  name: 'TSV',
  mediaTypes: ['text/tab-separated-values'],
  extensions: ['tsv'],
  writeResults: writeTsv,
}
