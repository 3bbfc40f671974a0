import type * as RDF from '@rdfjs/types'
import { isQuadOwner, QUADS } from '../../model/quad-owners.js'
import {
  batchesOf,
  type BatchSource,
  isItems,
  type Items,
  mapBatches,
} from '../../support/batches.js'
import { isQuad, type Prefixes } from '../../model/dataset.js'
import { quoted, RdfError } from '../../support/errors.js'
import { prefixesOf } from '../../model/prefixes.js'
import type { QuadStream } from '../../model/quad-stream.js'
import { rowMaker, type SolutionLike, variablesOf } from '../../model/solution-rows.js'
import { Solutions } from '../../model/solutions.js'
import { isTerm } from '../../model/terms.js'
import { ownContext, shallowJson } from '../json-ld/object-text.js'
import type { Content, Recipient } from './content.js'
import { ObjectContent, type ObjectSettings } from './object-content.js'
import { InMemoryQuads, quadContentOf } from './quad-content.js'
import { InMemoryResults, SolutionContent } from './result-content.js'
import { Rewindable } from './rewindable.js'
import { storedContent } from './stored-content.js'

/** How many solutions of a stream are read to learn its variables. */
const VARIABLES_LOOK_AHEAD = 1024
const ENGINE_LOOK_AHEAD = 40_000

/**
 * The ways to write a value. There is one, except that a collection with no values is both a graph
 * and a result.
 */
export async function recognise(
  value: unknown,
  objects: ObjectSettings,
  recipient?: Recipient,
): Promise<Content[]> {
  if (typeof value === 'boolean') return [new InMemoryResults(value)]
  if (typeof value !== 'object' || value === null) throw notRdf(value)
  if (isQuery(value)) return recognise(await resultOf(value), objects, recipient)
  if (isSolutions(value)) return [solutionContent(value, recipient)]
  if (isQuadOwner(value) || isStatement(value)) return ofArray([value], objects, recipient)
  if (isQuadStream(value)) {
    const { stored } = value.traits
    if (stored) return [storedContent(stored, value.prefixes, recipient)]
    const source = new Rewindable(passSignal => value.batches(passSignal), recipient)
    return [await closingOnFailure(source, () => quadContentOf(source, value.traits))]
  }
  if (Array.isArray(value)) return ofArray(value, objects, recipient)
  if (isDataset(value)) return [new InMemoryQuads([...value], prefixesOf(value))]
  if (value instanceof Set) return ofArray([...value], objects, recipient)
  if (isItems(value)) return ofStream(value, objects, recipient)
  if ('match' in value && typeof value.match === 'function') {
    return recognise((value as RDF.Source).match(), objects, recipient)
  }
  const json = shallowJson(value)
  if (Array.isArray(json)) return ofArray(json, objects, recipient)
  if (typeof json !== 'object' || json === null || isTermObject(value)) throw notRdf(value)
  if (!hasContext(json, objects)) throw needsContext()
  return [new ObjectContent(json, objects, recipient)]
}

/** Unlike its stream of bindings, an RDF/JS query knows its variables. An update is not run. */
async function resultOf(query: RDF.Query<RDF.AllMetadataSupport>): Promise<unknown> {
  if (query.resultType === 'void') throw notRdf(undefined)
  if (query.resultType !== 'bindings') return query.execute()
  const { variables } = await query.metadata()
  return new Solutions(await query.execute(), variables)
}

function ofArray(
  items: readonly unknown[],
  objects: ObjectSettings,
  recipient?: Recipient,
): Content[] {
  // Where the items do not tell, a context that came with them says that they are objects.
  const areRows = objects.options.context !== undefined && !objects.isContextShared
  if (items.length === 0) {
    const empty = areRows ? new ObjectContent(items, objects) : new InMemoryQuads([])
    return [empty, solutionContent(new Solutions(), recipient)]
  }
  if (isStatement(items[0])) return [new InMemoryQuads(items as RDF.Quad[])]
  if (isQuadOwner(items[0])) return [new InMemoryQuads(quadsOfOwners(items))]
  const kind = kindOfRows(items, objects)
  if (kind === 'objects') return [new ObjectContent(items, objects, recipient)]
  const solutions = solutionContent(new Solutions(items as SolutionLike[]), recipient)
  if (kind === 'solutions') return [solutions]
  const rows = new ObjectContent(items, objects, recipient)
  return areRows ? [rows, solutions] : [solutions, rows]
}

async function ofStream(
  items: Items<unknown>,
  objects: ObjectSettings,
  recipient?: Recipient,
): Promise<Content[]> {
  const source = new Rewindable(passSignal => batchesOf(items, passSignal), recipient)
  return closingOnFailure(source, async () => {
    await source.lookAhead(1, batch => batch.length)
    const [first] = source.head
    if (isStatement(first)) {
      return [
        await quadContentOf(source as Rewindable<RDF.Quad>, { prefixes: growingPrefixesOf(items) }),
      ]
    }
    if (isQuadOwner(first)) return [await quadContentOf(derived(source, quadsOfOwners), {})]

    const areObjects = (): boolean => kindOfRows(source.head, objects) === 'objects'
    if (areObjects()) return [new ObjectContent(source, objects, recipient)]

    // Engines give bindings or Maps, and OPTIONAL can leave a variable unbound for a long time.
    const isFromEngine = isItems(first)
    await source.lookAhead(
      isFromEngine ? ENGINE_LOOK_AHEAD : VARIABLES_LOOK_AHEAD,
      batch => batch.length,
    )
    if (source.ended) return ofArray(await source.takeAll(), objects, recipient)
    if (areObjects()) return [new ObjectContent(source, objects, recipient)]
    const variables = variablesOf(source.head as SolutionLike[])
    const toRow = rowMaker(variables)
    const rows = derived(source as Rewindable<SolutionLike>, batch => batch.map(toRow))
    return [new SolutionContent(variables, rows)]
  })
}

