import assert from 'node:assert/strict'
import { defaultGraph, literal, namedNode, quad } from '../../../../lib/model/index.js'
import { quadKey } from '../../../../lib/model/terms.js'
import { DiskStore } from '../../../../lib/store/disk/index.js'
import { MemoryStore } from '../../../../lib/store/index.js'
import { temporaryPaths } from '../../../support/directories.js'

const iri = name => namedNode(`urn:${name}`)
const label = (name, text, graph?) => quad(iri(name), iri('label'), literal(text), graph)
const texts = hits => hits.map(({ object }) => object.value)

const WORDS = 'a an ant antelope antelopes cat cats catalogue catalogues1 кот котик'.split(' ')
const GRAPHS = [defaultGraph(), iri('open'), iri('hidden')]
const PREDICATES = [iri('label'), iri('note'), iri('rare')]

function randomData(seed: number) {
  const below = count => Math.floor(((seed = (seed * 48271) % 0x7fffffff) / 0x7fffffff) * count)
  const pick = items => items[below(items.length)]
  const words = most => Array.from({ length: 1 + below(most) }, () => pick(WORDS)).join(' ')
  return {
    below,
    quad: () =>
      quad(
        iri(`s${below(40)}`),
        PREDICATES[below(20) === 0 ? 2 : below(2)],
        literal(words(pick([3, 3, 30])), pick([undefined, 'en', 'en-gb', 'de'])),
        pick(GRAPHS),
      ),
    search: () => ({
      text: words(3).slice(0, 1 + below(16)),
      predicates: pick([undefined, undefined, [pick(PREDICATES)], PREDICATES.slice(1)]),
      language: pick([undefined, undefined, 'en', '']),
    }),
  }
}

function naiveSearch(quads, { text, predicates, language }) {
  const wanted = text.trim().split(' ')
  const last = wanted.pop()
  return quads.filter(({ predicate, object }) => {
    const words = object.value.split(' ')
    return (
      wanted.every(word => words.includes(word)) &&
      words.some(word => word.startsWith(last)) &&
      (predicates?.some(each => each.equals(predicate)) ?? true) &&
      (language === undefined || object.language.split('-')[0] === language)
    )
  })
}

describe('search()', () => {
  const newPath = temporaryPaths()

  for (const [name, open] of [
    ['MemoryStore', async () => new MemoryStore()],
    ['DiskStore', () => DiskStore.open(newPath())],
  ] as const) {
    it(`on a ${name} agrees with a scan, through edits, snapshots and hidden graphs`, async () => {
      const random = randomData(name.length)
      const store = await open()
      let hitCount = 0
      async function check(reader, quads) {
        const { text, ...options } = random.search()
        const hits = await reader.search(text, options)
        const expected = naiveSearch(quads, { text, ...options })
        assert.deepEqual(hits.map(quadKey).sort(), expected.map(quadKey).sort(), text)
        // Neither the order nor the scores depend on what else the store holds, or has held.
        assert.deepEqual(hits, await new MemoryStore(expected.toReversed()).search(text, options))
        assert.ok(hits.every((hit, at) => at === 0 || hit.score <= hits[at - 1].score))
        const limit = random.below(12)
        assert.deepEqual(await reader.search(text, { ...options, limit }), hits.slice(0, limit))
        hitCount += hits.length
      }

      await store.load(Array.from({ length: 300 }, random.quad))
      for (let round = 0; round < 4; round++) {
        const before = await store.match().toArray()
        await store.transaction(async old => {
          const edit = store.transaction(
            async draft => {
              for (let count = 0; count < 20; count++) {
                draft.add(random.quad())
                draft.delete(before[random.below(before.length)])
              }
              await check(draft, await draft.match().toArray())
              if (round % 3 === 1) throw new RangeError('rolled back')
            },
            { writable: true },
          )
          await (round % 3 === 1 ? assert.rejects(edit, RangeError) : edit)
          if (round % 4 === 2) await store.compact()
          await check(store, await store.match().toArray())
          await check(old, before)
        })
        const view = store.restrictedTo(graph => graph.value !== 'urn:hidden')
        await check(view, await view.match().toArray())
        await store.transaction(async one => check(one, await one.match().toArray()), {
          graph: iri('open'),
        })
      }
      assert.ok(hitCount > 250)
      await store.close()
    })
  }

  it('gives each of many equally good hits once, and a limit takes the first of them', async () => {
    const quads = Array.from({ length: 3000 }, (_, at) => label(`s${at}`, `item ${1000 + at}`))
    const store = new MemoryStore([...quads, ...quads.map((_, at) => label(`t${at}`, 'same'))])
    for (const text of ['it', 'same']) {
      const hits = await store.search(text)
      assert.equal(new Set(hits.map(quadKey)).size, 3000)
      assert.equal(hits.length, 3000)
      assert.deepEqual(await store.search(text, { limit: 200 }), hits.slice(0, 200))
    }
    assert.deepEqual(texts(await store.search('item 2999')), ['item 2999'])
  })

  it('finds the same in a small part of a store that is full of matches', async () => {
    const few = Array.from({ length: 200 }, (_, at) => label(`s${at}`, `item ${at * 7}`, iri('g')))
    const many = Array.from({ length: 1400 }, (_, at) => label(`s${at}`, `item ${at}`))
    const store = new MemoryStore([...many, ...few])
    const hits = await store.transaction(data => data.search('it'), { graph: iri('g') })
    assert.deepEqual(texts(hits), texts(await new MemoryStore(few).search('it')))
  })

  it('reads strings, but not numbers or IRIs', async () => {
    const values = [literal('42'), literal('42', 'en'), literal(42), iri('42')]
    const store = new MemoryStore(values.map(value => quad(iri('s'), iri('p'), value)))
    assert.deepEqual(
      (await store.search('42', { predicates: ['urn:p'] })).map(({ object }) => object),
      values.slice(0, 2),
    )
  })

  it('refuses bad arguments by name', async () => {
    const store = new MemoryStore([label('s', 'cat')])
    await assert.rejects(store.search('a'.repeat(20_000)), /at most 16384 characters/)
    await assert.rejects(store.search(7), { code: 'INVALID_ARGUMENT' })
    await assert.rejects(store.search('cat', { signal: AbortSignal.abort() }), { code: 'ABORTED' })
    for (const options of [{ limit: -1 }, { limit: '5' }, { language: 5 }, { predicates: [5] }]) {
      const message = new RegExp(Object.keys(options)[0])
      await assert.rejects(store.search('cat', options), { code: 'INVALID_OPTION', message })
    }
    await assert.rejects(store.search('cat', { predicate: [] }), /Did you mean "predicates"/)
  })
})
