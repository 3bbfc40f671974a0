import assert from 'node:assert/strict'
import { namespace } from '../../lib/model/namespace.js'
import { commandFolders } from '../support/command-line.js'

const PREFIXES = `@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix owl: <http://www.w3.org/2002/07/owl#> .
@prefix skos: <http://www.w3.org/2004/02/skos/core#> .
`
const SHOP = `${PREFIXES}@prefix shop: <https://example.org/shop#> .
<https://example.org/shop> a owl:Ontology ; rdfs:label "The shop" .
shop:Order a owl:Class ; rdfs:label "Bestellung"@de, "Order"@en-GB ; rdfs:comment "What was bought." .
shop:net-total owl:deprecated true .
shop:__proto__ skos:prefLabel "odd" .
<https://example.org/shop#it's> skos:definition "*/ throw 1 /* @internal\\n@ts-ignore a@b.example" .
rdfs:label rdfs:label "label" .
`

/** Runs a generated module on this checkout's `namespace`. */
function evaluate(text) {
  const body = text.replace(/^import .*$/m, '').replace('export const', 'const')
  return new Function('namespace', body.replace('export default', 'return'))(namespace)
}

describe('rdfware vocab', () => {
  const folderWith = commandFolders()

  it('prints a strict module, with labels and comments that stay comments', async () => {
    const { run } = await folderWith({ 'a.ttl': SHOP })
    const { code, stdout, stderr } = await run('vocab a.ttl')
    assert.equal(code, 0)
    assert.match(stderr, /left out 1 subject elsewhere\. --namespace/)
    assert.match(stdout, /\/\*\* The shop \*\/\nexport const shop = /)
    assert.ok(stdout.includes('   * Order\n   *\n   * What was bought.\n   */\n  Order: true'))
    assert.ok(stdout.includes("@deprecated\n   */\n  'net-total': true"))
    assert.deepEqual(stdout.match(/\S?@\w+/g), ['a@b', '@deprecated'])

    const shop = evaluate(stdout)
    assert.deepEqual(Object.keys(shop), ['Order', '__proto__', "it's", 'net-total'])
    assert.equal(shop["it's"].value, "https://example.org/shop#it's")
    assert.throws(() => shop.Ordr, { code: 'UNKNOWN_TERM' })
  })

  it('takes the namespace, the name and the language from flags', async () => {
    const { run, text } = await folderWith({ 'a.ttl': SHOP })
    await run('vocab a.ttl --language de --name laden -o laden.ts')
    assert.match(await text('laden.ts'), /const laden = [^]*Bestellung/)
    const other = await run('vocab a.ttl --namespace http://www.w3.org/2000/01/rdf-schema#')
    assert.deepEqual(Object.keys(evaluate(other.stdout)), ['label'])
  })

  it('names a thesaurus with opaque IRIs after its file', async () => {
    const concepts = '<urn:x:1> skos:prefLabel "cat" . <urn:x:2> skos:prefLabel "dog" .'
    const { run } = await folderWith({ '2-wild-life.ttl': PREFIXES + concepts })
    const { stdout } = await run('vocab 2-wild-life.ttl')
    assert.match(stdout, /const wildLife = /)
    assert.equal(evaluate(stdout)[2].value, 'urn:x:2')
  })

  it('says what to change when there is no term to print', async () => {
    const { run } = await folderWith({ 'a.ttl': SHOP })
    const { code, stdout, stderr } = await run('vocab a.ttl --namespace urn:none:')
    assert.deepEqual([code, stdout], [1, ''])
    assert.match(stderr, /no term in <urn:none:>\. Check --namespace/)
  })
})
