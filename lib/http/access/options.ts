import type { IncomingMessage } from 'node:http'
import type { Dataset } from '../../model/dataset.js'
import type { GraphName } from '../../store/store.js'
import type { OptionNames } from '../../support/option-spelling.js'
import type { CorsOptions, CorsOrigins } from './cors.js'

/** What a request would do to the data. */
export type AccessAction = 'read' | 'write'

/** What a request is about, as far as the protocol can tell before it runs. */
export interface AccessDetails {
  /** The resource or named graph. Absent for SPARQL, the default graph and the whole dataset. */
  readonly iri?: string
  /** The one graph that a Graph Store request addresses. */
  readonly graph?: GraphName
  /** The text of a SPARQL query or update. */
  readonly sparql?: string
}

/**
 * Says whether one client may read or write a graph. Only `true` allows it. It cannot be async, and
 * may be called for every graph of the store, so keep it quick.
 */
export type GraphPermission = (graph: GraphName, action: AccessAction) => boolean

/** What `validate` is told about a write. */
export interface ValidationDetails {
  /** The server's own request. */
  readonly request: IncomingMessage | Request
  /** The resource or named graph. Absent for the default graph. */
  readonly iri?: string
}

/**
 * What `validate` returns. `false`, a message, or a report that does not conform refuses the write.
 */
export type Verdict = boolean | string | ValidationReport | void

/** The part of a SHACL validation report that the client is told. */
export interface ValidationReport {
  /** `false` refuses the write. */
  readonly conforms: boolean
  /** The faults, which are listed in the 422 response. */
  readonly results?: readonly {
    readonly message?: readonly { readonly value: string }[]
    readonly focusNode?: { readonly value: string } | null
    readonly path?: { readonly value: string } | null
  }[]
}

/** Who may use a middleware. */
export interface ReadAccessOptions {
  /**
   * Runs before each read and write, and must return `true`. Otherwise the answer is 403. To ask
   * for a login, throw an error with `status: 401` and any `headers`. It decides on a whole
   * request: to hide some graphs from a query, use `graphAccess`.
   * @defaultValue everyone may read, and may write if `writable` is set
   */
  authorize?(
    request: IncomingMessage | Request,
    action: AccessAction,
    details: AccessDetails,
  ): boolean | Promise<boolean>
  /**
   * Is called once for a request, and returns a function that says which graphs its client may read
   * and write. A graph that it may not read seems not to exist, and a write to one that it may not
   * write is 403. It needs a `MemoryStore` or a `DiskStore`.
   * @defaultValue every graph is open to every client
   */
  graphAccess?(request: IncomingMessage | Request): GraphPermission | Promise<GraphPermission>
  /**
   * The other origins whose pages may make requests. `true` allows every page, so list the origins
   * if the middleware is writable.
   * @defaultValue none
   */
  cors?: CorsOrigins | CorsOptions
}

/** Who may use a middleware that can write. */
export interface AccessOptions extends ReadAccessOptions {
  /**
   * Whether clients may change the data. Without it, a write is 403. Give `authorize` too, or
   * anyone can write.
   * @defaultValue `false`
   */
  writable?: boolean
  /**
   * Is called before the commit with the whole new state of each graph or resource that a write
   * changes. To refuse with 422, return `false`, a message, or a SHACL report that does not
   * conform.
   */
  validate?(data: Dataset, details: ValidationDetails): Verdict | Promise<Verdict>
}

/** The options for one kind of server, whose own type of request the guards are then given. */
export type ForRequest<Options, Incoming> = Omit<Options, keyof Guards<Incoming>> &
  Pick<Guards<Incoming>, keyof Options & keyof Guards<Incoming>>

interface Guards<Incoming> {
  /**
   * Runs before each read and write, and must return `true`. Otherwise the answer is 403. To ask
   * for a login, throw an error with `status: 401` and any `headers`. It decides on a whole
   * request: to hide some graphs from a query, use `graphAccess`.
   * @defaultValue everyone may read, and may write if `writable` is set
   */
  authorize?(
    request: Incoming,
    action: AccessAction,
    details: AccessDetails,
  ): boolean | Promise<boolean>
  /**
   * Is called once for a request, and returns a function that says which graphs its client may read
   * and write. A graph that it may not read seems not to exist, and a write to one that it may not
   * write is 403. It needs a `MemoryStore` or a `DiskStore`.
   * @defaultValue every graph is open to every client
   */
  graphAccess?(request: Incoming): GraphPermission | Promise<GraphPermission>
}

/** @internal */
export const ACCESS_OPTIONS: OptionNames<AccessOptions> = {
  writable: true,
  authorize: true,
  graphAccess: true,
  validate: true,
  cors: { origin: true, credentials: true },
}
