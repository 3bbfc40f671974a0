/** Our own HTTP tests for what the W3C LDP test suite checks of containers, and for what it leaves. */
import assert from 'node:assert/strict'
import { dcterms, ldp, rdf } from '../../../lib/model/vocab/index.js'
import {
  assertStatus,
  create,
  createContainer,
  get,
  ldPatch,
  linksOf,
  listOf,
  prefer,
  remove,
  roundTrip,
  sendBinary,
  sendTurtle,
  sparqlPatch,
  typeLink,
  useLdp,
} from '../ldp.js'
import { send } from '../servers.js'
import { assertIsomorphic, ex } from '../terms.js'

const SETTINGS = {
  BasicContainer: '',
  DirectContainer: '',
  IndirectContainer: '<> ldp:insertedContentRelation :topic .',
}

function checkContainer(server, model) {
  let container
  const children = async (headers?) =>
    (await get(container, headers)).values(container, ldp.contains)
  before(async () => (container = await createContainer(server.root, model, SETTINGS[model])))

  it('says what it is and what it takes (§5.2.1.2 to §5.2.1.4, §5.2.3.13, §5.2.7.1)', async () => {
    const response = await get(container)
    const types = [ldp(model), ldp.Container, ldp.RDFSource].map(({ value }) => value).sort()
    assert.deepEqual(response.values(container, rdf.type), types)
    assert.equal(response.data.match(null, rdf.type).size, types.length)
    assert.deepEqual(linksOf(response, 'type').sort(), [...types, ldp.Resource.value].sort())
    const options = await send(container, { method: 'OPTIONS' })
    assert.equal(options.headers.allow, 'GET, HEAD, OPTIONS, POST, PUT, PATCH, DELETE')
    for (const type of ['text/turtle', 'application/ld+json', '*/*']) {
      assert.ok(listOf(options, 'accept-post').includes(type))
    }
  })

  it('creates a child, whose URL is the base of its body (§5.2.3.1, .2, .5, .7, .8, .9, §4.2.1.5)', async () => {
    const child = await create(container, '<> dcterms:relation <related> .')
    assert.ok(child.startsWith(container))
    assert.deepEqual((await get(child)).values(child, dcterms.relation), [`${container}related`])
    assert.ok((await children(prefer('include', 'PreferContainment'))).includes(child))
  })

  it('leaves containment out on request (§5.2.1.5)', async () => {
    await create(container)
    assert.deepEqual(await children(prefer('include', 'PreferMinimalContainer')), [])
    assert.deepEqual(await children(prefer('omit', 'PreferContainment')), [])
    const { headers } = await get(container, prefer('omit', 'PreferContainment'))
    assert.equal(headers['preference-applied'], 'return=representation')
  })

  it('makes a plain resource on request, whatever the body says (§5.2.3.4)', async () => {
    const plain = await create(container, `<> a ldp:${model} .`, { link: typeLink('Resource') })
    const options = await send(plain, { method: 'OPTIONS' })
    assert.deepEqual(linksOf(options, 'type'), [ldp.Resource.value, ldp.RDFSource.value])
    assertStatus(await sendTurtle('POST', plain, ''), 405)
  })

  it('goes by the Content-Type (§5.2.3.6, §5.2.3.14)', async () => {
    const unknown = await send(
      await create(container, '<> :p 1 .', { 'content-type': 'text/invented' }),
    )
    assert.equal(unknown.headers['content-type'], 'text/invented')
    assert.ok(!linksOf(unknown, 'type').includes(ldp.RDFSource.value))

    const body = JSON.stringify({ '@id': '', [dcterms.title.value]: 'T' })
    const posted = await send(container, {
      method: 'POST',
      headers: { 'content-type': 'application/ld+json' },
      body,
    })
    const { location } = assertStatus(posted, 201).headers
    const child = await get(location)
    assert.deepEqual(child.values(location, dcterms.title), ['T'])
    assert.ok(!linksOf(child, 'type').includes(ldp.NonRDFSource.value))
  })

  it('honours a Slug, forgets what is deleted, and reuses no IRI (§5.2.3.10, §5.2.3.11, §5.2.5.1)', async () => {
    assert.equal(await create(container, '', { slug: 'abcDEF' }), `${container}abcDEF`)
    for (const headers of [{ slug: 'again' }, {}]) {
      const first = await create(container, '', headers)
      assertStatus(await remove(first), 204)
      assert.ok(!(await children()).includes(first))
      const second = await create(container, '<> :p 1 .', headers)
      assert.notEqual(second, first)
      assert.deepEqual((await get(second)).values(second, ex.p), ['1'])
      assertStatus(await send(first), 410)
    }
  })

  it('creates by PUT, but not where something was deleted (§4.2.4.6, §5.2.4.2)', async () => {
    const url = `${container}put`
    assertStatus(await sendTurtle('PUT', url, '<> :p 1 .'), 201)
    assert.ok((await children()).includes(url))
    assertStatus(await remove(url), 204)
    assertStatus(await sendTurtle('PUT', url, '<> :p 1 .'), 410)
  })

  it('lets no PUT or PATCH change its containment or type (§5.2.4.1)', async () => {
    const child = await create(container)
    const { etag } = await get(container)
    await create(container)
    const before = await get(container)
    assert.notEqual(before.etag, etag)
    for (const refused of [
      await roundTrip(container, text => `${text} <> ldp:contains <other> .`),
      await ldPatch(container, `Add { <${container.slice(0, -1)}> ldp:contains <other> } .`),
      await sendTurtle('PUT', container, `<> ldp:contains <${child}> .`, {
        'if-match': before.etag,
      }),
      await roundTrip(container, text => `${text} <> a ldp:NonRDFSource .`),
      await ldPatch(container, `Delete { <> ldp:contains <${child}> } .`),
      await ldPatch(container, `Delete { <> a ldp:${model} } .`),
      await sparqlPatch(container, 'INSERT DATA { <> ldp:contains <other> }'),
      await sparqlPatch(container, 'CLEAR DEFAULT'),
    ]) {
      assert.equal(linksOf(assertStatus(refused, 409), ldp.constrainedBy.value).length, 1)
    }
    assert.equal((await get(container)).etag, before.etag)
  })

  it('keeps its children through a PUT of the minimal container, and through patches', async () => {
    const before = await children()
    const { text, etag } = await get(container, prefer('include', 'PreferMinimalContainer'))
    assertStatus(await sendTurtle('PUT', container, `${text} <> :p 1 .`, { 'if-match': etag }), 204)
    assertStatus(await ldPatch(container, 'Bind ?n <> / :p . Add { <> :q ?n } .'), 204)
    assertStatus(
      await sparqlPatch(container, 'INSERT { <> :lists ?c } WHERE { <> ldp:contains ?c ; :q 1 }'),
      204,
    )
    assert.deepEqual(await children(), before)
    assert.deepEqual((await get(container)).values(container, ex.lists), before)
  })

  it('holds containers, and is deleted only when empty', async () => {
    const inner = await createContainer(container, model, SETTINGS[model])
    const child = await create(inner)
    assert.ok(inner.endsWith('/') && (await children()).includes(inner))
    assertStatus(await remove(inner), 409)
    assertStatus(await remove(child), 204)
    assertStatus(await remove(inner), 204)
    assertStatus(await sendTurtle('POST', inner, ''), 410)
    assertStatus(await sendTurtle('PUT', `${inner}orphan`, ''), 409)
  })
}

