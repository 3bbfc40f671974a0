// A seeded shop with a social network. Popularity is skewed, as in real data: a few people, products
// and cities draw most of the links.
import { seededRandom } from './random.js'

export const NS = 'http://example.org/'
const RDF_TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>'
const XSD = 'http://www.w3.org/2001/XMLSchema#'

/** What one person brings on average, with a third of a product and two reviews. */
const TRIPLES_PER_PERSON = 21
const CITIES = 500
const COUNTRIES = 40
const DAY = 86_400_000
const EPOCH = Date.UTC(2010, 0, 1)

const WORDS = 'steel oak quiet rapid solar tiny woven amber polar rustic linen copper'.split(' ')
const THINGS = 'lamp kettle bicycle chair radio blanket camera ladder teapot compass'.split(' ')

/** How many of each kind a dataset of about `size` triples has. */
export function populationOf(size) {
  const people = Math.ceil(size / TRIPLES_PER_PERSON)
  const products = Math.ceil(people / 3)
  return { people, products, reviews: people * 2, categories: Math.ceil(products / 8) }
}

const iri = name => `<${NS}${name}>`
const typed = (value, type) => `"${value}"^^<${XSD}${type}>`

function* describe(subject, properties) {
  for (const [name, values] of Object.entries(properties)) {
    const predicate = name === 'a' ? RDF_TYPE : iri(name)
    for (const value of new Set([values].flat())) yield `${iri(subject)} ${predicate} ${value} .\n`
  }
}

/** About `size` distinct triples, as lines of N-Triples. Every literal is in its canonical form. */
export function* generateLines(size, seed = 1) {
  const { fraction: random, below, pick, skewed, word } = seededRandom(seed)
  const moment = () => new Date(EPOCH + below(15 * 365) * DAY + below(86_400) * 1000).toISOString()
  const { people, products, reviews, categories } = populationOf(size)

  for (let city = 0; city < CITIES; city++) {
    const country = iri(`country${skewed(COUNTRIES)}`)
    yield* describe(`city${city}`, { a: iri('City'), label: `"${word()}"@en`, country })
  }
  for (let category = 0; category < categories; category++) {
    const broader = category === 0 ? [] : iri(`category${Math.floor((category - 1) / 4)}`)
    yield* describe(`category${category}`, { a: iri('Category'), label: `"${word()}"@en`, broader })
  }
  for (let person = 0; person < people; person++) {
    const friend = () =>
      random() < 0.6 ? (person + people - 10 + below(21)) % people : skewed(people)
    yield* describe(`person${person}`, {
      a: iri('Person'),
      name: `"${word()} ${word()}"`,
      age: typed(18 + below(70), 'integer'),
      livesIn: iri(`city${skewed(CITIES)}`),
      joined: typed(moment().slice(0, 10), 'date'),
      email: random() < 0.4 ? `"${word()}${person}@example.org"` : [],
      knows: Array.from({ length: Math.floor(13 * random() ** 2) }, () => iri(`person${friend()}`)),
    })
  }
  for (let product = 0; product < products; product++) {
    yield* describe(`product${product}`, {
      a: iri('Product'),
      label: `"${pick(WORDS)} ${word()} ${pick(THINGS)}"@en`,
      price: typed(`${below(1000)}.${below(10)}${1 + below(9)}`, 'decimal'),
      category: iri(`category${skewed(categories)}`),
    })
  }
  for (let review = 0; review < reviews; review++) {
    yield* describe(`review${review}`, {
      a: iri('Review'),
      about: iri(`product${skewed(products)}`),
      author: iri(`person${skewed(people)}`),
      rating: typed(1 + below(5), 'integer'),
      posted: typed(moment().replace('.000', ''), 'dateTime'),
    })
  }
}

/** The same as N-Triples text, in chunks of about a megabyte. */
export function* generateChunks(size, seed = 1) {
  let lines = []
  for (const line of generateLines(size, seed)) {
    if (lines.push(line) < 10_000) continue
    yield lines.join('')
    lines = []
  }
  if (lines.length > 0) yield lines.join('')
}
