import type { Value } from '../../model/xsd/index.js'
import type { TermId } from '../../storage/snapshot.js'
import type { Batch } from '../runtime/batch.js'

// An expression compiles to a closure of one of three forms. In each, an error is "nothing".

export type Evaluate = (batch: Batch, row: number) => Value | undefined

/** Gives the effective boolean value. */
export type Test = (batch: Batch, row: number) => boolean | undefined

/** Gives the id of the result, or `UNBOUND`. */
export type Identify = (batch: Batch, row: number) => TermId

/** @param compared Whether equal results must get equal ids. */
export type Identifier = (compared: boolean) => Identify
