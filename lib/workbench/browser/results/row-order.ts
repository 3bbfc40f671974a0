import type * as RDF from '@rdfjs/types'
import type { Row } from '../../../model/solutions.js'
import { orderValues } from '../../../model/term-order.js'
import { toValue } from '../../../model/xsd/parse.js'
import type { Slicer } from '../slices.js'

export interface Sorting {
  readonly column: number
  readonly direction: 'ascending' | 'descending'
}

/** As ORDER BY would: numbers and dates by value, whatever their lexical form. */
export async function sortRows(
  rows: readonly Row[],
  { column, direction }: Sorting,
  slicer: Slicer,
): Promise<Row[]> {
  const sign = direction === 'ascending' ? 1 : -1
  const keyed = await slicer.map(rows, row => ({ row, key: row[column] && toValue(row[column]) }))
  const sorted = await slicer.sort(keyed, (left, right) => sign * orderValues(left.key, right.key))
  return sorted.map(({ row }) => row)
}

/** The rows in which some term, as shown or in full, holds the text. Case is ignored. */
export async function filterRows(
  rows: readonly Row[],
  text: string,
  shownAs: (term: RDF.Term) => string,
  slicer: Slicer,
): Promise<Row[]> {
  const wanted = text.toLowerCase()
  const holds = (term: RDF.Term | undefined): boolean =>
    term !== undefined && `${term.value}\n${shownAs(term)}`.toLowerCase().includes(wanted)
  const matches = await slicer.map(rows, row => row.some(holds))
  return rows.filter((_, at) => matches[at])
}
