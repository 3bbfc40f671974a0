import { blankNode, literal, quad } from '../../lib/model/factory.js'
import { ex, q } from './store-contract/contract.js'

/** What `test/fixtures/disk-store-v1` holds: every kind of term and of page. Never change either. */
export const VERSION_1 = {
  quads: [
    ...Array.from({ length: 1100 }, (_, at) => q(`s${at % 37} p o${at % 31}`)),
    q('a p "plain" g'),
    quad(blankNode('node'), ex('p'), literal('007', ex('type')), blankNode('graph')),
    quad(ex('a'), ex('p'), literal('žluť 𝄞', 'cs')),
    quad(ex('a'), ex('p'), literal('a', { language: 'ar', direction: 'rtl' })),
    quad(ex('a'), ex('p'), literal('a', { language: 'en', direction: 'ltr' })),
    quad(ex('a'), ex('p'), literal('lone \ud800')),
    quad(ex('a'), ex('p'), literal('long '.repeat(300))),
    quad(ex('a'), ex('p'), quad(ex('b'), ex('p'), q('c p "nested"'))),
  ],
  emptyGraph: ex('empty'),
  prefixes: { ex: 'http://example.org/' },
  records: Array.from({ length: 40 }, (_, at): [string, string] => [`key/${at + 10}`, `${at}`]),
  /** Its id is in the record `blob`. */
  blob: 'some bytes',
}
