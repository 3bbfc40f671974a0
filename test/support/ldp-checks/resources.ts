/** Our own HTTP tests for what the W3C LDP test suite checks of resources, RDF sources and binaries. */
import assert from 'node:assert/strict'
import LinkHeader from 'http-link-header'
import { parse } from '../../../lib/formats/parse.js'
import { dcterms, ldp, rdf } from '../../../lib/model/vocab/index.js'
import {
  assertStatus,
  create,
  createContainer,
  get,
  linksOf,
  listOf,
  PNG,
  remove,
  roundTrip,
  sendBinary,
  sendTurtle,
  useLdp,
} from '../ldp.js'
import { send } from '../servers.js'
import { assertIsomorphic, ex } from '../terms.js'

const SAMPLE = '<> a :Bug, ldp:RDFSource ; dcterms:title "Old" .'
const SETTINGS = {
  BasicContainer: '',
  DirectContainer: '',
  IndirectContainer: '<> ldp:insertedContentRelation :topic .',
}
const TURTLE = { accept: 'text/turtle' }

function checkResource(url: () => string) {
  it('answers GET and HEAD with a strong ETag, a date and a type link (§4.2.1.3, §4.2.1.4, §4.2.6.1)', async () => {
    const full = assertStatus(await send(url(), { headers: TURTLE }), 200)
    const head = assertStatus(await send(url(), { method: 'HEAD', headers: TURTLE }), 200)
    assert.match(full.headers.etag, /^"[^"]+"$/)
    assert.ok(Date.parse(full.headers['last-modified']) <= Date.now())
    assert.ok(linksOf(full, 'type').includes(ldp.Resource.value))
    assert.deepEqual({ ...head.headers, date: '' }, { ...full.headers, date: '' })
  })

  it('tells what it allows, on OPTIONS and on GET (§4.2.2, §4.2.7.1, §4.2.8)', async () => {
    const options = assertStatus(await send(url(), { method: 'OPTIONS' }), 204)
    for (const response of [options, await send(url())]) {
      const allowed = listOf(response, 'allow')
      assert.deepEqual(allowed.slice(0, 3), ['GET', 'HEAD', 'OPTIONS'])
      assert.equal('accept-patch' in response.headers, allowed.includes('PATCH'))
      assert.equal('accept-post' in response.headers, allowed.includes('POST'))
    }
  })

  it('replaces only with the right If-Match (§4.2.4.5)', async () => {
    const { headers, bytes } = await send(url(), { headers: TURTLE })
    const put = condition =>
      send(url(), {
        method: 'PUT',
        headers: { 'content-type': headers['content-type'], ...condition },
        body: bytes,
      })
    assertStatus(await put({}), 428)
    assertStatus(await put({ 'if-match': '"wrong"' }), 412)
    assertStatus(await put({ 'if-match': `W/${headers.etag}` }), 412)
    assertStatus(await put({ 'if-none-match': '*' }), 412)
    assertStatus(await put({ 'if-match': headers.etag }), 204)
    assertStatus(await put({ 'if-match': headers.etag }), 412)
  })
}

function checkRdfSource(url: () => string) {
  it('is Turtle by request and by default (§4.3.1.4, §4.3.2.1, §4.3.2.2)', async () => {
    for (const accept of [
      undefined,
      '*/*',
      'text/turtle',
      'text/turtle;q=0.9, application/json;q=0.8',
    ]) {
      const response = assertStatus(await send(url(), { headers: accept && { accept } }), 200)
      assert.equal(response.headers['content-type'], 'text/turtle; charset=utf-8')
    }
  })

  it('is the same graph in JSON-LD, and is typed (§4.3.2.3, §4.3.1.2, §4.3.1.3)', async () => {
    const accept = 'application/ld+json, application/json;q=0.5'
    const { headers, text } = assertStatus(await send(url(), { headers: { accept } }), 200)
    const turtle = await get(url())
    assert.equal(headers['content-type'], 'application/ld+json')
    assertIsomorphic(await parse(text, { format: 'jsonld' }).toArray(), turtle.data)
    assert.ok(turtle.values(url(), rdf.type).includes(ldp.RDFSource.value))
  })

  it('is replaced by PUT, with its URL as base and any property (§4.2.1.5, §4.2.4.1, §4.2.4.2, §4.2.4.4)', async () => {
    const added = '<> dcterms:relation <related> ; :unheardOf 1 .'
    assertStatus(await roundTrip(url(), text => text.replace('"Old"', '"New"') + added), 204)
    const { values } = await get(url())
    assert.deepEqual(values(url(), dcterms.title), ['New'])
    assert.deepEqual(values(url(), dcterms.relation), [new URL('related', url()).href])
    assert.deepEqual(values(url(), ex.unheardOf), ['1'])
  })
}

export function describeResources(storeName: string) {
  describe(`LDP resources on a ${storeName}`, () => {
    const server = useLdp({}, storeName)

    for (const [model, settings] of Object.entries(SETTINGS)) {
      describe(`with a ${model}`, () => {
        let container, member, binary, posted
        before(async () => {
          container = await createContainer(server.root, model, SAMPLE + settings)
          member = await create(container, SAMPLE)
          posted = assertStatus(await sendBinary('POST', container, PNG, { slug: 'test' }), 201)
          binary = posted.headers.location
        })

        describe('the container', () => {
          checkResource(() => container)
          checkRdfSource(() => container)

          it('refuses a change to a read-only property, and links to the rules (§4.2.1.6, §4.2.4.3)', async () => {
            const refused = await roundTrip(
              container,
              text => `${text} <> ldp:contains :stranger .`,
            )
            assert.match(assertStatus(refused, 409).text, /cannot add .*stranger/)
            const [rules] = linksOf(refused, ldp.constrainedBy.value)
            assert.match(assertStatus(await send(rules), 200).text, /manages ldp:contains/)
          })
        })

        describe('a member', () => {
          checkResource(() => member)
          checkRdfSource(() => member)
        })

        describe('a binary', () => {
          checkResource(() => binary)

          it('is contained, and comes back as it went in (§5.2.3.3, §4.2.1.2, §4.4.1.2)', async () => {
            assert.ok((await get(container)).values(container, ldp.contains).includes(binary))
            const response = await send(binary, { headers: TURTLE })
            assert.equal(response.headers['content-type'], 'image/png')
            assert.deepEqual(response.bytes, PNG)
            assert.deepEqual(linksOf(response, 'type'), [
              ldp.Resource.value,
              ldp.NonRDFSource.value,
            ])
          })

          it('has one description on 201, GET and OPTIONS (§5.2.3.12, §5.2.8.1, §4.4.1.1)', async () => {
            const [link] = LinkHeader.parse(posted.headers.link).rel('describedby')
            assert.equal(link.anchor, binary)
            for (const method of ['GET', 'OPTIONS']) {
              assert.deepEqual(linksOf(await send(binary, { method }), 'describedby'), [link.uri])
            }
            const description = await get(link.uri)
            assert.match(description.etag, /^"/)
            assert.deepEqual(description.values(binary, dcterms.format), ['image/png'])
          })

          it('takes its description with it (§5.2.5.2)', async () => {
            const [description] = linksOf(posted, 'describedby')
            assertStatus(await remove(binary), 204)
            assertStatus(await send(binary), 410)
            assertStatus(await sendTurtle('PUT', description, ''), 410)
            assertStatus(await send(description), 410)
          })
        })
      })
    }
  })
}
