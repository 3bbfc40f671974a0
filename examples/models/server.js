import express from 'express'
import { defineModel, field, MemoryStore, problemDetails, rdf, respond, vocab } from 'rdfware'

const { foaf } = vocab

const Person = defineModel({
  base: 'https://example.org/people/',
  type: foaf.Person,
  vocabulary: foaf,
  fields: {
    name: field.string().required(),
    age: field.integer().validate(age => age >= 0 || 'must not be negative'),
    knows: field.relation(() => Person).many(),
  },
})
const people = Person.in(new MemoryStore())

const app = express()
app.use(express.json(), rdf({ default: 'text/turtle' }))

app
  .route('/people')
  .get(
    respond(({ query: { name } }) =>
      people.list({ where: name ? { name: { contains: name } } : {}, orderBy: 'name', limit: 100 }),
    ),
  )
  .post(
    respond(async (req, res) => {
      const person = await people.save(people.create(req.body ?? {}))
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

app.use(problemDetails())

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  const url = `http://127.0.0.1:${server.address().port}/people`
  console.log(`Try: curl ${url} --json '{"name": "Bob", "age": 15}'`)
})
