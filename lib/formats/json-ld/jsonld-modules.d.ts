// The parts of jsonld that expansion needs. Its public `expand` copies the document first, which
// loses a key named `__proto__`, and its entry point loads an HTTP client that we never use.

declare module 'jsonld/lib/context.js' {
  export interface ActiveContext {
    mappings: Map<string, { '@id'?: string | null; _prefix?: boolean } | null>
  }
  const api: {
    getInitialContext(options: object): ActiveContext
    process(task: {
      activeCtx: ActiveContext
      localCtx: unknown
      options: object
    }): Promise<ActiveContext>
  }
  export default api
}

declare module 'jsonld/lib/expand.js' {
  const api: {
    expand(task: {
      activeCtx: import('jsonld/lib/context.js').ActiveContext
      activeProperty: string | null
      element: unknown
      options: object
    }): Promise<unknown>
  }
  export default api
}

declare module 'jsonld/lib/ContextResolver.js' {
  export interface ResolvedContext {
    document: unknown
  }
  export default class ContextResolver {
    resolve(task: object): Promise<ResolvedContext[]>
    constructor(options: {
      sharedCache: { get(key: string): unknown; set(key: string, value: unknown): void }
    })
  }
}
