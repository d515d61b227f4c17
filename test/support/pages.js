import axeCore from "axe-core"
import { afterAll, afterEach, beforeAll, expect } from "vitest"
import { launchBrowser } from "../../scripts/browsers.js"
import { EXAMPLE_FOLDERS, serveFolders } from "../../scripts/static-server.js"

export const browserName = process.env.TEST_BROWSER ?? "chromium"
export const BLANK = "/test/pages/fixtures/blank.html"

/**
 * Starts a server and a real browser for the tests of one file. Each test gets empty storage, and
 * fails on an uncaught error in any of its tabs. With `development`, pages get that build, and a
 * warning fails the test too. With `keepsTabs`, tabs and storage last until a test fails.
 */
export function useBrowser({ headers, development, keepsTabs } = {}) {
  let browser
  let server
  let profile
  const errors = []

  async function closeProfile() {
    await profile?.close()
    profile = undefined
  }

  beforeAll(async () => {
    server = await serveFolders([...EXAMPLE_FOLDERS, "test/pages/fixtures"], {
      headers,
      redirects: development ? { "/dist/nyooom.min.js": "/dist/nyooom.dev.js" } : {},
    })
    browser = await launchBrowser(browserName)
  })
  afterEach(async ({ task }) => {
    if (!keepsTabs) {
      await closeProfile()
    } else if (task.result?.state === "fail") {
      // A driver that hangs would fail every later test too, and could not close the profile.
      profile = undefined
      await browser.close()
      browser = await launchBrowser(browserName)
    }
    expect(errors.splice(0)).toEqual([])
  })
  afterAll(async () => {
    await closeProfile()
    await browser?.close()
    server?.close()
  })

  return async function openTab(path = BLANK, prepare = () => {}) {
    profile ??= await browser.createBrowserContext()
    const page = await profile.newPage()
    page.on("pageerror", error => errors.push(error.message))
    if (development)
      page.on(
        "console",
        message => message.text().startsWith("nyooom: ") && errors.push(message.text()),
      )
    await prepare(page)
    await page.goto(new URL(path, server.origin).href)
    return page
  }
}

export const textsOf = (page, selector) =>
  page.$$eval(selector, elements => elements.map(element => element.textContent))

export const expectTexts = (page, selector, expected) =>
  expect.poll(() => textsOf(page, selector)).toEqual(expected)

/** What axe-core finds, and whether the page is wider than its window. */
export async function findProblems(page) {
  await page.evaluate(axeCore.source)
  return page.evaluate(async () => {
    const { violations } = await axe.run({ iframes: false })
    const overflow = document.documentElement.scrollWidth > innerWidth ? ["too wide"] : []
    return [...violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), ...overflow]
  })
}
