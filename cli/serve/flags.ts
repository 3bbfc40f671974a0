import type { Flags, FlagValues } from '../command.js'
import { STORE_FLAGS } from '../input/open-store.js'
import { LIMIT_FLAGS } from './limits.js'

const SITE_FLAGS = {
  publish: {
    type: 'string',
    value: 'IRI',
    help: 'The namespace to publish (default: that of most subjects)',
  },
  title: { type: 'string', value: 'TEXT', help: "The site's title (default: the data's own)" },
  stylesheet: { type: 'string', value: 'FILE|URL', help: "A style sheet for the site's pages" },
  footer: { type: 'string', value: 'TEXT', help: "A footer for the site's pages" },
} as const satisfies Flags

const LDP_FLAGS = {
  'page-size': { type: 'string', value: 'N', help: 'LDP: the most members in one answer' },
  'no-require-if-match': { type: 'boolean', help: 'LDP: let a PUT replace without If-Match' },
  'recreate-deleted': { type: 'boolean', help: "LDP: let a deleted resource's IRI be used again" },
  'create-containers': { type: 'boolean', help: 'LDP: let a PUT create missing containers' },
} as const satisfies Flags

export const SERVE_FLAGS = {
  port: {
    type: 'string',
    short: 'p',
    value: 'N',
    help: 'Port, or 0 for a free one (default: 3000)',
  },
  host: { type: 'string', value: 'H', help: 'Address to listen on (default: 127.0.0.1)' },
  watch: { type: 'boolean', help: 'Load the files again whenever they change' },
  ...SITE_FLAGS,
  write: { type: 'boolean', help: 'Take writes: from anyone, unless RDFWARE_WRITE_TOKEN is set' },
  shapes: {
    type: 'string',
    multiple: true,
    value: 'FILE',
    help: 'Refuse writes that break these SHACL shapes',
  },
  cors: {
    type: 'string',
    multiple: true,
    value: 'ORIGIN',
    help: 'Let pages on this origin, or *, use it',
  },
  'public-url': { type: 'string', value: 'URL', help: 'Its URL behind a proxy, with any path' },
  'public-origin': { type: 'string', value: 'ORIGIN', help: 'The same, with no path' },
  log: { type: 'boolean', help: 'Print a line for each request' },
  workers: {
    type: 'string',
    value: 'N',
    help: 'Processes to serve --db or --endpoint (default: 1)',
  },
  ...STORE_FLAGS,
  timeout: { ...STORE_FLAGS.timeout, help: `${STORE_FLAGS.timeout.help} (default: 30000)` },
  ...LIMIT_FLAGS,
  ...LDP_FLAGS,
} as const satisfies Flags

export type ServeValues = FlagValues<typeof SERVE_FLAGS>
