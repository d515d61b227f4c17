import { execFileSync } from "node:child_process"
import { expect, test } from "vitest"
import { useBrowser } from "../support/pages.js"

const openTab = useBrowser()
const PAGE = "/test/pages/fixtures/domo.html"

test("a whole page loads from a classic script, styled as written, and Node prints the same", async () => {
  const tab = await openTab(PAGE)
  const [styles, markup] = await tab.evaluate(() => {
    document.replaceChild(page, document.documentElement)
    const [main, link] = ["main", "a"].map(tag => getComputedStyle(document.querySelector(tag)))
    return [
      [document.title, main.paddingLeft, link.borderRadius, link.color],
      DOCUMENT(document.documentElement).outerHTML,
    ]
  })
  expect(styles).toEqual(["domo & friends", "12px", "4px", "rgb(1, 2, 3)"])
  const program = `import "nyooom/domo"; import "./test/pages/fixtures/domo-page.js"; process.stdout.write(DOCUMENT(page).outerHTML)`
  expect(
    execFileSync(process.execPath, ["--input-type=module", "--eval", program], {
      encoding: "utf8",
    }),
  ).toBe(markup)
})

test("the browser's CSS functions keep working, and noConflict gives its object back", async () => {
  const tab = await openTab(PAGE)
  const results = await tab.evaluate(() => [
    CSS.supports("color", "red"),
    CSS.escape("a b"),
    typeof domo.noConflict().DIV,
    CSS === nativeCSS,
    typeof DIV,
  ])
  expect(results).toEqual([true, "a\\ b", "function", true, "undefined"])
})

test("BODY and HEAD take the place of the page's", async () => {
  const tab = await openTab(PAGE)
  const shown = await tab.evaluate(() => {
    HEAD(TITLE("New"))
    BODY({ id: "new" }, "text")
    return [document.title, document.body.outerHTML]
  })
  expect(shown).toEqual(["New", '<body id="new">text</body>'])
})
