import express from 'express'
import SHACLValidator from 'rdf-validate-shacl'
import { ldp, MemoryStore, open } from 'rdfware'

const shapes = await open(new URL('shapes.ttl', import.meta.url)).toDataset()
const validator = new SHACLValidator(shapes)

const app = express()
app.use(
  '/people',
  ldp({
    store: new MemoryStore(),
    // Anyone may write here. Add `authorize` before you publish it.
    writable: true,
    // The hook sees what a POST, PUT or PATCH would leave. A report that does not conform is a 422.
    validate: data => validator.validate(data),
  }),
)

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  const url = `http://127.0.0.1:${server.address().port}/people/`
  const person = '<#me> a <http://xmlns.com/foaf/0.1/Person> .'
  console.log(`Try one with no name: curl ${url} -H 'Content-Type: text/turtle' -d '${person}'`)
})
