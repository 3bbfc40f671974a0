// A shop, in the shapes of the Berlin SPARQL Benchmark: its explore (E) and business intelligence (B) queries.
import { describerFor, integer, range, string, typed } from './writing.js'

export const NAMESPACE = 'http://shop.example/'
const describe = describerFor(NAMESPACE)

const PRODUCTS = 1000
const OFFERS = 16 * PRODUCTS
const REVIEWS = 9 * PRODUCTS
const [MAKERS, SELLERS, CRITICS, COUNTRIES] = [25, 16, 500, 8]
/** The kinds of product form a tree, with four children to a node. */
const [KINDS, FIRST_LEAF] = [21, 5]
const FEATURES_PER_KIND = 20

const parentOf = kind => Math.floor((kind - 1) / 4)
const lineageOf = kind => (kind === 0 ? [0] : [kind, ...lineageOf(parentOf(kind))])
const leafKind = random => random.between(FIRST_LEAF, KINDS - 1)
const featureOf = (kind, random) =>
  `feature${kind * FEATURES_PER_KIND + random.below(FEATURES_PER_KIND)}`

export function* generate(random) {
  const { below, between, skewed, several, maybe, words, day, pick } = random
  const moment = () => typed(`${day(2024, 2024)}T00:00:00`, 'dateTime')
  const country = () => `country${skewed(COUNTRIES)}`
  const label = () => string(words(1, 3))
  for (const at of range(KINDS)) {
    yield* describe(`kind${at}`, {
      a: 'Kind',
      label: label(),
      subClassOf: at ? `kind${parentOf(at)}` : [],
    })
  }
  for (const at of range(KINDS * FEATURES_PER_KIND)) {
    yield* describe(`feature${at}`, {
      a: 'Feature',
      label: label(),
      comment: string(words(10, 30)),
    })
  }
  for (const [name, count] of Object.entries({ maker: MAKERS, seller: SELLERS })) {
    for (const at of range(count)) {
      const site = `<http://${name}${at}.example/>`
      yield* describe(name + at, {
        a: 'Company',
        label: label(),
        country: `country${at % COUNTRIES}`,
        site,
      })
    }
  }
  for (const at of range(CRITICS)) {
    yield* describe(`critic${at}`, {
      a: 'Critic',
      name: label(),
      mailHash: string(below(2 ** 40)),
      country: country(),
    })
  }
  for (const at of range(PRODUCTS)) {
    const kinds = lineageOf(leafKind(random))
    const maker = `maker${below(MAKERS)}`
    const measure = () => integer(between(1, 2000))
    const note = () => string(words(3, 15))
    yield* describe(`product${at}`, {
      a: ['Product', ...kinds.map(kind => `kind${kind}`)],
      label: label(),
      comment: string(words(40, 120)),
      maker,
      source: maker,
      feature: kinds.flatMap(kind => several(5, 10, () => featureOf(kind, random))),
      size: measure(),
      weight: measure(),
      power: measure(),
      range: maybe(0.6, measure()),
      note1: note(),
      note2: note(),
      note3: note(),
      note4: maybe(0.6, note()),
      note5: maybe(0.4, note()),
    })
  }
  for (const at of range(OFFERS)) {
    const seller = `seller${below(SELLERS)}`
    yield* describe(`offer${at}`, {
      a: 'Offer',
      product: `product${below(PRODUCTS)}`,
      seller,
      source: seller,
      price: typed(`${between(5, 9999)}.${below(10)}${between(1, 9)}`, 'decimal'),
      from: moment(),
      until: moment(),
      deliveryDays: integer(between(1, 7)),
      page: `<http://${seller}.example/offers/${at}>`,
    })
  }
  for (const at of range(REVIEWS)) {
    const score = () => maybe(0.7, integer(between(1, 10)))
    yield* describe(`review${at}`, {
      a: 'Review',
      about: `product${below(PRODUCTS)}`,
      critic: `critic${below(CRITICS)}`,
      written: moment(),
      title: string(words(4, 12)),
      text: string(words(30, 120), pick(['en', 'en', 'de', 'ja', 'fr'])),
      score1: score(),
      score2: score(),
      score3: score(),
      score4: score(),
    })
  }
}

const product = random => `:product${random.below(PRODUCTS)}`
const productQuery = write => random => write(product(random))
const midnight = day => `"${day}T00:00:00"^^xsd:dateTime`

/** A query about a kind of product and three features that the kind may have. */
const search = write => random => {
  const kind = random.between(1, FIRST_LEAF - 1)
  const features = [kind, 0, kind].map(owner => `:${featureOf(owner, random)}`)
  return write(`:kind${kind}`, features, random.between(1, 500))
}

const reviewsInMonth = (month, count) => `SELECT ?product (COUNT(?review) AS ?${count}) {
  ?review :about ?product ; :written ?date
  FILTER(?date >= ${midnight(`2024-0${month}-01`)} && ?date < ${midnight(`2024-0${month + 1}-01`)})
  } GROUP BY ?product`

