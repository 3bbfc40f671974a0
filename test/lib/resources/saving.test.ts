import assert from 'node:assert/strict'
import { blankNode, literal, quad } from '../../../lib/model/factory.js'
import { defineModel, field } from '../../../lib/resources/index.js'
import { onEveryStore, Person } from '../../support/model-stores.js'
import { ex, rejectsWith } from '../../support/terms.js'

onEveryStore('saving models', fixture => {
  it('writes and reads every kind of field', async () => {
    const Sample = defineModel({
      base: 'http://example.org/',
      vocabulary: ex,
      fields: {
        string: field.string(),
        integer: field.integer(),
        bigint: field.bigint(),
        decimal: field.decimal(),
        double: field.double(),
        boolean: field.boolean(),
        date: field.date(),
        dateTime: field.dateTime(),
        iri: field.iri(),
        text: field.text(),
        term: field.term(),
        url: field.custom({ toTerm: url => literal(url.href), fromTerm: t => new URL(t.value) }),
        many: field.integer().many(),
        list: field.string().list(),
      },
    })
    const values = {
      string: '',
      integer: 0,
      bigint: 2n ** 64n,
      decimal: 0.1,
      double: -Infinity,
      boolean: false,
      date: new Date('2024-02-29'),
      dateTime: new Date('2024-02-29T10:00:00.5Z'),
      iri: 'http://example.org/page',
      text: { '': 'cat', fr: 'chat', 'ar--rtl': 'قطة' },
      term: quad(ex.s, ex.p, literal('o')),
      url: new URL('https://example.org/a'),
      many: [2, 10],
      list: ['b', 'a', 'b'],
    }
    const samples = Sample.in(fixture.store)
    await samples.save(samples.create('x', values))
    await fixture.holds(`:x :string ""; :integer 0; :bigint 18446744073709551616; :decimal 0.1;
      :double "-INF"^^xsd:double; :boolean false; :date "2024-02-29"^^xsd:date;
      :dateTime "2024-02-29T10:00:00.5Z"^^xsd:dateTime; :iri :page;
      :text "cat", "chat"@fr, "قطة"@ar--rtl; :term <<( :s :p "o" )>>;
      :url "https://example.org/a"; :many 2, 10; :list ("b" "a" "b") .`)
    assert.deepEqual({ ...(await samples.find('x')) }, values)
    assert.equal(await samples.count(), 1)
  })

  it('leaves undeclared properties and untouched literals as they were', async () => {
    await fixture.given(`:bob a :Person, :Other; :name "Bob"; :age "015"^^xsd:short; :shoe 44;
      :nick "b", "bobby"^^xsd:token; :scores ("01"^^xsd:byte 1 2); :bio "Hi"@en, "Salut"@fr .`)
    const bob = await fixture.people.find('bob')
    bob.name = 'Robert'
    bob.nicks = ['bobby', 'rob']
    bob.scores.splice(2, 1, 3)
    bob.bio.fr = 'Bonjour'
    await fixture.people.save(bob)
    await fixture.holds(`:bob a :Person, :Other; :name "Robert"; :age "015"^^xsd:short; :shoe 44;
      :nick "rob", "bobby"^^xsd:token; :scores ("01"^^xsd:byte 1 3); :bio "Hi"@en, "Bonjour"@fr .`)
  })

  it('writes nothing when nothing changed', async () => {
    await fixture.given(':bob a :Person; :age 015; :nick "a", "b"; :scores (1 2) .')
    const version = await fixture.version()
    const bob = await fixture.people.find('bob')
    bob.nicks.reverse()
    await fixture.people.save(bob)
    await fixture.people.save(fixture.people.create('bob', { age: 15, scores: [1, 2] }))
    assert.equal(await fixture.version(), version)
  })

  it('merges saves of one resource that were read at the same time', async () => {
    await fixture.given(':bob a :Person; :name "Bob"; :age 1; :nick "a"; :bio "Hi"@en .')
    const [first, second] = [await fixture.people.find('bob'), await fixture.people.find('bob')]
    Object.assign(first, { name: 'Rob', age: 2, nicks: ['b'], bio: { en: 'Hey', fr: 'Salut' } })
    Object.assign(second, { age: 3, nicks: ['a', 'c'], bio: { en: 'Hello' } })
    await fixture.people.save(first)
    await fixture.people.save(second)
    await fixture.holds(
      ':bob a :Person; :name "Rob"; :age 3; :nick "b", "c"; :bio "Hello"@en, "Salut"@fr .',
    )
  })

  it('clears fields, with the cells of a list', async () => {
    await fixture.given(':bob a :Person; :age 1; :nick "a"; :scores (1 2); :bio "Hi"@en .')
    const bob = await fixture.people.find('bob')
    await fixture.people.save(
      Object.assign(bob, { age: undefined, nicks: [], scores: [], bio: {} }),
    )
    await fixture.holds(':bob a :Person .')
  })

  it('sets only the given fields when a new instance meets a stored one', async () => {
    await fixture.given(':bob a :Person; :name "Bob"; :age "old", "older"; :nick "a" .')
    await fixture.people.save(fixture.people.create('bob', { age: 16, nicks: [] }))
    await fixture.holds(':bob a :Person; :name "Bob"; :age 16 .')
  })

  it('keeps quotes and SPARQL in ids and values as text', async () => {
    const { people } = fixture
    await fixture.given(':ann a :Person .')
    const texts = [
      '"} ; DROP ALL #',
      'a> <b> <c',
      "\\u0022 '''\n?s\\",
      '../ann',
      '..',
      '%2F',
      'é 𝄞',
    ]
    for (const text of texts) {
      await people.save(people.create(text, { name: text }))
      assert.equal((await people.find(text)).name, text)
      const listed = await people.list({ where: { name: { eq: text, contains: text } } })
      assert.deepEqual(
        listed.map(person => person.id),
        [text],
      )
      assert.equal(await people.destroy(text), true)
    }
    await fixture.holds(':ann a :Person .')
  })

  it('identifies a resource by a full IRI or a blank node', async () => {
    const { people } = fixture
    await people.save(people.create('https://other.example/ann#me', { name: 'Ann' }))
    await people.save(people.create(blankNode(), { name: 'Anon', scores: [1] }))
    await fixture.holds(`<https://other.example/ann#me> a :Person; :name "Ann" .
      [] a :Person; :name "Anon"; :scores (1) .`)
    const [anon, ann] = await people.list()
    assert.equal((await people.find(ann.id)).name, 'Ann')
    assert.deepEqual(anon.scores, [1])

    anon.name = 'Known'
    if (!fixture.store.guarantees.stableBlankNodes) {
      return rejectsWith(people.save(anon), 'MISSING_GUARANTEE')
    }
    await people.save(anon)
    assert.equal((await people.find(anon.node)).name, 'Known')
  })

  it('shows one resource through several models, and lets one extend another', async () => {
    const Author = defineModel({
      extends: Person,
      type: ex.Author,
      fields: { books: field.integer() },
    })
    const Account = defineModel({ type: ex.Account, fields: { login: field.string(ex.login) } })
    const authors = Author.in(fixture.store)
    const accounts = Account.in(fixture.store)
    const ann = await authors.save(authors.create('ann', { name: 'Ann', books: 2 }))
    await accounts.save(accounts.create(ann, { login: 'ann1' }))
    await fixture.people.save(fixture.people.create('bob', {}))
    assert.deepEqual([await fixture.people.count(), await authors.count()], [2, 1])
    assert.equal(await authors.find('bob'), undefined)
    await authors.destroy(ann)
    await fixture.holds(':ann a :Account; :login "ann1" . :bob a :Person .')
  })

  it('keeps to its graph, and copies an instance from another', async () => {
    await fixture.given(':bob a :Person; :name "Bob"; :scores (1) .')
    const archive = Person.in(fixture.store, { graph: ex.archive })
    assert.equal(await archive.count(), 0)
    const bob = await archive.save(await fixture.people.find('bob'))
    bob.scores = [2]
    await archive.save(bob)
    await fixture.holds(`:bob a :Person; :name "Bob"; :scores (1) .
      :archive { :bob a :Person; :name "Bob"; :scores (2) }`)
    await fixture.people.destroy('bob')
    await fixture.holds(':archive { :bob a :Person; :name "Bob"; :scores (2) }')
  })

  it('destroys its own triples, and links only when asked', async () => {
    const others = ':ann :knows :bob, :cy; :team (:cy) . :bob :shoe 44 .'
    await fixture.given(`${others} :bob a :Person; :age "old"; :scores (1 2) . :cy a :Person .`)
    assert.equal(await fixture.people.destroy('bob'), true)
    assert.equal(await fixture.people.destroy('bob'), false)
    await fixture.holds(`${others} :cy a :Person .`)
    await fixture.people.destroy('cy', { links: true })
    await fixture.holds(others.replace(', :cy', ''))
  })

  it('does not bring back half of a resource that was destroyed meanwhile', async () => {
    const bob = await fixture.people.save(fixture.people.create('bob', { name: 'Bob' }))
    await fixture.people.destroy('bob')
    await rejectsWith(fixture.people.save(Object.assign(bob, { age: 1 })), 'NOT_FOUND')
    await fixture.holds('')
  })

  it('saves an array all or nothing', async () => {
    const { people } = fixture
    const saveTwo = age => people.save([people.create('ann', {}), people.create('bob', { age })])
    await rejectsWith(saveTwo('old'), 'VALIDATION_FAILED')
    await fixture.holds('')
    const [ann] = await saveTwo(1)
    await fixture.holds(':ann a :Person . :bob a :Person; :age 1 .')
    await rejectsWith(people.save([ann, people.create('ann', {})]), 'INVALID_ARGUMENT')
  })

  it("joins the app's transaction", async () => {
    await fixture.given(':bob a :Person; :age 1 .')
    const birthday = andThen =>
      fixture.store.transaction(
        async transaction => {
          const people = Person.in(transaction)
          const bob = await people.find('bob')
          bob.age++
          await people.save(bob)
          andThen(transaction)
        },
        { writable: true },
      )
    await assert.rejects(
      birthday(() => assert.fail('rolled back')),
      /rolled back/,
    )
    await birthday(transaction => transaction.add(quad(ex.bob, ex.had, ex.cake)))
    await fixture.holds(':bob a :Person; :age 2; :had :cake .')
  })

  it('copies an instance to another graph within a transaction', async () => {
    await fixture.given(':bob a :Person; :age 1 .')
    const bob = await fixture.people.find('bob')
    await fixture.store.transaction(
      transaction => Person.in(transaction, { graph: ex.archive }).save(bob),
      { writable: true },
    )
    await fixture.holds(':bob a :Person; :age 1 . :archive { :bob a :Person; :age 1 }')
  })

  it('does not pass over an instance that a transaction has left unsaved', async () => {
    const bob = fixture.people.create('bob', { age: 1 })
    const abandon = async transaction => {
      await Person.in(transaction).save(bob)
      throw new Error('rolled back')
    }
    await assert.rejects(fixture.store.transaction(abandon, { writable: true }), /rolled back/)
    await rejectsWith(fixture.people.save(bob), 'NOT_FOUND', /rolled back/)
    await fixture.people.save(fixture.people.create(bob.node, bob))
    await fixture.holds(':bob a :Person; :age 1 .')
  })

  it('still writes only changes after a copy in another graph is destroyed', async () => {
    await fixture.given(':bob a :Person; :age 1 . :archive { :bob a :Person }')
    const bob = await fixture.people.find('bob')
    await Person.in(fixture.store, { graph: ex.archive }).destroy(bob)
    await fixture.given(':bob :name "Bob" .')
    bob.age = 2
    await fixture.people.save(bob)
    await fixture.holds(':bob a :Person; :age 2; :name "Bob" .')
  })

  it('saves a batch as it was at the call', async () => {
    const batch = ['ann', 'bob'].map(id => fixture.people.create(id, { age: 1 }))
    const saving = fixture.people.save(batch)
    batch[1].age = 2
    await saving
    await fixture.holds(':ann a :Person; :age 1 . :bob a :Person; :age 1 .')
  })

  it('names the resource and each field that stored data does not fit', async () => {
    await fixture.given(
      ':bob a :Person; :name "A", "B"; :age "old"; :scores [ rdf:first 1 ]; :knows 1 .',
    )
    const message = /example.org\/bob.*name: must have one.*age: .*"old".*scores: .*knows: /
    await rejectsWith(fixture.people.find('bob'), 'INVALID_DATA', message)
    await rejectsWith(fixture.people.list(), 'INVALID_DATA', message)
  })

  it('handles a long list', async () => {
    const scores = Array.from({ length: 1200 }, (_, at) => at % 7)
    await fixture.people.save(fixture.people.create('bob', { scores }))
    assert.deepEqual((await fixture.people.find('bob')).scores, scores)
    await fixture.people.destroy('bob')
    await fixture.holds('')
  })
})
