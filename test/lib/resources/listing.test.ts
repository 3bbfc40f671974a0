import assert from 'node:assert/strict'
import { MemoryStore } from '../../../lib/store/index.js'
import { Company, onEveryStore, openRemote, Person } from '../../support/model-stores.js'
import { ex, rejectsWith, trig } from '../../support/terms.js'

const DATA = `
  :ann a :Person; :name "Ann"; :age 30; :nick "a", "zed"; :bio "Hi"@en; :knows :bob, :ghost;
    :employer :acme; :scores (1 2) .
  :bob a :Person; :name "Bob"; :age "009"^^xsd:short; :nick "b"; :knows :ann; :employer :acme .
  :cy a :Person; :name "Cy"; :age 30 .
  :di a :Person .
  :acme a :Company; :name "Acme"; :boss :ann .
`

onEveryStore('listing models', fixture => {
  beforeEach(() => fixture.given(DATA))
  const ids = async options => (await fixture.people.list(options)).map(({ id }) => id).join(' ')

  it('filters by value', async () => {
    for (const [where, expected] of [
      [{}, 'ann bob cy di'],
      [{ age: 9 }, 'bob'],
      [{ age: { gt: 9, lte: 30 }, name: { startsWith: 'C' } }, 'cy'],
      [{ age: { ne: 30 } }, 'bob di'],
      [{ age: { exists: false } }, 'di'],
      [{ name: { in: ['Bob', 'Cy'] } }, 'bob cy'],
      [{ name: { in: [] } }, ''],
      [{ nicks: { gte: 'a' } }, 'ann bob'],
      [{ scores: 2 }, 'ann'],
      [{ bio: 'Hi' }, 'ann'],
      [{ employer: 'acme', knows: ex.ann }, 'bob'],
    ]) {
      assert.equal(await ids({ where }), expected, JSON.stringify(where))
      assert.equal(await fixture.people.count({ where }), expected.match(/\w+/g)?.length ?? 0)
    }
  })

  it('orders and pages', async () => {
    assert.equal(await ids({ orderBy: 'age' }), 'di bob ann cy')
    assert.equal(await ids({ orderBy: { age: 'desc', name: 'desc' } }), 'cy ann bob di')
    assert.equal(await ids({ orderBy: { nicks: 'desc' }, limit: 2 }), 'ann bob')
    assert.equal(await ids({ orderBy: 'age', offset: 1, limit: 2 }), 'bob ann')
    assert.equal(await ids({ limit: 0 }), '')
  })

  it('refuses a bad condition, order or page', async () => {
    for (const options of [
      { where: { nmae: 'Bob' } },
      { where: { name: undefined } },
      { where: { age: '1) }' } },
      { where: { age: { constructor: 1 } } },
      { orderBy: { age: 'desc(?s) #' } },
      { limit: '1 }' },
      { offset: -1 },
      { include: ['name'] },
    ]) {
      await rejectsWith(fixture.people.list(options), 'BAD_REQUEST')
    }
    await rejectsWith(fixture.people.list({ name: 'Bob' }), 'INVALID_OPTION')
  })

  it('follows relations on demand, round a cycle', async () => {
    const bob = await fixture.people.find('bob')
    assert.deepEqual([bob.employer.id, bob.employer.loaded], ['acme', undefined])
    const acme = await bob.employer.load()
    assert.equal(bob.employer.loaded, acme)
    const ann = await acme.boss.load()
    const known = await Promise.all(ann.knows.map(link => link.load()))
    assert.deepEqual(
      known.map(person => person?.name),
      ['Bob', undefined],
    )
  })

  it('loads relations in batches, and keeps a link that leads nowhere', async () => {
    const [ann, bob] = await fixture.people.list({ include: ['employer', 'knows'] })
    assert.equal(ann.employer.loaded.name, 'Acme')
    assert.equal(ann.employer.loaded, bob.employer.loaded)
    const companies = await fixture.people.load([ann, bob], 'employer')
    const [boss] = await Company.in(fixture.store).load(companies, 'boss')
    assert.equal(boss.name, 'Ann')

    ann.knows.push(await fixture.people.find('cy'))
    await fixture.people.save(ann)
    assert.deepEqual((await fixture.people.find('ann')).toJSON().knows, ['bob', 'cy', 'ghost'])
  })

  it('finds related resources in another store', async () => {
    const elsewhere = new MemoryStore(trig(':acme a :Company; :name "Far"; :boss :bob .'))
    const companies = Company.in(elsewhere, { related: { boss: () => people } })
    const people = Person.in(fixture.store, { related: { employer: companies } })
    const { employer } = await people.find('ann', { include: ['employer'] })
    assert.equal(employer.loaded.name, 'Far')
    assert.equal((await employer.loaded.boss.load()).name, 'Bob')
  })
})

describe('models on a RemoteStore', () => {
  it('list 1,000 resources with a relation in two requests', async () => {
    const remote = await openRemote()
    try {
      const describe = at => `:p${at} a :Person; :age ${at}; :scores (${at}); :employer :c${at} .
        :c${at} a :Company; :name "${at}" .`
      await remote.backing.load(
        trig(Array.from({ length: 1000 }, (_, at) => describe(at)).join('')),
      )
      const people = await Person.in(remote.store).list({ orderBy: 'age', include: ['employer'] })
      assert.equal(remote.requests, 2)
      assert.deepEqual(
        people.map(({ scores, employer }) => [scores[0], employer.loaded.name]),
        Array.from({ length: 1000 }, (_, at) => [at, String(at)]),
      )
    } finally {
      await remote.close()
    }
  })
})
