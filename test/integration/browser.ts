import assert from 'node:assert/strict'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import axe from 'axe-core'
import { chromium } from 'playwright-core'

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
]

export const DESKTOP = { width: 1280, height: 760 }
export const PHONE = { width: 375, height: 720 }

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap(directory =>
    ['chromium', 'chromium-browser', 'google-chrome'].map(name => join(directory, name)),
  )
  const path = process.env.CHROMIUM ?? candidates.find(existsSync)
  assert.ok(path, 'Put chromium on PATH, or name it in CHROMIUM')
  return path
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: FLAGS })
}

/**
 * Gives a suite one browser, and each of its tests fresh pages. A test fails if its pages log an
 * error, open a script's dialog, or ask anything of an origin that it has not allowed.
 */
export function useBrowser() {
  let browser
  const contexts = []
  const complaints = []

  before(async () => (browser = await launchChromium()))
  after(() => browser?.close())

  /** A hook that fails would skip the rest of the suite, so each test ends with this instead. */
  function test(title, body) {
    it(title, async function () {
      this.timeout(60_000)
      try {
        await body()
        assert.deepEqual(complaints, [])
      } finally {
        await Promise.all(contexts.splice(0).map(context => context.close()))
        complaints.length = 0
      }
    })
  }

  async function visit(url, { origins = [], expectedStatus = undefined, ...options } = {}) {
    const context = await browser.newContext({ viewport: DESKTOP, ...options })
    const allowed = [new URL(url).origin, ...origins]
    contexts.push(context)
    context.setDefaultTimeout(20_000)
    context.on('weberror', error => complaints.push(`Uncaught: ${error.error().stack}`))
    context.on(
      'dialog',
      dialog => complaints.push(`Dialog: ${dialog.message()}`) && dialog.dismiss(),
    )
    context.on('console', message => {
      const isExpected = message.text().includes(`a status of ${expectedStatus}`)
      if (message.type() === 'error' && !isExpected) complaints.push(`Console: ${message.text()}`)
    })
    context.on('request', request => {
      const { origin, protocol } = new URL(request.url())
      if (protocol !== 'data:' && !allowed.includes(origin)) complaints.push(`Request: ${origin}`)
    })
    const page = await context.newPage()
    await page.goto(url)
    return page
  }

  return { test, visit }
}

/** No serious finding of axe, or with `strict` none at all, and nothing wider than the window. */
export async function assertUsable(page, { strict = false } = {}) {
  await page.evaluate(axe.source)
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })")
  const serious = violations.filter(
    ({ impact }) => strict || ['serious', 'critical'].includes(impact),
  )
  assert.deepEqual(
    serious.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  )
  assert.ok(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), 'too wide')
}

/** Each window size and colour scheme. */
export const SCREENS = [
  { name: 'a light desktop', viewport: DESKTOP, colorScheme: 'light' },
  { name: 'a dark phone', viewport: PHONE, colorScheme: 'dark' },
]

/** The name and text of the file that an action saves. */
export async function downloaded(page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()])
  const bytes = await (await download.createReadStream()).toArray()
  return { name: download.suggestedFilename(), text: Buffer.concat(bytes).toString() }
}
