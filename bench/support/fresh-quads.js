// What an app sends: quads that it builds from rows for one request. Subjects and most values have
// never been seen before. Predicates, classes and datatypes recur.

export const PREFIXES = {
  schema: 'https://schema.org/',
  shop: 'https://shop.example/terms#',
  xsd: 'http://www.w3.org/2001/XMLSchema#',
}

const TRIPLES_PER_PRODUCT = 10
const PLACES = ['Leeds', 'Porto', 'Zürich', 'Lyon', 'Oslo', 'Kraków', 'Turin', 'Ghent']

/** Gives a function that builds so many quads with an RDF/JS factory. */
export function quadBuilder(factory) {
  const iri = text => factory.namedNode(text)
  const termsOf = (prefix, names) =>
    Object.fromEntries(names.split(' ').map(name => [name, iri(PREFIXES[prefix] + name)]))
  const schema = termsOf('schema', 'Product name description sku releaseDate brand isRelatedTo')
  const shop = termsOf('shop', 'inStock')
  const xsd = termsOf('xsd', 'integer date')
  const type = iri('http://www.w3.org/1999/02/22-rdf-syntax-ns#type')
  const label = iri('http://www.w3.org/2000/01/rdf-schema#label')

  return function build(count, firstId) {
    const quads = []
    for (let id = firstId; quads.length < count; id++) {
      const product = iri(`https://shop.example/products/${id}`)
      const add = (predicate, object) => quads.push(factory.quad(product, predicate, object))
      const text = `Lamp ${id} is made by hand in ${PLACES[id % 8]}, and comes with a spare bulb.`
      add(type, schema.Product)
      add(schema.name, factory.literal(`Desk lamp ${id}`))
      add(label, factory.literal(`Lamp ${id}`, 'en'))
      add(schema.description, factory.literal(text, 'en'))
      add(schema.sku, factory.literal(`DL-${id.toString(36)}`))
      add(shop.inStock, factory.literal(String(id % 9973), xsd.integer))
      add(schema.releaseDate, factory.literal(`${1900 + (id % 125)}-03-1${id % 7}`, xsd.date))
      add(schema.brand, iri(`https://shop.example/brands/${id % 500}`))
      add(schema.isRelatedTo, iri(`https://shop.example/parts/${id}a`))
      add(schema.isRelatedTo, iri(`https://shop.example/parts/${id}b`))
    }
    return quads
  }
}

let nextId = 1

/** The first of some ids that no request has had, unless the request names one. */
export function firstIdFor(count, named) {
  if (named !== undefined) return Number(named)
  nextId += count / TRIPLES_PER_PRODUCT
  return nextId - count / TRIPLES_PER_PRODUCT
}
