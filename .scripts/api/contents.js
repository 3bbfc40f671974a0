/** What each entry point is for, by its name in entry-points.js. */
export const SUMMARIES = {
  index: 'Middleware for Express, Connect and `node:http`, with terms, formats, stores and models.',
  fetch: 'The middlewares as functions from a `Request` to a `Response`, as Hono and Workers need.',
  next: 'Content negotiation for Next.js routes.',
  fastify: 'Content negotiation as a Fastify plugin, and a way to mount the other middlewares.',
  disk: 'A store that keeps its data in a directory.',
  workbench: 'A page for running SPARQL queries, and for checking and converting RDF.',
  site: 'A browsable site for a dataset.',
}

/**
 * The sections of the main page, with the source paths whose declarations they hold, in order.
 * A declaration goes under the longest path that its file starts with.
 */
export const SECTIONS = {
  'Answering requests': [
    'middleware/rdf',
    'middleware/respond',
    'middleware/sparql.',
    'lib/http/handler',
    'lib/http/response/',
    'lib/http/negotiation/',
    'middleware/',
  ],
  'Serving files and stores': [
    'middleware/static-',
    'middleware/sparql-endpoint',
    'middleware/graph-store',
    'middleware/linked-data',
    'middleware/ldp',
    'lib/http/protocols/static-rdf/',
    'lib/http/protocols/sparql-endpoint/',
    'lib/http/protocols/graph-store/',
    'lib/http/protocols/linked-data/',
    'lib/http/protocols/',
  ],
  'Options that middlewares share': ['lib/http/exchange', 'lib/http/access/', 'lib/http/'],
  'Terms and datasets': [
    'lib/model/factory',
    'lib/model/namespace',
    'lib/model/vocab/',
    'lib/model/dataset',
    'lib/model/',
    'lib/support/',
  ],
  'Reading and writing': [
    'lib/formats/parse',
    'lib/client/open',
    'lib/formats/serialize',
    'lib/model/quad-stream',
    'lib/formats/reading/read-options',
    'lib/formats/writing/',
    'lib/client/',
    'lib/formats/',
  ],
  Stores: ['lib/store/memory/', 'lib/store/remote/', 'lib/store/store', 'lib/store/'],
  'Queries and patches': [
    'lib/model/solution',
    'lib/sparql/options',
    'lib/store/local/pattern-query',
    'lib/patch/',
    'lib/sparql/',
  ],
  Models: ['lib/resources/model', 'lib/resources/definition/', 'lib/resources/'],
  Errors: ['lib/support/errors'],
}

/** Types that the package does not export, and whose entries would tell a user nothing more. */
export const HIDDEN_TYPES = [
  'DefaultRequest',
  'ForRequest',
  'ItemStream',
  'Related',
  'RemoteReader',
  'SnapshotReader',
  'StandardSchema',
  'TypedQueries',
]
