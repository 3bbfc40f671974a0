// One stage of the disk benchmark: `disk-workload.js load|use DIRECTORY FILE`.
import { DiskStore } from '../../dist/disk.js'
import { NS } from './dataset.js'
import { rdfwareEngine } from './engines.js'
import { measure } from './measure.js'
import { GENERATED_MIX } from './query-mix.js'

const [stage, directory, file] = process.argv.slice(2)
const COMMITS = 200

const STAGES = {
  async load() {
    const store = await DiskStore.open(directory)
    const load = await measure(() => store.load(file))
    const triples = await store.countQuads()
    await store.close()
    return { load, triples }
  },

  async use() {
    let store
    let triples
    const reopen = await measure(async () => {
      store = await DiskStore.open(directory)
      triples = await store.countQuads()
    })
    const { answer } = await rdfwareEngine([], store)
    const queries = []
    for (const { name, text } of GENERATED_MIX) {
      let length
      // Only the length is kept: the text of a bulk result is a good part of the heap.
      const run = () => measure(async () => (length = (await answer(text)).length))
      queries.push({ name, first: await run(), second: await run(), length })
    }
    const commits = await measure(async () => {
      for (let count = 0; count < COMMITS; count++) {
        await store.update(`INSERT DATA { <${NS}person${count * 37}> <${NS}note> "${count}" }`)
      }
    })
    await store.close()
    return { reopen, triples, queries, commitTime: commits.time / COMMITS }
  },
}

console.log(JSON.stringify(await STAGES[stage]()))
