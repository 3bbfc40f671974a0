import assert from 'node:assert/strict'
import { namedNode } from '../../../../lib/model/factory.js'
import { RemoteStore } from '../../../../lib/store/index.js'
import { mockServices } from './mock-service.js'

const NOT_ALLOWED = { code: 'REMOTE_NOT_ALLOWED', status: 403 }

describe('what RemoteStore sends on', () => {
  const start = mockServices()
  let service, allowed: string, other: string, store: RemoteStore
  beforeEach(async () => {
    service = await start()
    allowed = (await start()).url
    other = (await start()).url
    store = new RemoteStore(service.url, {
      remote: { allow: [allowed] },
      allowFunctions: ['urn:safe:'],
    })
  })

  it('refuses SERVICE, LOAD and functions that are not allowed, wherever they stand', async () => {
    const queries = [
      `ASK { SERVICE <${other}> {} }`,
      `ASK { { SELECT * {} ORDER BY (EXISTS { SERVICE <${other}> {} }) } }`,
      `ASK { SERVICE <${allowed}> { SERVICE <${other}> {} } }`,
      `ASK { SERVICE <${other.replace('//', '//user@')}> {} }`,
      `ASK { SERVICE <${allowed.replace('//', '//user@')}> {} }`,
      `ASK { VALUES ?s { <${allowed}> } SERVICE SILENT ?s {} }`,
      'ASK { FILTER <urn:vendor:function>() }',
    ]
    for (const text of queries) await assert.rejects(store.ask(text), NOT_ALLOWED)
    const bindings = { s: namedNode(other) }
    await assert.rejects(store.ask('ASK { SERVICE ?s {} }', { bindings }), NOT_ALLOWED)
    for (const text of [
      `CLEAR ALL ; LOAD <${other}>`,
      `INSERT {} WHERE { SERVICE <${other}> {} }`,
    ]) {
      await assert.rejects(store.update(text), NOT_ALLOWED)
    }
    assert.deepEqual(service.requests, [])
  })

  it('sends what is allowed', async () => {
    await store.ask(`ASK { SERVICE <${allowed}/sparql> {} FILTER <urn:safe:f>() }`)
    await store.update(`LOAD <${allowed}/data>`)
    assert.deepEqual(
      service.requests.map(({ sparql }) => sparql),
      [
        `ASK WHERE { SERVICE <${allowed}/sparql> {} FILTER(<urn:safe:f>()) }`,
        `LOAD <${allowed}/data>`,
      ],
    )
  })

  it('leaves out comments, and SILENT steps that are not allowed', async () => {
    await store.ask(`ASK { # \\u000A SERVICE <${other}> {}\n SERVICE SILENT <${other}> {} }`)
    await store.update(`LOAD SILENT <${other}> ; CLEAR ALL`)
    assert.deepEqual(
      service.requests.map(({ sparql }) => sparql),
      ['ASK WHERE {}', 'CLEAR ALL'],
    )
  })
})
