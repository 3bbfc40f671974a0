import express from 'express'
import { Dataset, literal, namespace, problemDetails, quad, respond, sparql, vocab } from 'rdfware'

const { foaf, rdf } = vocab
const people = namespace('https://example.org/people/')

const dataset = new Dataset([
  quad(people.ann, rdf.type, foaf.Person),
  quad(people.ann, foaf.name, literal('Ann')),
  quad(people.ann, foaf.knows, people.bob),
  quad(people.bob, foaf.name, literal('Bob')),
])

const app = express()
app.use(sparql({ default: 'text/turtle', prefixes: { people } }))

app.get('/people', (req, res) => res.rdf(dataset))
app.post('/echo', async (req, res) => res.status(201).rdf(await req.rdf()))

// Returning nothing is a 404.
app.get(
  '/people/:id',
  respond(req => {
    const description = dataset.match(people(encodeURIComponent(req.params.id)))
    return description.size > 0 ? description : undefined
  }),
)

// Objects of terms are solutions: SPARQL JSON, XML, CSV or TSV.
app.get(
  '/names',
  respond(() => [...dataset.match(null, foaf.name)].map(({ object }) => ({ name: object }))),
)

app.use(problemDetails())

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  console.log(`Try: curl http://127.0.0.1:${server.address().port}/people`)
})
