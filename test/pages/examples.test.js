import { expect, test } from "vitest"
import { browserName, expectTexts, textsOf, useBrowser } from "../support/pages.js"

const openTab = useBrowser({ development: browserName === "chromium" })

test("the counter counts clicks and key presses", async () => {
  const page = await openTab("/examples/basics/")
  await page.click("[aria-label=Increase]")
  await page.keyboard.press("Enter")
  await page.keyboard.press(" ")
  await page.click("[aria-label=Decrease]")
  await expectTexts(page, "output", ["2"])
})

test("the todo list adds, toggles and removes", async () => {
  const page = await openTab("/examples/basics/")
  await expectTexts(page, ".hint", ["Nothing to do"])
  await page.type("form input", " <b>tea</b> \n  \nmilk\n")
  await expectTexts(page, "li span", ["<b>tea</b>", "milk"])
  await page.click("li input")
  await expectTexts(page, ".done, .hint", ["<b>tea</b>", "1 left to do"])
  await page.click("li button")
  await expectTexts(page, "li span", ["milk"])
})

test("every kind of control writes its state, and a reset brings all back", async () => {
  const page = await openTab("/examples/form/")
  const state = async () => JSON.parse(await textsOf(page, "pre"))
  const initial = await state()
  await page.type("[name=name]", "Ada")
  await page.keyboard.press("Tab")
  await page.keyboard.type("7.5")
  await page.focus("[name=sweet]")
  await page.keyboard.press("ArrowRight")
  await page.focus("[name=drink]")
  await page.keyboard.press("ArrowUp")
  for (const selector of [
    "[value=large]",
    "[value=ice]",
    "[value=milk]",
    "[name=gift]",
    "summary",
  ]) {
    await page.click(selector)
  }
  await page.focus("[multiple]")
  await page.keyboard.press("End")
  await page.type("textarea", "hot\nplease")
  await expect.poll(state).toEqual({
    name: "Ada",
    count: 7.5,
    sweetness: 401,
    size: "large",
    extras: ["ice", "milk"],
    drink: "coffee",
    days: ["Sun"],
    gift: true,
    more: true,
    note: "hot\nplease",
  })
  await page.click("[type=reset]")
  await expect.poll(state).toEqual({ ...initial, more: true })
})
