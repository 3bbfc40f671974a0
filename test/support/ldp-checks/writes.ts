import assert from 'node:assert/strict'
import http from 'node:http'
import { namedNode } from '../../../lib/model/factory.js'
import { ldp } from '../../../lib/model/vocab/index.js'
import {
  assertStatus,
  create,
  createContainer,
  get,
  ldPatch,
  PNG,
  remove,
  sendBinary,
  sendTurtle,
  sparqlPatch,
  useLdp,
} from '../ldp.js'
import { send, until } from '../servers.js'
import { ex } from '../terms.js'

const times = (count, action) =>
  Promise.all(Array.from({ length: count }, (_, index) => action(index)))
const statuses = responses => responses.map(({ status }) => status).sort()

/** Follows the blobs that are in a store, and the uploads that are under way. */
function watchBlobs({ blobs }) {
  const state = { ids: new Set(), uploads: 0 }
  const [write, discard] = [blobs.write.bind(blobs), blobs.delete.bind(blobs)]
  blobs.write = async bytes => {
    state.uploads++
    const blob = await write(bytes).finally(() => state.uploads--)
    state.ids.add(blob.id)
    return blob
  }
  blobs.delete = id => discard(id).then(() => state.ids.delete(id))
  return state
}

export function describeWrites(storeName: string) {
  describe(`LDP writes on a ${storeName}`, () => {
    const validate = data => ![...data].some(({ object }) => object.value.includes('refused'))
    const server = useLdp({ validate, maxBodySize: 100_000 }, storeName)
    let blobs
    before(() => (blobs = watchBlobs(server.store)))

    it('lets one of 20 concurrent PUTs with one ETag win, even if they change nothing', async () => {
      const url = await create(server.root)
      for (const bodyOf of [index => `<> :n ${index} .`, () => '', () => '']) {
        const { etag } = await get(url)
        const responses = await times(20, index =>
          sendTurtle('PUT', url, bodyOf(index), { 'if-match': etag }),
        )
        assert.deepEqual(statuses(responses), [204, ...Array(19).fill(412)])
        const winner = responses.findIndex(({ status }) => status === 204)
        assert.deepEqual((await get(url)).values(url, ex.n), bodyOf(winner) ? [String(winner)] : [])
      }
    })

    it('does so for a binary, and keeps one blob', async () => {
      const { location, etag } = (await sendBinary('POST', server.root)).headers
      const count = blobs.ids.size
      const responses = await times(20, index =>
        sendBinary('PUT', location, Buffer.from([index]), { 'if-match': etag }),
      )
      assert.deepEqual(statuses(responses), [204, ...Array(19).fill(412)])
      assert.deepEqual(
        [...(await send(location)).bytes],
        [responses.findIndex(({ status }) => status === 204)],
      )
      assert.equal(blobs.ids.size, count)
      await remove(location)
      assert.equal(blobs.ids.size, count - 1)
    })

    it('lets one of 20 concurrent PUTs create a resource', async () => {
      const responses = await times(20, () =>
        sendTurtle('PUT', `${server.root}once`, '', { 'if-none-match': '*' }),
      )
      assert.deepEqual(statuses(responses), [201, ...Array(19).fill(412)])
    })

    it('gives 200 members for 200 concurrent POSTs, even with one Slug', async () => {
      const container = await createContainer(server.root, 'DirectContainer')
      const children = await times(200, index =>
        create(container, `<> :n ${index} .`, { slug: 'same' }),
      )
      const { values } = await get(container)
      assert.deepEqual(values(container, ldp.contains), children.toSorted())
      assert.deepEqual(values(container, ldp.member), children.toSorted())
      for (const [index, child] of children.entries()) {
        const [{ object }] = await server.store
          .match(namedNode(child), ex.n, null, namedNode(child))
          .toArray()
        assert.equal(object.value, String(index))
      }
    })

    it('changes nothing when it refuses a write', async () => {
      const container = await createContainer(server.root, 'DirectContainer')
      const url = await create(container, '<> :p 1 .')
      const binary = (await sendBinary('POST', container)).headers
      const current = { 'if-match': (await get(url)).etag }
      const ofBinary = { 'if-match': binary.etag }
      const before = [await server.store.version(), blobs.ids.size]
      for (const [status, response] of [
        [400, await sendTurtle('PUT', url, '<> :p 2 . oops', current)],
        [
          400,
          await sendTurtle('PUT', url, ':g { <> :p 2 }', {
            ...current,
            'content-type': 'application/trig',
          }),
        ],
        [415, await sendBinary('PUT', url, PNG, current)],
        [422, await sendTurtle('PUT', url, '<> :p "refused" .', current)],
        [422, await sendTurtle('POST', container, '<> :p "refused" .')],
        [422, await ldPatch(url, 'Add { <> :p "refused" } .')],
        [422, await ldPatch(url, 'Add { <> :p 2 } . DeleteExisting { <> :p 3 } .')],
        [412, await remove(url, { 'if-match': '"stale"' })],
        [412, await sendTurtle('POST', container, '', { 'if-match': '"stale"' })],
        [
          413,
          await sendBinary('PUT', binary.location, Buffer.alloc(100_001), {
            ...ofBinary,
            'transfer-encoding': 'chunked',
          }),
        ],
        [
          422,
          await sendBinary('PUT', binary.location, PNG, {
            ...ofBinary,
            'content-type': 'image/refused',
          }),
        ],
        [422, await sendBinary('POST', container, PNG, { 'content-type': 'image/refused' })],
      ]) {
        assertStatus(response, status)
      }
      assert.deepEqual([await server.store.version(), blobs.ids.size], before)
      assert.deepEqual((await send(binary.location)).bytes, PNG)
    })

    it('changes nothing when an upload is cut off, and holds up no other write meanwhile', async () => {
      const { location, etag } = (await sendBinary('POST', server.root)).headers
      for (const [method, url, condition] of [
        ['PUT', location, { 'if-match': etag }],
        ['POST', server.root, {}],
      ]) {
        const upload = http.request(url, {
          method,
          headers: { 'content-type': 'image/gif', ...condition },
        })
        upload.on('error', () => {}).write(Buffer.alloc(5000))
        await until(() => blobs.uploads === 1)
        await create(server.root)
        const before = [await server.store.version(), blobs.ids.size]
        upload.destroy()
        await until(() => blobs.uploads === 0)
        assert.deepEqual([await server.store.version(), blobs.ids.size], before)
      }
      assert.deepEqual((await send(location)).bytes, PNG)
    })

    it('serves the new bytes when a PUT overtakes a GET', async () => {
      const { location, etag } = (await sendBinary('POST', server.root)).headers
      const { blobs } = server.store
      blobs.read = async id => {
        delete blobs.read
        await sendBinary('PUT', location, Buffer.from('new'), { 'if-match': etag })
        return blobs.read(id)
      }
      assert.equal(assertStatus(await send(location), 200).text, 'new')
    })

    it('keeps a patch to its own resource', async () => {
      const secret = await create(server.root, ':s :secret 1 .')
      const url = await create(server.root)
      assertStatus(await ldPatch(url, 'Bind ?x :s / :secret . Add { <> :p ?x } .'), 422)
      assertStatus(
        await sparqlPatch(url, 'DELETE { ?s ?p ?o } INSERT { <> :p ?o } WHERE { ?s ?p ?o }'),
        204,
      )
      assertStatus(
        await sparqlPatch(url, `INSERT { <> :p ?o } WHERE { GRAPH <${secret}> { ?s ?p ?o } }`),
        400,
      )
      assertStatus(await sparqlPatch(url, 'DROP ALL'), 400)
      assert.deepEqual([(await get(url)).data.size, (await get(secret)).data.size], [0, 1])
    })

    it('keeps ETags and dates truthful when SPARQL writes to the store', async () => {
      const url = await create(server.root, '<> :p 1 .')
      const { etag, headers } = await get(url)
      await server.store.update('INSERT DATA { GRAPH <urn:other> { <urn:s> <urn:p> 1 } }')
      assertStatus(await send(url, { headers: { 'if-none-match': etag } }), 304)
      await server.store.update(`INSERT DATA { GRAPH <${url}> { <urn:s> <urn:p> 2 } }`)
      assert.equal((await get(url, { 'if-none-match': etag })).data.size, 2)
      assertStatus(await sendTurtle('PUT', url, '', { 'if-match': etag }), 412)
      const { now } = Date
      Date.now = () => now() + 5000
      const later = send(url, { headers: { 'if-modified-since': headers['last-modified'] } })
      assertStatus(await later.finally(() => (Date.now = now)), 200)
    })

    it('never writes over a graph that came by another route', async () => {
      const url = `${server.root}foreign`
      await server.store.update(`INSERT DATA { GRAPH <${url}> { <urn:s> <urn:p> 1 } }`)
      assertStatus(await sendTurtle('PUT', url, ''), 409)
      assert.notEqual(await create(server.root, '', { slug: 'foreign' }), url)
    })
  })
}
