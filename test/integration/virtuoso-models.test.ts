import assert from 'node:assert/strict'
import { RemoteStore } from '../../middleware/index.js'
import { Company, Person } from '../support/model-stores.js'
import { ex } from '../support/terms.js'
import { startVirtuoso } from './virtuoso-server.js'

describe('models on Virtuoso', function () {
  this.timeout(120_000)
  let virtuoso, store, people
  before(async () => {
    virtuoso = await startVirtuoso()
    store = new RemoteStore(virtuoso.url, { defaultGraph: ex.main })
    people = Person.in(store)
  })
  beforeEach(() => store.update('CLEAR DEFAULT'))
  after(() => virtuoso?.stop())

  it('saves, changes and destroys', async () => {
    const values = { name: 'B"ob', age: 15, nicks: ['b'], scores: [3, 1, 2], bio: { en: 'Hi' } }
    await people.save(people.create('bob', values))
    const bob = await people.find('bob')
    assert.deepEqual(bob.toJSON(), { ...values, knows: [] })

    const changed = { name: 'Rob', age: 16, nicks: ['r'], scores: [5, 4], bio: { en: 'Hey' } }
    await people.save(Object.assign(bob, changed))
    assert.deepEqual((await people.find('bob')).toJSON(), { ...changed, knows: [] })

    await people.destroy('bob', { links: true })
    assert.equal(await store.ask('ASK { ?s ?p ?o }'), false)
  })

  it('filters, orders, pages and includes', async () => {
    const companies = Company.in(store)
    const employer = await companies.save(companies.create('acme', { name: 'Acme' }))
    const create = age =>
      people.create(`p${age}`, { name: `P${age}`, age, scores: [age], employer })
    await people.save([8, 9, 10, 11].map(create))

    const where = { age: { gt: 8 }, name: { startsWith: 'P', ne: 'P1' }, employer }
    assert.equal(await people.count({ where }), 3)
    const page = { orderBy: { age: 'desc' }, offset: 1, limit: 2, include: ['employer'] }
    assert.deepEqual(
      (await people.list({ where, ...page })).map(person => [
        person.scores,
        person.employer.loaded.name,
      ]),
      [
        [[10], 'Acme'],
        [[9], 'Acme'],
      ],
    )
    assert.equal((await people.list()).length, 4)
  })
})
