// A social shop, in the shapes of WatDiv: linear (L), star (S), snowflake (F) and complex (C) queries.
import { describerFor, integer, range, string, typed } from './writing.js'

export const NAMESPACE = 'http://social.example/'
const describe = describerFor(NAMESPACE)

const [USERS, ITEMS, STORES, SITES, CITIES] = [2000, 500, 24, 100, 240]
const [DEALS, REVIEWS, PURCHASES] = [1800, 3000, 3000]
const [TOPICS, GENRES, COUNTRIES, CATEGORIES, AGE_GROUPS] = [250, 145, 25, 15, 9]

export function* generate({ below, skewed, several, maybe, words, word, day }) {
  const user = () => `user${below(USERS)}`
  const item = () => `item${skewed(ITEMS)}`
  const country = () => `country${skewed(COUNTRIES)}`
  const topics = () => several(1, 10, () => `topic${below(TOPICS)}`)
  const text = (chance, most) => maybe(chance, string(words(1, most)))
  const date = () => typed(day(2020, 2024), 'date')
  for (const at of range(CITIES)) yield* describe(`city${at}`, { inCountry: country() })
  for (const at of range(GENRES))
    yield* describe(`genre${at}`, { a: `style${at % 20}`, tag: topics() })
  for (const at of range(STORES)) yield* describe(`store${at}`, { legalName: text(0.8, 3) })
  for (const at of range(SITES)) {
    yield* describe(`site${at}`, {
      url: string(word()),
      hits: integer(below(1e5)),
      language: `language${skewed(10)}`,
    })
  }
  for (const at of range(USERS)) {
    yield* describe(`user${at}`, {
      a: `role${skewed(3)}`,
      email: text(0.9, 1),
      givenName: text(0.7, 1),
      familyName: text(0.7, 1),
      gender: maybe(0.6, `gender${below(2)}`),
      ageGroup: maybe(0.5, `ages${below(AGE_GROUPS)}`),
      city: maybe(0.4, `city${below(CITIES)}`),
      nationality: maybe(0.2, country()),
      job: text(0.1, 2),
      homepage: maybe(0.1, `site${below(SITES)}`),
      friend: maybe(0.4, several(60, 160, user)),
      follows: maybe(
        0.75,
        several(10, 70, () => `user${skewed(USERS)}`),
      ),
      likes: maybe(0.25, several(1, 8, item)),
      subscribes: maybe(
        0.2,
        several(1, 12, () => `site${below(SITES)}`),
      ),
    })
  }
  for (const at of range(ITEMS)) {
    yield* describe(`item${at}`, {
      a: `category${below(CATEGORIES)}`,
      title: text(1, 5),
      caption: text(0.3, 8),
      description: text(0.6, 30),
      keywords: text(0.3, 8),
      body: text(0.3, 40),
      rating: text(0.3, 1),
      size: maybe(0.3, integer(below(900))),
      genre: several(1, 4, () => `genre${below(GENRES)}`),
      tag: maybe(0.6, topics()),
      homepage: maybe(0.25, `site${below(SITES)}`),
      language: maybe(0.3, `language${skewed(10)}`),
      actor: maybe(0.15, several(2, 12, user)),
    })
  }
  for (const at of range(DEALS)) {
    yield* describe(`store${below(STORES)}`, { offers: `deal${at}` })
    yield* describe(`deal${at}`, {
      includes: item(),
      price: integer(below(1000)),
      serial: integer(below(1e8)),
      quantity: integer(below(20)),
      from: maybe(0.4, date()),
      until: maybe(0.4, date()),
      region: maybe(0.5, several(1, 8, country)),
    })
  }
  for (const at of range(REVIEWS)) {
    yield* describe(item(), { review: `review${at}` })
    yield* describe(`review${at}`, {
      reviewer: user(),
      stars: integer(below(10)),
      headline: text(0.3, 6),
      votes: maybe(0.1, integer(below(1000))),
    })
  }
  for (const at of range(PURCHASES)) {
    yield* describe(`user${skewed(USERS)}`, { bought: `purchase${at}` })
    yield* describe(`purchase${at}`, { of: item(), date: date(), price: integer(below(1000)) })
  }
}

export const queries = {
  L1: ({ below }) =>
    `SELECT * { ?user :subscribes :site${below(SITES)} ; :likes ?item . ?item :caption ?caption }`,
  L2: ({ below }) => `SELECT * { :city${below(CITIES)} :inCountry ?country .
    ?user :likes :item0 ; :nationality ?country }`,
  S1: ({
    below,
  }) => `SELECT * { :store${below(STORES)} :offers ?deal . ?deal :includes ?item ; :price ?price ;
    :serial ?serial ; :from ?from ; :until ?until ; :quantity ?quantity ; :region ?region }`,
  S3: ({
    below,
  }) => `SELECT * { ?item a :category${below(CATEGORIES)} ; :caption ?caption ; :genre ?genre ;
    :keywords ?keywords }`,
  F2: ({
    below,
  }) => `SELECT * { ?item :homepage ?site ; :title ?title ; a ?category ; :description ?description ;
    :genre :genre${below(GENRES)} . ?site :url ?url ; :hits ?hits }`,
  F4: ({
    below,
  }) => `SELECT * { ?item :homepage ?site ; :tag :topic${below(TOPICS)} ; :description ?description .
    ?deal :includes ?item . ?site :url ?url ; :hits ?hits ; :language :language0 . ?user :likes ?item }`,
  F5: ({ below }) => `SELECT * { :store${below(STORES)} :offers ?deal .
    ?deal :includes ?item ; :price ?price ; :until ?until . ?item :title ?title ; a ?category }`,
  C1: `SELECT ?item ?review ?user ?film { ?item :caption ?caption ; :body ?body ; :rating ?rating ; :review ?review .
    ?review :headline ?headline ; :reviewer ?user . ?film :actor ?user ; :language ?language }`,
  C2: `SELECT ?store ?item ?user ?review { ?store :legalName ?name ; :offers ?deal .
    ?deal :region :country5 ; :includes ?item . ?user :job ?job ; :homepage ?site ; :bought ?purchase .
    ?purchase :of ?item . ?item :review ?review . ?review :votes ?votes }`,
  C3: `SELECT ?user { ?user :likes ?item ; :friend ?friend ; :city ?city ; :ageGroup ?ages ;
    :gender ?gender ; :givenName ?name }`,
}
