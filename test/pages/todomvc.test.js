import { expect, test } from "vitest"
import { browserName, expectTexts, useBrowser } from "../support/pages.js"

const openTab = useBrowser({ development: browserName === "chromium" })
const TITLES = ".todo-list label"

async function openWith(...titles) {
  const page = await openTab("/examples/todomvc/")
  await page.type(".new-todo", titles.map(title => `${title}\n`).join(""))
  if (titles.length) await expectTexts(page, TITLES, titles)
  return page
}

async function edit(page, keys) {
  await page.click(TITLES, { count: 2 })
  await page.waitForSelector(".editing .edit:focus")
  await page.keyboard.press("End")
  await page.keyboard.type(keys)
}

test("adds trimmed todos, ignores blank ones, and keeps them over a reload", async () => {
  const page = await openWith()
  await expectTexts(page, ".main, .footer", [])
  await page.type(".new-todo", "  <b>tea</b> \n   \n")
  await expectTexts(page, `${TITLES}, .todo-count`, ["<b>tea</b>", "1 item left"])
  await page.reload()
  await expectTexts(page, TITLES, ["<b>tea</b>"])
})

test("toggles one and all, clears completed, and deletes", async () => {
  const page = await openWith("a", "b", "c")
  await page.click("[for=toggle-all]")
  await expectTexts(page, ".completed label, .todo-count", ["a", "b", "c", "0 items left"])
  await page.click(".toggle")
  await expect.poll(() => page.$eval(".toggle-all", box => box.checked)).toBe(false)
  await page.click(".clear-completed")
  await expectTexts(page, `${TITLES}, .clear-completed`, ["a"])
  await page.hover(TITLES)
  await page.click(".destroy")
  await expectTexts(page, ".main, .footer", [])
})

test("edits: Enter and blur save, Escape cancels, and empty deletes", async () => {
  const page = await openWith("a", "z")
  await edit(page, "b \n")
  await expectTexts(page, TITLES, ["ab", "z"])
  await edit(page, "c")
  await page.click("h1")
  await expectTexts(page, TITLES, ["abc", "z"])
  await edit(page, "d")
  await page.keyboard.press("Escape")
  await expectTexts(page, ".editing", [])
  await edit(page, "")
  expect(await page.$eval(".edit", field => field.value)).toBe("abc")
  for (const key of ["Backspace", "Backspace", "Backspace", "Enter"]) await page.keyboard.press(key)
  await expectTexts(page, TITLES, ["z"])
})

test("works by keyboard alone", async () => {
  const page = await openWith("a", "b")
  for (const key of ["Tab", "Tab", " ", "Tab", "Enter"]) await page.keyboard.press(key)
  await page.waitForSelector(".edit:focus")
  await page.keyboard.press("End")
  await page.keyboard.type("!\n")
  await expectTexts(page, ".completed label", ["a!"])
  await page.focus(TITLES)
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key)
  await expectTexts(page, TITLES, ["b"])
})

test("routes filter the list, and survive a reload", async () => {
  const page = await openWith("a", "b")
  await page.click(".toggle")
  await page.click('[href="#/active"]')
  await expectTexts(page, `${TITLES}, .selected`, ["b", "Active"])
  await page.click('[href="#/completed"]')
  await page.reload()
  await expectTexts(page, `${TITLES}, .selected`, ["a", "Completed"])
  await page.click('[href="#/"]')
  await expectTexts(page, `${TITLES}, .selected`, ["a", "b", "All"])
})

test("an edit in progress survives a change from another tab", async () => {
  const other = await openWith("a", "b")
  const page = await openWith()
  await expectTexts(page, TITLES, ["a", "b"])
  await edit(page, "1")
  // By script, since bringing that tab forward would take the focus from this one.
  await other.$$eval(".toggle", boxes => boxes.map(box => box.click()))
  await expectTexts(page, ".completed label", ["a", "b"])
  await page.keyboard.type("2\n")
  await expectTexts(other, ".completed label", ["a12", "b"])
})

test("todos that are added in two tabs at once are all kept", async () => {
  const tabs = [await openWith(), await openWith()]
  const addMany = async field => {
    for (let index = 0; index < 50; index++) {
      field.value = `todo ${index}`
      field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter" }))
      await fetch(location.href)
    }
  }
  await Promise.all(tabs.map(tab => tab.$eval(".new-todo", addMany)))
  for (const tab of tabs) await expectTexts(tab, ".todo-count", ["100 items left"])
})
