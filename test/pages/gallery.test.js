import { describe, expect, test } from "vitest"
import { makeFolder, startScript } from "../support/board.js"
import { browserName, expectTexts, findProblems, textsOf, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

test("the index shows each example running beside its source", async () => {
  const page = await openTab("/")
  await expect
    .poll(async () => (await textsOf(page, "pre")).map(source => /import \{/.test(source)))
    .toEqual(Array(5).fill(true))
  const isRunning = frames => frames.map(frame => !!frame.contentDocument.querySelector("main h1"))
  await expect.poll(() => page.$$eval("iframe", isRunning)).toEqual(Array(5).fill(true))
})

test("the index opens at its heading, though a framed example asks for the focus", async () => {
  const page = await openTab("/")
  const hasAsked = frames =>
    frames.some(frame => frame.contentDocument.querySelector("[autofocus]"))
  await expect.poll(() => page.$$eval("iframe", hasAsked)).toBe(true)
  const place = await page.evaluate(async () => {
    // A browser acts on autofocus when it next draws the page.
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame)
    return { scrollY, isInFrame: document.activeElement.localName === "iframe" }
  })
  expect(place).toEqual({ scrollY: 0, isInFrame: false })
})

test("as `npm start` serves it, the index leads to the board, to edit and to view", async () => {
  const env = { DATA_FOLDER: makeFolder() }
  const { match } = await startScript("scripts/serve.js", env, /examples are at (\S+)\n/)
  for (const [link, status] of [
    ["/board", "Saved"],
    ["/board/view", "Up to date"],
  ]) {
    const page = await openTab(match[1])
    await page.goto(await page.$eval(`a[href="${link}"]`, anchor => anchor.href))
    await expectTexts(page, ".status", [status])
  }
})

test("the single file counts, with no build, and survives a reload", async () => {
  const page = await openTab("/examples/single-file.html")
  await page.click("button")
  await page.reload()
  await expectTexts(page, "button", ["Clicks: 1"])
})

// Only Chromium can be told which colour scheme to prefer.
describe.each(browserName === "chromium" ? ["light", "dark"] : ["default"])(
  "in the %s scheme",
  scheme => {
    test.each(["", "single-file.html", "todomvc/", "basics/", "tabs/", "form/"])(
      "/examples/%s passes axe-core and fits a phone",
      async path => {
        const page = await openTab(`/examples/${path}`, async tab => {
          await tab.setViewport({ width: 360, height: 700 })
          if (scheme !== "default")
            await tab.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }])
        })
        if (/todomvc|basics/.test(path)) {
          await page.type("input", "one\ntwo\n")
          await page.waitForSelector("li + li [type=checkbox]")
          await page.click("li [type=checkbox]")
        }
        expect(await findProblems(page)).toEqual([])
      },
    )
  },
)
