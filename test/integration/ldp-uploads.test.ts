import assert from 'node:assert/strict'
import { sendBinary, useLdp } from '../support/ldp.js'
import { launchChromium } from './browser.js'

const SCRIPT = `<script>document.documentElement.setAttribute('data-ran', 'yes')</script>`

const UPLOADS = {
  'text/html': `<html><body>${SCRIPT}</body></html>`,
  'image/svg+xml': `<svg xmlns="http://www.w3.org/2000/svg">${SCRIPT}</svg>`,
}

describe('LDP uploads in a browser', () => {
  const server = useLdp()
  let browser
  before(async () => (browser = await launchChromium()))
  after(() => browser?.close())

  for (const [type, body] of Object.entries(UPLOADS)) {
    it(`run no script, and have no origin, as ${type}`, async () => {
      const posted = await sendBinary('POST', server.root, Buffer.from(body), {
        'content-type': type,
      })
      const page = await browser.newPage()
      await page.goto(posted.headers.location)
      const seen = await page.evaluate(`[
        document.querySelectorAll('script').length,
        document.documentElement.getAttribute('data-ran'),
        self.origin,
      ]`)
      assert.deepEqual(seen, [1, null, 'null'])
    })
  }
})
