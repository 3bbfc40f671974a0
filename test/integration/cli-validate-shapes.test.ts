import assert from 'node:assert/strict'
import { parse, vocab } from '../../lib/index.js'
import { commandFolders } from '../support/command-line.js'

const PREFIXES = `@prefix : <http://example.org/> . @prefix sh: <http://www.w3.org/ns/shacl#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n`
const FILES = {
  'shapes.ttl': `${PREFIXES}:S sh:targetClass :Person ; sh:property
    [ sh:path :name ; sh:minCount 1 ; sh:maxCount 1 ] ,
    [ sh:path :age ; sh:datatype xsd:integer ] ,
    [ sh:path ( [ sh:inversePath :knows ] [ sh:alternativePath ( :boss :aide ) ] ) ; sh:class :Person ] ,
    [ sh:path :home ; sh:node [ sh:property [ sh:path :town ; sh:minCount 1 ; sh:message "No town" ] ] ] ,
    [ sh:path :nick ; sh:maxLength 3 ; sh:severity sh:Warning ] .`,
  'bad.ttl': `${PREFIXES}:ann a :Person ; :age "t\\u001Ben" ; :home [] . :x :knows :ann ; :boss :y .`,
  'good.trig': `${PREFIXES}:g { :bob a :Person ; :name "Bob" ; :nick "Bobby" } :h { :bob :name "Bob" }`,
  'other.ttl': '<urn:a> a <https://example.org/Person> .',
  'ill-typed.ttl': `${PREFIXES}:ann a :Person ; :name "Ann" ; :age "ten"^^xsd:integer .`,
  'cycle.ttl': `${PREFIXES}:C sh:targetClass :A ; sh:property [ sh:path :next ; sh:node :C ],
    [ sh:path :name ; sh:minCount 1 ] . :a a :B ; :next :b . :b :next :a .
    :A rdfs:subClassOf :A, :B . :B rdfs:subClassOf :A .`,
  'broken.ttl': '<urn:a> a .',
  'sparql.ttl': `${PREFIXES}:S sh:sparql [ sh:select "SELECT $this {}" ] ;
    <http://www.w3.org/2002/07/owl#imports> :more .`,
}

describe('rdfware validate --shapes', () => {
  const folderWith = commandFolders()
  let folder
  before(async () => (folder = await folderWith(FILES)))
  const validate = rest => folder.run(`validate --shapes shapes.ttl ${rest}`)

  it('gives the node, the path and the message of each violation', async () => {
    const { code, stdout } = await validate('bad.ttl')
    assert.equal(code, 1)
    assert.deepEqual(stdout.replace(/_:\S+?(?=[ )\n])/g, '_:b').split('\n'), [
      ':ann :name: Less than 1 values',
      ':ann :age: Value does not have datatype xsd:integer (found "t\\x1ben")',
      ':ann ^:knows/(:boss|:aide): Value does not meet sh:class :Person (found :y)',
      ':ann :home: Value does not have shape (found _:b)',
      '  _:b (the :home of :ann) :town: No town',
      'bad.ttl: 4 violations, 5 statements',
      '',
    ])
  })

  it('merges graphs, and fails for a warning only with --strict', async () => {
    const [mild, strict] = await Promise.all(['good.trig', 'good.trig --strict'].map(validate))
    assert.deepEqual([mild.code, strict.code], [0, 1])
    assert.match(mild.stdout, /^:bob :nick: warning: .*\ngood\.trig: valid/)
  })

  it('prints the report alone on standard output, when asked for it', async () => {
    const { code, stdout, stderr } = await validate('bad.ttl --to jsonld')
    const report = await parse(stdout, { format: 'jsonld' }).toDataset()
    assert.deepEqual([code, report.match(null, vocab.sh.result).size], [1, 4])
    assert.match(stderr, /4 violations/)
  })

  it('checks data with an ill-typed literal', async () => {
    const { code, stdout } = await validate('ill-typed.ttl')
    assert.equal(code, 1)
    assert.match(stdout, /^ill-typed\.ttl:4:.*\n:ann :age: .*xsd:integer.*\n.*: 1 violation,/)
  })

  it('gives each reason of a recursive shape once, and follows a cycle of subclasses', async () => {
    const { stdout } = await validate('--shapes cycle.ttl cycle.ttl')
    assert.equal(stdout.match(/:b :name/g).length, 1)
  })

  it('says what it has not checked', async () => {
    const [beyond, broken] = await Promise.all([
      validate('--shapes sparql.ttl other.ttl'),
      validate('broken.ttl'),
    ])
    assert.match(beyond.stdout, /warning: sh:sparql .* not checked/)
    assert.match(beyond.stdout, /warning: The import of <http:\/\/example\.org\/more>/)
    assert.match(beyond.stdout, /warning: No shape targets anything/)
    assert.equal(broken.code, 1)
    assert.match(broken.stdout, /^broken\.ttl:1:.*\nThe shapes were not checked/)
  })
})
