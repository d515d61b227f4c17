// Recipes of the manual that need a user. test/package/docs.test.js only loads them.
import { readFileSync } from "node:fs"
import { transform } from "esbuild"
import { expect, test } from "vitest"
import { expectTexts, textsOf, useBrowser } from "../support/pages.js"

const openTab = useBrowser()

async function openRecipe(heading) {
  const manual = readFileSync(new URL("../../docs/apps.md", import.meta.url), "utf8")
  const [, sample] = manual.slice(manual.indexOf(`### ${heading}`)).match(/^```ts\n(.*?)^```/ms)
  const { code } = await transform(sample, { loader: "ts" })
  const page = await openTab()
  const linked = code.replace('"nyooom"', '"/dist/nyooom.min.js"')
  await page.evaluate(text => {
    document.head.append(Object.assign(document.createElement("script"), { type: "module", text }))
  }, linked)
  return page
}

test("a toast fades before it goes, and the page takes clicks meanwhile", async () => {
  const page = await openRecipe("Enter and leave animations")
  await expectTexts(page, "body > button", ["Save"])
  // The fade stands still half way, until the test lets it go on.
  await page.evaluate(() => {
    const { animate } = Element.prototype
    Element.prototype.animate = function (...parameters) {
      window.fade = animate.apply(this, parameters)
      fade.pause()
      fade.currentTime = 150
      return fade
    }
  })
  await page.click("body > button")
  await expectTexts(page, ".toast", ["Saved Close"])
  const opacity = () =>
    page.evaluate(() => Number(getComputedStyle(document.querySelector(".toast")).opacity))
  // The fade starts from the opacity that the entering transition has reached.
  await expect.poll(opacity).toBe(1)
  await page.click(".toast button")
  await expect.poll(opacity).toBeCloseTo(0.5)

  await page.click("body > button")
  await expectTexts(page, ".toast", ["Saved Close", "Saved Close"])
  await page.evaluate(() => fade.play())
  await expectTexts(page, ".toast", ["Saved Close"])
  expect(await textsOf(page, ".toast[inert]")).toEqual([])
})
