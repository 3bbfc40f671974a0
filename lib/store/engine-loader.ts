import type * as Engine from '../sparql/engine.js'

let engine: Promise<typeof Engine> | undefined

/** The SPARQL engine, loaded on first use. */
export function loadEngine(): Promise<typeof Engine> {
  return (engine ??= import('../sparql/engine.js'))
}
