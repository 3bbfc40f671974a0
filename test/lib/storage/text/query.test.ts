import assert from 'node:assert/strict'
import { literal, namedNode, quad } from '../../../../lib/model/index.js'
import { MemoryStore } from '../../../../lib/store/index.js'

const labelled = (texts: string[]) =>
  texts.map((text, at) => quad(namedNode(`urn:s${at}`), namedNode('urn:label'), literal(text)))

const long = `${'lorem ipsum '.repeat(682)}between pieces ${'dolor sit '.repeat(2000)}needle`

/** A text, what finds it, and what does not. */
const CASES: [string, string[], string[]][] = [
  ['Wild cat', ['wild cat', 'CAT wi', 'w', ' wild,  ca!'], ['wil cat', 'ild', 'wild dog', '', '*']],
  ['Straße', ['strasse', 'STRASS', 'STRAẞE'], ['strase']],
  ['Søren Łódź Æsop Œuvre Þór', ['soren lodz aesop oeuvre thor'], []],
  ['İstanbul ırmak', ['istanbul IRMAK', 'ISTANBUL irmak', 'ıstanbul'], []],
  ['Οδυσσεύς', ['ΟΔΥΣΣΕΥΣ', 'ΟΔΥΣ', 'οδυσσευσ'], []],
  ['Ｆｕｌｌ ﬁsh ﾊﾟﾝ', ['full fish パン'], ['ハン']],
  ['cafe\u0301 Việt co\u00adop Acme™', ['café viet coop', 'acme viet'], []],
  ['мой ёж', ['МОЙ еж'], ['мои']],
  ['कुल', ['कुल', 'कु'], ['कल', 'काल']],
  ['كَتَبَ שָׁלוֹם', ['كتب שלום'], []],
  ['欧洲野猫的栖息地', ['猫', '野猫', '野猫的栖息地', '地', '栖息 欧洲'], ['猫野', '欧猫']],
  ['東京タワーとiPhone15', ['タワー', '京', 'iphone', 'とiph'], ['ダワー']],
  ['แมวป่ายุโรป', ['แมว', 'ป่า', 'ป', 'วป่ายุโรป'], ['ป้า']],
  ['𠮷野家 들고양이', ['𠮷', '野家', '고양이'], ['𠮟']],
  ['acceptedPaymentMethod', ['payment', 'accepted method', 'paymentMeth', 'acceptedp'], ['ment']],
  ["Crohn's disease", ['crohns disease', 'Crohn’s dis', 'crohn', '"crohn\'s disease"'], ['ns']],
  ['ʿAlī l’Hôte Hawaiʻi', ['ali hote hawaii', "l'hote hawai'i", '"hote hawai"'], ['lhawaii']],
  ['zero\u200bwidth\ufeffspace', ['width zero space', 'width\ufeffspace'], []],
  ['ឆ្មា\u200bព្រៃ', ['ឆ្មាព្រៃ', 'ឆ្មា\u200bព្រៃ', 'ព្រៃ'], []],
  ['كتاب علي', ['کتاب علی'], []],
  ['XMLParser URLs', ['xml parser', 'xmlparser urls'], ['ls']],
  ['a black cat', ['"black cat"', 'bla* cat', '"a bl*"', '"black'], ['"cat black"', '"bla"']],
  ['concept1234567 concept', ['concept123', 'concept concept1'], ['concept123 concept']],
  ['x'.repeat(40) + 'y', ['x'.repeat(40), 'x'.repeat(27)], ['x'.repeat(41)]],
  [long, ['needle lorem', 'lorem nee', '"ipsum between pieces dolor"'], ['"needle lorem"']],
]

describe('Text search', () => {
  // Enough other text for the index to be used.
  const filler = Array.from({ length: 200 }, (_, at) => `filler ${at}`)
  const store = new MemoryStore(labelled([...CASES.map(([text]) => text), ...filler]))

  for (const [text, finding, missing] of CASES) {
    it(`finds ${text.slice(0, 30)} by its words alone`, async () => {
      const finds = async query =>
        (await store.search(query)).some(({ object }) => object.value === text)
      for (const query of finding) assert.ok(await finds(query), query)
      for (const query of missing) assert.ok(!(await finds(query)), query)
    })
  }

  it('ranks exact labels first, then short ones, with whole words before begun ones', async () => {
    const ranked = ['cat', 'Cat!', 'cät', 'a cat', 'cats', 'a rather wild cat', 'catastrophe']
    const hits = await new MemoryStore(labelled(ranked.toReversed())).search('cat')
    assert.deepEqual(
      hits.map(({ object }) => object.value),
      ranked,
    )
    assert.deepEqual(
      hits.map(({ score }) => score === 1),
      ranked.map((_, at) => at < 3),
    )
    const [first, second] = await new MemoryStore(labelled(['cat wild', 'Wild Cat'])).search(
      'wild cat',
    )
    assert.equal(first.object.value, 'Wild Cat')
    assert.ok(first.score > second.score)
  })

  it('puts first the label that is spelled as the search, in whatever case', async () => {
    const labels = ['C', 'C#', 'C++', 'Resume', 'Résumé', 'Masse', 'Maße', 'Its', "It's"]
    const alike = new MemoryStore(labelled([...labels, ...filler]))
    for (const label of labels) {
      const [{ object, score }] = await alike.search(`${label.toLowerCase()} `, { limit: 1 })
      assert.deepEqual([object.value, score], [label, 1])
    }
  })
})
