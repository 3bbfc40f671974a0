import assert from 'node:assert/strict'
import { cp } from 'node:fs/promises'
import { ldpProtocol } from '../../../../lib/http/ldp/protocol.js'
import { ldp } from '../../../../lib/model/vocab/index.js'
import { DiskStore } from '../../../../lib/store/disk.js'
import { fetchHandler } from '../../../../middleware/fetch-adapter.js'
import { temporaryPaths } from '../../../support/directories.js'
import {
  create,
  createContainer,
  get,
  linksOf,
  PNG,
  prefer,
  remove,
  sendBinary,
  useLdp,
} from '../../../support/ldp.js'
import { assertIsomorphic } from '../../../support/terms.js'

describe('What LDP stores', () => {
  const server = useLdp()
  const temporary = temporaryPaths()

  it('shows no bookkeeping: each graph is a representation, and nothing else is there', async () => {
    const container = await createContainer(
      server.root,
      'IndirectContainer',
      '<> ldp:insertedContentRelation :topic .',
    )
    const child = await create(container, '<> :topic :ann .')
    const [description] = linksOf(await sendBinary('POST', container), 'describedby')
    await remove(await create(container, '<> :p 1 .'))
    const urls = [server.root, container, child, description]
    assert.deepEqual(
      (await server.store.graphs()).map(({ value }) => value).sort(),
      urls.toSorted(),
    )
    assert.equal(await server.store.ask('ASK { ?s ?p ?o }'), false)
    for (const url of urls) {
      const graph = await server.store.construct(
        `CONSTRUCT { ?s ?p ?o } { GRAPH <${url}> { ?s ?p ?o } }`,
      )
      assertIsomorphic(await graph.toArray(), (await get(url)).data)
    }
    assert.equal((await get(child)).data.size, 1)
    assert.equal((await get(child, prefer('include', 'PreferMinimalContainer'))).data.size, 1)
  })

  it('outlives the process on a DiskStore, with binaries, ETags and deletions', async () => {
    const directory = temporary()
    async function withServer(use) {
      const store = await DiskStore.open(directory)
      const handle = fetchHandler(ldpProtocol({ store, writable: true }))
      const call = (path, init?) => handle(new Request(`http://data.example/${path}`, init))
      return use(call).finally(() => store.close())
    }
    const etag = await withServer(async call => {
      await call('logo', { method: 'PUT', headers: { 'content-type': 'image/png' }, body: PNG })
      await call('old', { method: 'PUT', headers: { 'content-type': 'text/turtle' }, body: '' })
      await call('old', { method: 'DELETE' })
      return (await call('')).headers.get('etag')
    })
    await withServer(async call => {
      assert.deepEqual(Buffer.from(await (await call('logo')).arrayBuffer()), PNG)
      assert.equal((await call('old')).status, 410)
      assert.equal((await call('', { headers: { 'if-none-match': etag } })).status, 304)
    })
  })
})
