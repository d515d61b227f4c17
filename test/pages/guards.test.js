// confirmLeave with a real history.
import fc from "fast-check"
import { describe, expect, test } from "vitest"
import { browserName, useBrowser } from "../support/pages.js"

const openTab = useBrowser({ keepsTabs: true })
const BASE = "/test/pages/fixtures"
const FIXTURE = `import("${BASE}/guarded.js")`

/** In the page. */
const look = () => ({
  address: location.href.split("/").at(-1),
  page: document.querySelector("h1").textContent,
  draft: document.querySelector("#draft").value,
  asked: app.asked,
  top: Math.round(scrollY),
})

async function openApp(options) {
  const page = await openTab()
  await page.evaluate(`${FIXTURE}.then(({ start }) => start(${JSON.stringify(options)}))`)
  return [page, expected => expect.poll(() => page.evaluate(look)).toMatchObject(expected)]
}

const STEP = fc.record({
  move: fc.constantFrom("link", "link", "navigate", "navigate", "replace", -1, -1, 1, 1, -2, 2),
  name: fc.constantFrom(..."abc"),
  query: fc.constantFrom("", "", "#part", "#nothing"),
  answer: fc.constantFrom(
    ...["clean", "yes", "no", "late yes", "late no", "late hasty yes", "late hasty no"],
  ),
})

describe.each([
  [{ base: BASE }, BASE],
  [{ hash: true }, "blank.html#"],
])("with %j", (options, prefix) => {
  test("a link, Back and Forward ask, and a refusal keeps the draft and its position", async () => {
    const [page, see] = await openApp(options)
    for (const name of "bc") await page.click(`#${name}`)
    await page.evaluate(() => history.back())
    await see({ page: "b" })
    await page.type("#draft", "tea")
    await page.evaluate(() => scrollTo(0, 300))
    const kept = { address: "b", page: "b", draft: "tea", top: 300 }
    await page.click("#a")
    await see({ ...kept, asked: ["/a"] })
    await page.evaluate(() => history.back())
    await see({ ...kept, asked: ["/a", "/a"] })
    await page.evaluate(() => {
      app.answer = "later"
      history.forward()
    })
    await see({ ...kept, asked: ["/a", "/a", "/c"] })
    await page.evaluate(() => app.pending.pop()(true))
    await see({ address: "c", page: "c", draft: "", top: 0 })
    await page.evaluate(() => history.back())
    await see({ ...kept, draft: "" })
  })

  test("a navigate from inside ask, during Back, wins", async () => {
    const [page, see] = await openApp(options)
    await page.click("#b")
    await page.evaluate(() => {
      scrollTo(0, 300)
      const stop = app.router.confirmLeave(
        () => true,
        async () => {
          await null
          stop()
          app.router.navigate("/c")
          return false
        },
      )
      history.back()
    })
    await see({ address: "c", page: "c", top: 0 })
    await page.evaluate(() => history.back())
    await see({ address: "b", page: "b", top: 300 })
  })

  test.each([1, 2, 3])("address, history and view agree in random walk %i", async seed => {
    const [page] = await openApp(options)
    const steps = JSON.stringify(fc.sample(STEP, { seed, numRuns: 30 }))
    const entries = await page.evaluate(
      `${FIXTURE}.then(({ walk }) => walk(${steps}, "${prefix}"))`,
    )
    expect(entries).toBeGreaterThan(1)
  })
})

test("in hash mode, an address that is set by hand asks too", async () => {
  const [page, see] = await openApp({ hash: true })
  await page.type("#draft", "tea")
  await page.evaluate(() => (location.hash = "/b"))
  await see({ address: "a", page: "a", draft: "tea", asked: ["/b"] })
  await page.evaluate(() => {
    app.answer = true
    location.hash = "/c"
  })
  await see({ address: "c", page: "c" })
  await page.evaluate(() => history.back())
  await see({ address: "a", page: "a" })
})

test("an entry whose state a script has wiped keeps its place and its position", async () => {
  const [page, see] = await openApp({ base: BASE })
  await page.evaluate(() => {
    scrollTo(0, 300)
    history.replaceState(null, "")
  })
  await page.click("#b")
  await page.type("#draft", "tea")
  await page.evaluate(() => history.back())
  await see({ address: "b", page: "b", draft: "tea", asked: ["/a"] })
  await page.evaluate(() => {
    app.answer = true
    history.back()
  })
  await see({ address: "a", page: "a", top: 300 })
})

test("there is a beforeunload listener only while a guard is dirty", async () => {
  const page = await openTab()
  const seen = await page.evaluate(() => {
    const listeners = new Set()
    for (const [method, change] of [
      ["addEventListener", "add"],
      ["removeEventListener", "delete"],
    ]) {
      const native = window[method]
      window[method] = (type, listener, options) => {
        if (type === "beforeunload") listeners[change](listener)
        native(type, listener, options)
      }
    }
    const isDirty = nyooom.observable(false)
    const stop = nyooom.createRouter().confirmLeave(isDirty)
    const set = value => () => (isDirty.value = value)
    return [set(false), set(true), set(false), set(true), stop].map(act => {
      act()
      nyooom.flush()
      return [listeners.size, !dispatchEvent(new Event("beforeunload", { cancelable: true }))]
    })
  })
  expect(seen).toEqual([0, 1, 0, 1, 0].map(count => [count, !!count]))
})

// The other engines' drivers answer this prompt themselves.
test.runIf(browserName === "chromium")("a reload gets the browser's prompt", async () => {
  const [page, see] = await openApp({ hash: true })
  await page.click("#draft")
  await page.keyboard.type("tea")
  const prompted = new Promise(resolve => page.once("dialog", resolve))
  await page.evaluate(() => void setTimeout(() => location.reload()))
  const dialog = await prompted
  expect(dialog.type()).toBe("beforeunload")
  await dialog.dismiss()
  await see({ page: "a", draft: "tea" })
})
