/**
 * A copy of a substring. V8 keeps a long substring as a view of its parent, so one term kept from
 * each piece of input would keep the whole document in memory. Slicing a joined string copies it.
 */
export function detach(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1)
}