function checkMembership(server) {
  const direct = settings => createContainer(server.root, 'DirectContainer', settings)
  const indirect = (settings = '') =>
    createContainer(server.root, 'IndirectContainer', SETTINGS.IndirectContainer + settings)
  const members = async (url, subject = url) => (await get(url)).values(subject, ldp.member)

  it('has defaults for a Direct container, and follows POST and DELETE (§5.4.1, §5.4.2.1, §5.4.3.1)', async () => {
    const container = await direct('')
    const { values } = await get(container)
    assert.deepEqual(values(container, ldp.membershipResource), [container])
    assert.deepEqual(values(container, ldp.hasMemberRelation), [ldp.member.value])
    assert.deepEqual(values(container, ldp.isMemberOfRelation), [])
    const child = await create(container)
    assert.deepEqual(await members(container), [child])
    await remove(child)
    assert.deepEqual(await members(container), [])
  })

  it('leaves membership out on request, but never the settings (§5.2.1.5)', async () => {
    const container = await direct('')
    await create(container)
    const tags = new Set()
    for (const [headers, expected] of [
      [prefer('include', 'PreferMembership'), [1, 1, 1]],
      [prefer('include', 'PreferMinimalContainer'), [0, 0, 1]],
      [prefer('omit', 'PreferMembership'), [0, 1, 1]],
      [prefer('include', 'PreferMinimalContainer', 'PreferMembership'), [1, 0, 1]],
    ]) {
      const { values, etag } = await get(container, headers)
      const counted = [ldp.member, ldp.contains, ldp.hasMemberRelation]
      assert.deepEqual(
        counted.map(predicate => values(container, predicate).length),
        expected,
      )
      tags.add(etag)
    }
    assert.equal(tags.size, 4)
  })

  it("keeps in a minimal container the client's own uses of the server's predicates", async () => {
    const own = ':other ldp:contains :a ; :in :b . <> :p [ :q 1 ] .'
    for (const relation of ['hasMemberRelation', 'isMemberOfRelation']) {
      const container = await direct(`<> ldp:${relation} :in . ${own}`)
      const empty = await get(container)
      await create(container)
      const minimal = await get(container, prefer('include', 'PreferMinimalContainer'))
      assertIsomorphic(minimal.data, empty.data)
    }
  })

  it('shows an inverse triple in the child and in the container (§5.4.3.1)', async () => {
    const container = await direct('<> ldp:membershipResource :club ; ldp:isMemberOfRelation :in .')
    const child = await create(container, '<> :in :club .')
    const { etag } = await get(child)
    assertStatus(await sendTurtle('PUT', child, '<> :p 1 .', { 'if-match': etag }), 204)
    assertStatus(await ldPatch(child, 'Delete { <> :in :club } .'), 409)
    for (const url of [child, container]) {
      assert.deepEqual((await get(url)).values(child, ex.in), [ex.club.value])
    }
    await remove(child)
    assert.deepEqual((await get(container)).values(child, ex.in), [])
  })

  it('shows membership in the membership resource, even one that is made later', async () => {
    const host = `${server.root}host`
    const container = await direct(`<> ldp:membershipResource <${host}#it> .`)
    const early = await create(container, '', { slug: 'a' })
    assertStatus(await sendTurtle('PUT', host, '<#it> :p 1 .'), 201)
    const { etag } = await get(host)
    const late = (await sendBinary('POST', container, undefined, { slug: 'b' })).headers.location
    assert.deepEqual(await members(host, `${host}#it`), [early, late])
    assert.deepEqual(await members(container, `${host}#it`), [early, late])
    assertStatus(await sendTurtle('PUT', host, '', { 'if-match': etag }), 412)
    assertStatus(await roundTrip(host), 204)
    assertStatus(await ldPatch(host, 'Add { <#it> ldp:member :forged } .'), 409)
    await remove(early)
    assert.deepEqual(await members(host, `${host}#it`), [late])
    assertStatus(await remove(host), 204)
    assertStatus(await remove(late), 204)
    assertStatus(await remove(container), 204)
  })

  it('leaves to the client what the membership resource said before', async () => {
    const host = await create(server.root, '<> ldp:member :own .')
    const child = await create(await direct(`<> ldp:membershipResource <${host}> .`))
    assertStatus(await roundTrip(host), 204)
    const minimal = await get(host, prefer('include', 'PreferMinimalContainer'))
    assert.deepEqual(minimal.values(host, ldp.member), [ex.own.value])
    assertStatus(await sendTurtle('PUT', host, minimal.text, { 'if-match': minimal.etag }), 204)
    assertStatus(await ldPatch(host, 'DeleteExisting { <> ldp:member :own } .'), 204)
    assert.deepEqual(await members(host), [child])
  })

  it('takes an Indirect member from the child, and follows its changes (§5.5.1.2, §5.5.2.1)', async () => {
    const container = await indirect()
    const minimal = await get(container, prefer('include', 'PreferMinimalContainer'))
    assert.deepEqual(minimal.values(container, ldp.insertedContentRelation), [ex.topic.value])
    const child = await create(container, '<> :topic <#me> .')
    assert.deepEqual((await get(container)).values(container, ldp.contains), [child])
    assert.deepEqual(await members(container), [`${child}#me`])
    assertStatus(
      await ldPatch(child, 'D { <> :topic <#me> } . A { <> :topic :ann, "text" } .'),
      204,
    )
    assert.deepEqual(await members(container), [ex.ann.value])
  })

  it('keeps an Indirect member until the last child that names it goes', async () => {
    const container = await indirect()
    const children = [
      await create(container, '<> :topic :ann .'),
      await create(container, '<> :topic :ann .'),
    ]
    await remove(children[0])
    assert.deepEqual(await members(container), [ex.ann.value])
    await remove(children[1])
    assert.deepEqual(await members(container), [])
  })

  it('refuses settings that make no sense, and any change to them', async () => {
    for (const settings of [
      '<> ldp:hasMemberRelation :a ; ldp:isMemberOfRelation :b .',
      '<> ldp:membershipResource :a, :b .',
      '<> ldp:hasMemberRelation "a" .',
      '<> ldp:hasMemberRelation ldp:contains .',
      '<> ldp:insertedContentRelation :topic .',
      '<> ldp:member :forged .',
    ]) {
      assertStatus(
        await sendTurtle('POST', server.root, settings, { link: typeLink('DirectContainer') }),
        409,
      )
    }
    const container = await direct('<> ldp:hasMemberRelation :has .')
    assertStatus(
      await roundTrip(container, text => `${text} <> ldp:hasMemberRelation :other .`),
      409,
    )
    assertStatus(await ldPatch(container, 'Delete { <> ldp:hasMemberRelation :has } .'), 409)
  })
}

export function describeContainers(storeName: string) {
  describe(`LDP containers on a ${storeName}`, () => {
    const server = useLdp({}, storeName)
    for (const model of Object.keys(SETTINGS))
      describe(`a ${model}`, () => checkContainer(server, model))
    describe('membership', () => checkMembership(server))
  })
}
