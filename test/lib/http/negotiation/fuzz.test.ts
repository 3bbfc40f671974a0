import assert from 'node:assert/strict'
import fc from 'fast-check'
import { problemReply } from '../../../../lib/http/response/problem.js'
import { Responder } from '../../../../lib/http/response/responder.js'
import { MemoryAccount } from '../../../../lib/support/memory-account.js'
import { trig } from '../../../support/terms.js'

const NS = 'http://www.w3.org/ns/json-ld#'
const CONTEXT = 'https://ctx.example/v1'
const MARKS = [...'",;=\\/*<> \t\'%é\0', '\\"', '__proto__', 'constructor']
const ACCEPT_PIECES = [
  ...MARKS,
  ...['*/*', 'text/*', 'text/turtle', 'text/html', 'application/ld+json', 'application/json'],
  ...[';q=0', ';q=.5', ';q=1e9', ';charset=', 'utf-8', ';profile=', ', '],
  ...['framed', 'flattened', 'compacted'].map(name => `application/ld+json;profile=${NS}${name}`),
]
const LINK_PIECES = [
  ...MARKS,
  ...[`<${CONTEXT}>`, '<__proto__>', '; rel=', `; rel="${NS}context"`, `; rel=${NS}frame`],
  ...['; uri=', "; title*=x''%", '; anchor=', ', '],
]

const memory = MemoryAccount.open(Infinity)
const graph = trig(':s :p "o" .')
const responder = new Responder({
  contexts: { [CONTEXT]: { '@context': { '@vocab': 'http://example.org/' } } },
})

/** The status of the answer, having checked that it is a document or a refusal. */
async function statusFor(headers) {
  const request = {
    method: 'GET',
    url: new URL('http://example.org/'),
    header: name => headers[name],
    memory,
  }
  let reply
  try {
    reply = await responder.reply(request, graph)
  } catch (error) {
    assert.deepEqual([error.name, error.code], ['RdfError', 'NOT_ACCEPTABLE'])
    return problemReply(request, error).status
  }
  assert.match(reply.headers['content-type'], /^[\w+-]+\/[\w+-]+(?:; [ -~]+)?$/)
  assert.match(String(reply.body), /example\.org/)
  return reply.status
}

const headerOf = pieces =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 12 }).map(parts => parts.join(''))

describe('negotiation with arbitrary headers', () => {
  after(() => memory.close())

  it('gives a document or a 406 for any Accept and Link', async () => {
    const statuses = new Set()
    const accepts = fc.oneof(headerOf(ACCEPT_PIECES), fc.constant('application/ld+json'))
    const property = fc.asyncProperty(accepts, headerOf(LINK_PIECES), async (accept, link) => {
      statuses.add(await statusFor({ accept, link }))
    })
    await fc.assert(property, {
      seed: Number(process.env.FUZZ_SEED ?? 2),
      numRuns: Number(process.env.FUZZ_RUNS ?? 1000),
    })
    assert.deepEqual([...statuses].sort(), [200, 406])
  })

  // At 16 times Node's header limit, linear work takes milliseconds and quadratic work minutes,
  // so the runner's time limit tells them apart on any machine.
  describe('of great length', () => {
    const long = piece => piece.repeat((256 * 1024) / piece.length)
    const pieces = [' ', '"', '\\"', '<', '<>', ';', 'a', '1', ';a', 'a/b,', '<a>;x="']
    const names = Array.from({ length: 16_000 }, (_, at) => `;a${at}=b`).join('')

    for (const piece of pieces) {
      it(`reads ${JSON.stringify(piece)} over and over`, async () => {
        const accept = `application/ld+json, a/b;q=${long(piece)}x`
        assert.equal(await statusFor({ accept, link: `<a>;rel=${long(piece)}x` }), 200)
      })
    }

    it('reads a link with many parameters and many relations', async () => {
      assert.equal(await statusFor({ link: `<a>${names};rel="${long('r ')}"` }), 200)
    })
  })
})
