import assert from 'node:assert/strict'
import { writeFileSync } from 'node:fs'
import fc from 'fast-check'
import SHACLValidator from 'rdf-validate-shacl'
import { ShapeGuard } from '../../cli/shapes/guard.js'
import { Dataset, MemoryStore } from '../../middleware/index.js'
import { temporaryPaths } from '../support/directories.js'
import { trig } from '../support/terms.js'

const PREFIXES = `PREFIX : <http://example.org/> PREFIX sh: <http://www.w3.org/ns/shacl#>
  PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#> `

describe('the guard of --shapes', () => {
  const newPath = temporaryPaths()

  function guardOf(shapes) {
    const path = newPath('shapes.ttl')
    writeFileSync(path, PREFIXES + shapes)
    return ShapeGuard.read([path], {})
  }

  it('lets old violations stand, but not grow, and takes warnings lightly', async () => {
    const guard = await guardOf(`:S sh:targetClass :C ;
      sh:property [ sh:path :p ; sh:maxCount 1 ], [ sh:path :q ; sh:minCount 1 ],
        [ sh:path :r ; sh:maxCount 0 ; sh:severity sh:Warning ] .`)
    const store = guard.around(new MemoryStore(trig(':a a :C ; :p 1, 2 . :C rdfs:subClassOf :C .')))
    const update = text => store.update(PREFIXES + text)
    await update('INSERT DATA { :a :r 1 }')
    await assert.rejects(update('INSERT DATA { GRAPH :g { :a :p 3 } }'), { message: /:a :p: More/ })
    await assert.rejects(update('INSERT DATA { :b a :C }'), { status: 422, message: /:b :q: Less/ })
    await update('INSERT DATA { GRAPH :g { :a :q 1 } }')
    await assert.rejects(update('DROP GRAPH :g'), { code: 'VALIDATION_FAILED' })
    assert.equal(await store.countQuads(), 6)
  })

  it('counts the values of any path, and a triple in two graphs once', async () => {
    const guard = await guardOf(
      ':S sh:targetNode :a ; sh:path (:p :q) ; sh:maxCount 1 . ' +
        ':T sh:targetNode :b ; sh:path :q ; sh:maxCount 1 .',
    )
    const store = guard.around(new MemoryStore(trig(':a :p :b, :c . :b :q 1, 2 .')))
    await store.update(`${PREFIXES} INSERT DATA { GRAPH :g { :b :q 1 } }`)
    await assert.rejects(store.update(`${PREFIXES} INSERT DATA { :c :q 3 }`), /:a :p\/:q: More/)
  })

  it('follows a recursive shape around a cycle, write after write', async () => {
    const guard = await guardOf(`:S sh:targetNode :a ;
      sh:property [ sh:path :next ; sh:node :S ], [ sh:path :p ; sh:minCount 1 ] .`)
    const store = guard.around(new MemoryStore(trig(':a :next :b ; :p 1 . :b :next :a ; :p 1 .')))
    await store.update(`${PREFIXES} INSERT DATA { :a :p 2 }`)
    await assert.rejects(store.update(`${PREFIXES} DELETE DATA { :b :p 1 }`), /:b :p: Less/)
  })

  it('follows a cycle of subclasses', async () => {
    const guard = await guardOf(':S sh:targetClass :C ; sh:property [ sh:path :p ; sh:class :C ] .')
    const store = guard.around(new MemoryStore(trig(':C rdfs:subClassOf :D .')))
    const update = text => store.update(PREFIXES + text)
    await update('INSERT DATA { :D rdfs:subClassOf :C . :a a :C ; :p :b . :b a :D }')
    await assert.rejects(update('INSERT DATA { :b :p :c }'), /:b :p: .*sh:class :C/)
    await assert.rejects(update('DELETE DATA { :D rdfs:subClassOf :C }'), /:a :p: .*sh:class :C/)
  })

  it('refuses shapes that would check nothing', async () => {
    await assert.rejects(guardOf(':S sh:property [ sh:path :p ; sh:minCount 1 ] .'), /a target/)
  })

  const SHAPES = [
    ':S sh:targetClass :C ; sh:property [ sh:path (:p [ sh:inversePath :q ]) ; sh:class :D ] .',
    ':S sh:targetSubjectsOf :q ; sh:path [ sh:oneOrMorePath :p ] ; sh:hasValue :a .',
    ':S sh:targetObjectsOf :p ; sh:path ([ sh:inversePath :p ] :q) ; sh:not [ sh:path :p ; sh:minCount 1 ] .',
    ':S sh:targetNode :a ; sh:path [ sh:alternativePath (:p [ sh:zeroOrOnePath :q ]) ] ; sh:or ([ sh:closed true ; sh:ignoredProperties (:p :q) ] [ sh:path :p ; sh:equals :q ]) .',
    ':C a rdfs:Class ; sh:property [ sh:path :p ; sh:qualifiedValueShape [ sh:class :D ] ; sh:qualifiedMinCount 1 ] .',
  ]
  for (const shapes of SHAPES) {
    it(`refuses what a validation of all the data would: ${shapes.slice(0, 60)}`, async () => {
      const guard = await guardOf(shapes)
      const validator = new SHACLValidator(trig(PREFIXES + shapes))
      const violationsIn = async quads => {
        const { results } = await validator.validate(new Dataset(quads))
        return results.map(({ focusNode, value }) => `${focusNode.value} ${value?.value}`)
      }
      const nodes = [':a', ':b', ':c']
      const statements = nodes.flatMap(node => [
        `${node} a :C .`,
        `${node} a :D .`,
        ...nodes.flatMap(other => [`${node} :p ${other} .`, `${node} :q ${other} .`]),
      ])
      const all = [...trig(`${statements.join('')} :D rdfs:subClassOf :C .`)]
      const some = maxLength => fc.uniqueArray(fc.constantFrom(...all), { minLength: 1, maxLength })
      let refusals = 0
      const agrees = fc.asyncProperty(some(12), some(2), async (before, toggled) => {
        const after = [...before, ...toggled].filter(
          each => before.includes(each) !== toggled.includes(each),
        )
        const known = await violationsIn(before)
        const breaks = (await violationsIn(after)).some(found => !known.includes(found))
        const write = guard
          .around(new MemoryStore(before))
          .transaction(
            data =>
              toggled.forEach(each => (before.includes(each) ? data.delete(each) : data.add(each))),
            { writable: true },
          )
        await (breaks ? assert.rejects(write, { status: 422 }) : write)
        refusals += Number(breaks)
      })
      await fc.assert(agrees, { seed: 20, numRuns: Number(process.env.FUZZ_RUNS ?? 100) })
      assert.ok(refusals > 0)
    })
  }
})
