// People and their teams. The data is in memory, unless DB names a folder or ENDPOINT a service.
import express from 'express'
import SHACLValidator from 'rdf-validate-shacl'
import { Dataset, MemoryStore, problemDetails, rdf, RemoteStore, respond } from 'rdfware'
import { DiskStore } from 'rdfware/disk'
import { Person, Team } from './models.js'

const PAGE_SIZE = 20

async function openStore({ DB, ENDPOINT }) {
  if (DB) return DiskStore.open(DB)
  return ENDPOINT ? new RemoteStore(ENDPOINT) : new MemoryStore()
}

const store = await openStore(process.env)
const people = Person.in(store)
const teams = Team.in(store)

// Anyone may write here. Add a login before you publish it.
const app = express()
app.use(express.json(), rdf({ default: 'text/turtle' }))

app
  .route('/people')
  .get(
    respond(async (req, res) => {
      const { name, team, page = 1 } = req.query
      const where = {}
      if (name) where.name = { contains: name }
      if (team) where.team = { name: String(team) }
      const offset = (page - 1) * PAGE_SIZE
      const found = await people.list({
        where,
        orderBy: 'name',
        limit: PAGE_SIZE,
        offset,
        onInvalid: error => console.error(error.message),
      })
      if (offset + PAGE_SIZE < (await people.count({ where }))) {
        res.links({ next: `?${new URLSearchParams({ ...req.query, page: Number(page) + 1 })}` })
      }
      return found
    }),
  )
  .post(
    respond(async (req, res) => {
      const person = await people.insert(people.create(req.body ?? {}))
      res.status(201).location(`/people/${person.id}`)
      return person
    }),
  )

// Person.iri keeps an id under the base, even one that looks like a full IRI.
app
  .route('/people/:id')
  .get(respond(req => people.find(Person.iri(req.params.id))))
  .put(
    respond(async req => {
      const person = await people.fromRdf(await req.rdf(), Person.iri(req.params.id))
      return people.save(person)
    }),
  )
  .delete(async (req, res) => {
    const wasThere = await people.destroy(Person.iri(req.params.id), { links: true })
    res.sendStatus(wasThere ? 204 : 404)
  })

app
  .route('/teams/:id')
  .get(
    respond(async req => {
      const team = await teams.find(Team.iri(req.params.id), { include: ['members'] })
      return team && [team, ...team.members.map(member => member.loaded)]
    }),
  )
  .put(
    respond(async (req, res) => {
      const team = await teams.insert(teams.create(Team.iri(req.params.id), req.body ?? {}))
      res.status(201)
      return Team.toJsonLd(team)
    }),
  )

// Other programs may write to the same store. This tells where its data does not fit the models.
app.get(
  '/report',
  respond(async () => {
    const validator = new SHACLValidator(new Dataset([...Person.shapes(), ...Team.shapes()]))
    const report = await validator.validate(await store.match().toDataset())
    return report.dataset
  }),
)

app.use(problemDetails())

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  const url = `http://127.0.0.1:${server.address().port}/people`
  console.log(`Try: curl ${url} --json '{"name": "Bob", "age": 15}'`)
})
