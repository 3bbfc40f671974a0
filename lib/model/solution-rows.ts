import type * as RDF from '@rdfjs/types'
import { quoted, RdfError } from '../support/errors.js'
import { isTerm } from './terms.js'

/** One row of a SELECT query's results: terms by variable name. An unbound variable is absent. */
export type Solution = Readonly<Record<string, RDF.Term | undefined>>

/** One solution as an array, in the order of the variables. */
export type Row = readonly (RDF.Term | undefined)[]

/** One solution as any library gives it: an object of terms, a Map, or RDF/JS bindings. */
export type SolutionLike =
  | Readonly<Record<string, RDF.Term | null | undefined>>
  | Iterable<readonly [string | RDF.Variable, RDF.Term | undefined]>

export function variableName(variable: string | RDF.Variable): string {
  return typeof variable === 'string' ? variable.replace(/^[?$]/, '') : variable.value
}

function entriesOf(solution: SolutionLike): [string, unknown][] {
  if (
    typeof solution !== 'object' ||
    solution === null ||
    Array.isArray(solution) ||
    isTerm(solution) ||
    solution instanceof Promise
  ) {
    throw isTerm(solution) && solution.termType === 'Quad' ? notAQuad() : notASolution()
  }
  const entries = Symbol.iterator in solution ? [...solution] : Object.entries(solution)
  if (!entries.every(entry => Array.isArray(entry))) throw notASolution()
  return entries.map(([variable, term]) => [variableName(variable), term])
}

function notASolution(): RdfError {
  return new RdfError('INVALID_ARGUMENT', 'A solution is an object or a Map of terms by variable')
}

/** A sound quad is never taken for a solution, so this one holds something other than terms. */
function notAQuad(): RdfError {
  return new RdfError(
    'INVALID_ARGUMENT',
    "A quad is made of terms, such as literal('Ann'), and cannot stand among solutions",
  )
}

/** Every variable that the solutions name, in the order they first appear. */
export function variablesOf(solutions: Iterable<SolutionLike>): string[] {
  const names = new Set<string>()
  for (const solution of solutions) {
    for (const [name] of entriesOf(solution)) names.add(name)
  }
  return [...names]
}

/** Makes rows for these variables. Binding any other is an error, as its value would be lost. */
export function rowMaker(variables: readonly string[]): (solution: SolutionLike) => Row {
  const positions = new Map(variables.map((name, at) => [name, at]))
  return solution => {
    const row = new Array<RDF.Term | undefined>(variables.length).fill(undefined)
    for (const [name, term] of entriesOf(solution)) {
      if (term == null) continue
      if (!isTerm(term)) {
        throw new RdfError('INVALID_ARGUMENT', `The value of ${quoted(name)} is not an RDF/JS term`)
      }
      const at = positions.get(name)
      if (at === undefined) throw unlistedVariable(name)
      row[at] = term
    }
    return row
  }
}

function unlistedVariable(name: string): RdfError {
  const problem = `A solution binds ${quoted(name)}, which is not among the variables`
  return new RdfError(
    'INVALID_ARGUMENT',
    `${problem}. List them all: new Solutions(rows, variables)`,
  )
}

/** The object has no prototype, so any name can be a variable. */
export function solutionOf(variables: readonly string[], row: Row): Solution {
  const solution = Object.create(null) as Record<string, RDF.Term>
  for (let at = 0; at < variables.length; at++) {
    const term = row[at]
    if (term !== undefined) solution[variables[at]] = term
  }
  return solution
}
