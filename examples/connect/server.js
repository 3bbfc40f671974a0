import connect from 'connect'
import { literal, namespace, quad, rdf, vocab } from 'rdfware'

const numbers = namespace('https://example.org/numbers/')

/** Far more than is worth holding in memory: it is made only as fast as the client reads. */
function* squares() {
  for (let n = 1; n <= 10_000_000; n++) {
    yield quad(numbers(String(n)), numbers.square, literal(n * n))
  }
}

const app = connect()
app.use(rdf({ prefixes: { numbers } }))
app.use('/about', (req, res) =>
  res.rdf([quad(numbers.square, vocab.rdfs.label, literal('square'))]),
)
app.use('/squares', (req, res) => res.rdf(squares()))

const server = app.listen(process.env.PORT ?? 3000, '127.0.0.1', () => {
  console.log(`Try: curl -s http://127.0.0.1:${server.address().port}/squares | head`)
})