export const queries = {
  'E1 by features': search(
    (kind, [one, two], least) => `SELECT DISTINCT ?product ?label {
    ?product rdfs:label ?label ; a ${kind} ; :feature ${one}, ${two} ; :size ?size
    FILTER(?size > ${least}) } ORDER BY ?label LIMIT 10`,
  ),
  'E2 product page': productQuery(
    chosen => `SELECT * {
    ${chosen} rdfs:label ?label ; rdfs:comment ?comment ; :maker ?maker ; :source ?maker ;
      :feature ?feature ; :note1 ?note1 ; :note2 ?note2 ; :note3 ?note3 ; :size ?size ; :weight ?weight .
    ?maker rdfs:label ?makerName . ?feature rdfs:label ?featureName
    OPTIONAL { ${chosen} :note4 ?note4 } OPTIONAL { ${chosen} :note5 ?note5 } OPTIONAL { ${chosen} :range ?range } }`,
  ),
  'E3 without a feature': search(
    (kind, [one, two], least) => `SELECT ?product ?label {
    ?product rdfs:label ?label ; a ${kind} ; :feature ${one} ; :size ?size FILTER(?size > ${least})
    ?product :power ?power FILTER(?power < ${least + 900})
    OPTIONAL { ?product :feature ${two} ; rdfs:label ?unwanted } FILTER(!BOUND(?unwanted))
    } ORDER BY ?label LIMIT 10`,
  ),
  'E4 either feature': search(
    (kind, [one, two, three], least) => `SELECT DISTINCT ?product ?label ?note {
    { ?product rdfs:label ?label ; a ${kind} ; :feature ${one}, ${two} ; :note1 ?note ; :size ?size
      FILTER(?size > ${least}) } UNION
    { ?product rdfs:label ?label ; a ${kind} ; :feature ${one}, ${three} ; :note1 ?note ; :weight ?weight
      FILTER(?weight > ${least}) } } ORDER BY ?label OFFSET 5 LIMIT 10`,
  ),
  'E5 similar products': productQuery(
    chosen => `SELECT DISTINCT ?product ?label { ?product rdfs:label ?label FILTER(?product != ${chosen})
      ${chosen} :feature ?feature ; :size ?size0 ; :weight ?weight0 .
      ?product :feature ?feature ; :size ?size ; :weight ?weight
      FILTER(?size < ?size0 + 120 && ?size > ?size0 - 120)
      FILTER(?weight < ?weight0 + 170 && ?weight > ?weight0 - 170) } ORDER BY ?label LIMIT 5`,
  ),
  'E7 offers and reviews': productQuery(
    chosen => `SELECT * { ${chosen} rdfs:label ?label
      OPTIONAL { ?offer :product ${chosen} ; :price ?price ; :seller ?seller ; :source ?seller ; :until ?until .
        ?seller rdfs:label ?sellerName ; :country :country1 FILTER(?until > ${midnight('2024-04-20')}) }
      OPTIONAL { ?review :about ${chosen} ; :critic ?critic ; :title ?title . ?critic :name ?criticName
        OPTIONAL { ?review :score1 ?score1 } OPTIONAL { ?review :score2 ?score2 } } }`,
  ),
  'E8 recent reviews': random => `SELECT * {
    ?review :about ${product(random)} ; :title ?title ; :text ?text ; :written ?date ; :critic ?critic .
    ?critic :name ?name FILTER LANGMATCHES(LANG(?text), "EN")
    OPTIONAL { ?review :score1 ?score1 } OPTIONAL { ?review :score2 ?score2 }
    OPTIONAL { ?review :score3 ?score3 } OPTIONAL { ?review :score4 ?score4 } } ORDER BY DESC(?date) LIMIT 20`,
  'E10 cheap offers': random => `SELECT DISTINCT ?offer ?price {
    ?offer :product ${product(random)} ; :seller ?seller ; :source ?seller ; :deliveryDays ?days ;
      :price ?price ; :until ?until . ?seller :country :country0
    FILTER(?days <= 5 && ?until > ${midnight('2024-02-20')}) } ORDER BY xsd:double(STR(?price)) LIMIT 10`,
  'E12 export an offer': random => {
    const offer = `:offer${random.below(OFFERS)}`
    return `CONSTRUCT { ${offer} :item ?product ; :itemName ?label ; :shop ?name ; :shopSite ?site ;
        :link ?page ; :cost ?price ; :days ?days ; :ends ?until }
      { ${offer} :product ?product ; :seller ?seller ; :page ?page ; :price ?price ; :deliveryDays ?days ;
        :until ?until . ?product rdfs:label ?label . ?seller rdfs:label ?name ; :site ?site }`
  },
  'B1 most discussed kinds': ({ below }) => `SELECT ?kind ?reviews {
    { SELECT ?kind (COUNT(?review) AS ?reviews) { ?kind a :Kind . ?product a ?kind ; :maker ?maker .
      ?maker :country :country${below(COUNTRIES)} . ?review :about ?product ; :critic ?critic .
      ?critic :country :country${below(COUNTRIES)} } GROUP BY ?kind } } ORDER BY DESC(?reviews) ?kind LIMIT 10`,
  'B2 most shared features': productQuery(
    chosen => `SELECT ?other ?shared { ?other a :Product FILTER(?other != ${chosen})
      { SELECT ?other (COUNT(?theirs) AS ?shared) {
        ${chosen} :feature ?ours . ?other :feature ?theirs FILTER(?ours = ?theirs) } GROUP BY ?other }
      } ORDER BY DESC(?shared) ?other LIMIT 10`,
  ),
  'B3 rising products': ({ between }) => {
    const month = between(1, 7)
    return `SELECT ?product (xsd:float(?now) / ?before AS ?growth) {
      { ${reviewsInMonth(month + 1, 'now')} } { ${reviewsInMonth(month, 'before')} }
      } ORDER BY DESC(xsd:float(?now) / ?before) ?product LIMIT 10`
  },
  'B4 price of a feature': random => {
    const kind = `:kind${leafKind(random)}`
    return `SELECT ?feature (?with / ?without AS ?ratio) {
      { SELECT ?feature (AVG(xsd:float(STR(?price))) AS ?with) {
        ?product a ${kind} ; :feature ?feature . ?offer :product ?product ; :price ?price } GROUP BY ?feature }
      { SELECT ?feature (AVG(xsd:float(STR(?price))) AS ?without) {
        { SELECT DISTINCT ?feature { ?any a ${kind} ; :feature ?feature } }
        ?product a ${kind} . ?offer :product ?product ; :price ?price
        FILTER NOT EXISTS { ?product :feature ?feature } } GROUP BY ?feature }
      } ORDER BY DESC(?with / ?without) ?feature LIMIT 10`
  },
  'B5 favourites by country': ({ between }) => {
    const kind = `:kind${between(1, FIRST_LEAF - 1)}`
    const counts = `SELECT ?country ?product (COUNT(?review) AS ?reviews) { ?product a ${kind} .
      ?review :about ?product ; :critic ?critic . ?critic :country ?country } GROUP BY ?country ?product`
    return `SELECT ?country ?product ?reviews ?meanPrice {
      { SELECT ?country (MAX(?reviews) AS ?most) { { ${counts} } } GROUP BY ?country }
      { SELECT ?product (AVG(xsd:float(STR(?price))) AS ?meanPrice) {
        ?product a ${kind} . ?offer :product ?product ; :price ?price } GROUP BY ?product }
      { ${counts} } FILTER(?reviews = ?most) } ORDER BY DESC(?reviews) ?country ?product`
  },
  'B6 generous critics': ({ below }) => {
    const scores = `?product :maker :maker${below(MAKERS)} . ?review :about ?product ; :critic ?critic .
      { ?review :score1 ?score } UNION { ?review :score2 ?score } UNION { ?review :score3 ?score }`
    return `SELECT ?critic (AVG(xsd:float(?score)) AS ?own) {
      { SELECT (AVG(xsd:float(?score)) AS ?overall) { ${scores} } } ${scores}
      } GROUP BY ?critic HAVING(AVG(xsd:float(?score)) > MIN(?overall) * 1.5)`
  },
  'B7 not sold in a country': ({ between, below }) => `SELECT ?product {
    { SELECT ?product { { SELECT ?product (COUNT(?offer) AS ?offers) {
      ?product a :kind${between(1, FIRST_LEAF - 1)} . ?offer :product ?product } GROUP BY ?product }
      } ORDER BY DESC(?offers) ?product LIMIT 100 }
    FILTER NOT EXISTS { ?offer :product ?product ; :seller ?seller . ?seller :country ?country
      FILTER(?country = :country${below(COUNTRIES)}) } }`,
  'B8 cheap sellers': ({ between }) => {
    const offers = `?product a :kind${between(1, FIRST_LEAF - 1)} .
      ?offer :product ?product ; :seller ?seller ; :price ?price`
    return `SELECT ?seller (xsd:float(?cheap) / ?all AS ?share) {
      { SELECT ?seller (COUNT(?offer) AS ?cheap) { ${offers}
        { SELECT ?product (AVG(xsd:float(STR(?price))) AS ?mean) { ${offers} } GROUP BY ?product }
        FILTER(xsd:float(STR(?price)) < ?mean) } GROUP BY ?seller }
      { SELECT ?seller (COUNT(?offer) AS ?all) { ${offers} } GROUP BY ?seller }
      } ORDER BY DESC(xsd:float(?cheap) / ?all) ?seller LIMIT 10`
  },
}