function solutionContent(solutions: Solutions, recipient?: Recipient): Content {
  if (solutions.inMemory) return new InMemoryResults(solutions)
  const source = new Rewindable(passSignal => solutions.rows(passSignal), recipient)
  return new SolutionContent(solutions.variables, source, solutions)
}

/** Another view of a source, which takes over its keeping and its closing. */
function derived<From, To>(
  source: Rewindable<From>,
  change: (batch: readonly From[]) => readonly To[],
): Rewindable<To> {
  source.forget()
  const batches: BatchSource<To> = () => mapBatches(source.batches(), change)
  return new Rewindable(batches, undefined, () => source.close())
}

async function closingOnFailure<Result>(
  source: { close(): Promise<void> },
  work: () => Promise<Result>,
): Promise<Result> {
  try {
    return await work()
  } catch (error) {
    await source.close()
    throw error
  }
}

function quadsOfOwners(items: readonly unknown[]): RDF.Quad[] {
  return items.flatMap(item => (isQuadOwner(item) ? [...item[QUADS]()] : [item as RDF.Quad]))
}

/** Tells plain objects from solutions by the first row that has any value. */
function kindOfRows(
  rows: readonly unknown[],
  objects: ObjectSettings,
): 'objects' | 'solutions' | 'either' {
  for (const row of rows) {
    if (row == null) continue
    if (typeof row !== 'object' || Array.isArray(row) || row instanceof Promise) {
      if (objects.options.context === undefined) return 'solutions'
      throw notARow(row)
    }
    if (isItems(row) || isTermObject(row)) return 'solutions'
    const values = Object.values(row).filter(value => value != null)
    if (values.length === 0 && shallowJson(row) === row) continue
    if (values.length > 0 && values.every(isTerm)) return 'solutions'
    if (values.some(isTermObject)) throw mixedRow(row)
    if (hasContext(row, objects)) return 'objects'
    throw needsContext()
  }
  if (objects.options.context === undefined) return 'solutions'
  // A solution may bind nothing, but is never null.
  return rows.some(row => row == null) ? 'objects' : 'either'
}

function hasContext(object: object, { options }: ObjectSettings): boolean {
  return options.context !== undefined || ownContext(object) !== undefined
}

// These go by shape, not class, as the value may come from another copy of this package.

function isSolutions(value: object): value is Solutions {
  return typeof (value as Solutions).rows === 'function' && 'variables' in value
}

function isQuery(value: object): value is RDF.Query<RDF.AllMetadataSupport> {
  return typeof (value as RDF.BaseQuery).execute === 'function' && 'resultType' in value
}

function isQuadStream(value: object): value is QuadStream {
  return typeof (value as QuadStream).batches === 'function' && 'traits' in value
}

function isDataset(value: object): value is RDF.DatasetCore {
  return Symbol.iterator in value && 'size' in value && 'match' in value
}

/** An app's row may have a column named `termType`. */
function isTermObject(value: unknown): boolean {
  return isTerm(value) && typeof value.equals === 'function'
}

/** A solution may bind ?subject, ?predicate, ?object and ?graph, and is then still no quad. */
function isStatement(value: unknown): value is RDF.Quad {
  if (!isQuad(value)) return false
  return isTerm(value) || 'equals' in value || (value as RDF.Quad).graph.termType === 'DefaultGraph'
}

/** The stream's own object, not a copy, as it gains prefixes while it is read. */
function growingPrefixesOf(stream: object): Prefixes | undefined {
  const { prefixes } = stream as { prefixes?: Prefixes }
  const areText = prefixes && Object.values(prefixes).every(iri => typeof iri === 'string')
  return areText ? prefixes : undefined
}

function needsContext(): RdfError {
  const message =
    'A plain object needs "@context" or the option "context" to say what its keys mean. ' +
    'If it is meant as a row of query results, each value must be an RDF/JS term'
  return new RdfError('INVALID_ARGUMENT', message)
}

function notARow(row: unknown): RdfError {
  let got = Array.isArray(row) ? 'an array' : `a ${typeof row}`
  if (row instanceof Promise) got = 'a promise; await it first'
  return new RdfError('INVALID_ARGUMENT', `Each row must be an object, but one is ${got}`)
}

function mixedRow(row: object): RdfError {
  const [name] = Object.entries(row).find(([, value]) => value != null && !isTerm(value))!
  const message =
    `The value of ${quoted(name)} is not an RDF/JS term, though others in its row are. ` +
    'A solution holds only terms, and a plain object none'
  return new RdfError('INVALID_ARGUMENT', message)
}

function notRdf(value: unknown): RdfError {
  const got = value === null ? 'null' : typeof value
  const advice = got === 'string' ? '. For RDF text, pass parse(text)' : ''
  return new RdfError(
    'INVALID_ARGUMENT',
    `Expected quads, plain objects, solutions or a boolean (a dataset, array, iterable or stream), but got ${got}${advice}`,
  )
}
