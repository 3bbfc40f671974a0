export type Position = 'subject' | 'predicate' | 'object' | 'graph'

export const POSITIONS: readonly Position[] = ['subject', 'predicate', 'object', 'graph']
