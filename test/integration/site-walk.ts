import assert from 'node:assert/strict'
import { readIndependently } from '../support/terms.js'
import { assertUsable, downloaded } from './browser.js'

/** Also fails on a link or form that leaves the site's path. */
async function assertSound(page, base) {
  await assertUsable(page, { strict: true })
  const targets = await page.$$eval('a:not(.outward), form', all =>
    all.map(each => each.href ?? each.action),
  )
  assert.deepEqual(
    targets.filter(target => !target.startsWith(`${base}/`)),
    [],
  )
}

const arrivedAt = (page, name) =>
  page.getByRole('heading', { name, level: 1, exact: true }).waitFor()

async function follow(page, area, name) {
  await page.locator(area).getByRole('link', { name, exact: true }).first().click()
  await arrivedAt(page, name)
}

async function search(page, words) {
  await page.getByLabel('Search', { exact: true }).fill(words)
  await page.keyboard.press('Enter')
  await arrivedAt(page, 'Search')
}

async function download(page, format, mediaType) {
  const link = page.getByRole('link', { name: format, exact: true })
  const { name, text } = await downloaded(page, () => link.click())
  return { name, values: readIndependently(text, mediaType).map(({ object }) => object.value) }
}

/**
 * Walks the site of test/fixtures/thesaurus.ttl at `base`, which has no slash at its end. `visit` is
 * that of `useBrowser`, and `screen` holds its options. Axe needs scripts, so without them it is left out.
 */
export async function walkThesaurus({ visit }, base, screen = {}) {
  const page = await visit(`${base}/-/about`, { locale: 'en-GB', ...screen })
  const check = () => screen.javaScriptEnabled === false || assertSound(page, base)
  await arrivedAt(page, 'Wildlife Thesaurus')
  await check()
  assert.ok((await download(page, 'N-Triples', 'application/n-triples')).values.includes('Luchs'))

  await search(page, 'wild c')
  await check()
  await follow(page, '.results', 'Wildcat')
  await check()
  await follow(page, '.trails', 'Mammals')
  await follow(page, '.tree', 'Cats')

  await page.getByText('Language:').locator('..').click()
  await page.getByRole('link', { name: 'Deutsch' }).click()
  await arrivedAt(page, 'Katzen')
  await follow(page, '.tree', 'Wildkatze')
  const { name, values } = await download(page, 'Turtle', 'text/turtle')
  assert.deepEqual([name, values.includes('ヤマネコ')], ['c_4a3.ttl', true])
  await search(page, 'forets')
  await follow(page, '.results', 'Wälder')

  await search(page, 'mallory')
  await page.locator('.results a').click()
  await page.getByRole('heading', { name: '<img src=x onerror=alert(1)></title>' }).waitFor()
  await page.getByText('javascript:alert(3)').waitFor()
  assert.equal(await page.locator('img, main script, [href*="javascript"]').count(), 0)
  await check()
}

/** Picks suggestions of the same site, with the keyboard and with the pointer. */
export async function useSuggestions({ visit }, base) {
  const page = await visit(`${base}/c_4a3?lang=fr`)
  const box = page.getByRole('combobox')
  await box.fill('mall')
  await page.getByRole('option', { name: '<img src=x' }).waitFor()
  assert.equal(await page.locator('img').count(), 0)
  await box.press('Escape')
  assert.equal(await box.getAttribute('aria-expanded'), 'false')

  await box.fill('lynx')
  await page.getByRole('option', { name: 'Lynx' }).waitFor()
  await box.press('ArrowDown')
  await assertSound(page, base)
  await box.press('Enter')
  await arrivedAt(page, 'Lynx')
  await box.fill('哺乳')
  await page.getByRole('option', { name: 'Mammifères' }).click()
  await arrivedAt(page, 'Mammifères')
}

export async function walkSchemaOrg({ visit }, base, screen = {}) {
  const page = await visit(`${base}/-/about`, screen)
  await search(page, 'person')
  await page.locator('.results a').first().click()
  await arrivedAt(page, 'Person')
  await assertSound(page, base)
  assert.ok((await download(page, 'JSON-LD', 'application/ld+json')).values.includes('Person'))
  await follow(page, '.trails', 'Thing')
  await follow(page, '.tree', 'Person')
  await page.getByRole('link', { name: 'All 101' }).click()
  await page.getByRole('link', { name: 'Next' }).click()
  await page.getByText('Page 2 of 2').waitFor()
  await assertSound(page, base)
  await page.getByRole('link', { name: 'Overview' }).click()
  await page.getByRole('heading', { name: 'Top classes' }).waitFor()
  await assertSound(page, base)
}
