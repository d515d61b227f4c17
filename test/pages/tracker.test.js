// The tracker on its own server, in the development build.
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest"
import { startTracker } from "../../examples/tracker/servers.js"
import { browserName, expectTexts, findProblems, textsOf, useBrowser } from "../support/pages.js"

const openTab = useBrowser({ development: true })
const isChromium = browserName === "chromium"
let tracker

const setNetwork = conditions =>
  fetch(`${tracker.origin}/api/network`, { method: "PATCH", body: JSON.stringify(conditions) })

beforeAll(async () => {
  tracker = await startTracker()
})
afterEach(() => setNetwork({ latency: 0, failing: false }))
afterAll(() => tracker.close())

/** The app sets this attribute, so it shows that the server's page has come to life. */
const untilLive = page => page.waitForSelector("[data-theme]")

async function reload(page) {
  await page.reload()
  await untilLive(page)
}

async function open(path, ready = "h1", prepare = undefined) {
  const page = await openTab(tracker.origin + path, prepare)
  await untilLive(page)
  await page.waitForSelector(ready)
  return page
}

const FIRST = "Search is slow on large accounts"
const travel = (page, steps) => page.evaluate(steps => history.go(steps), steps)

test("search goes into the query, and survives a detail page, Back, Forward and a reload", async () => {
  const page = await open("/", ".issues")
  await page.type("[type=search]", "search is")
  await expectTexts(page, ".title, .status", ["1 found", FIRST])
  await page.click(".issues a")
  await expectTexts(page, "h1", [FIRST])
  await travel(page, -1)
  await expectTexts(page, ".title", [FIRST])
  await reload(page)
  await expectTexts(page, ".title", [FIRST])
  await travel(page, 1)
  await expectTexts(page, "h1", [FIRST])
})

test("the list's scroll position comes back, though its data is slow, and after a reload", async () => {
  const page = await open("/", ".issues")
  await page.click('[href="/issues/30"]')
  await page.waitForSelector("article")
  await setNetwork({ latency: 300 })
  await travel(page, -1)
  const isInView = () => {
    const top = document.querySelector('[href="/issues/30"]')?.getBoundingClientRect().top
    return top > 0 && top < innerHeight
  }
  await expect.poll(() => page.evaluate(isInView)).toBe(true)
  await reload(page)
  await expect.poll(() => page.evaluate(isInView)).toBe(true)
})

test("an answer that is overtaken never shows", async () => {
  const page = await open("/issues/1", "article")
  await page.evaluate(() => {
    globalThis.titles = new Set()
    const note = () => titles.add(document.querySelector("h1")?.textContent ?? "")
    new MutationObserver(note).observe(document.body, {
      subtree: true,
      childList: true,
      characterData: true,
    })
  })
  await setNetwork({ latency: 700 })
  await page.click("[rel=next]")
  await expectTexts(page, "h1", [])
  await setNetwork({ latency: 0 })
  await page.click("[rel=next]")
  await page.evaluate(() => new Promise(resolve => setTimeout(resolve, 900)))
  expect(await page.evaluate(() => [...titles])).toEqual(["", "Sign-in shows the wrong time zone"])
})

test("a failed request can be tried again, and failures are switched on in the settings", async () => {
  const page = await open("/settings/network", "[name=failing]")
  await page.click("[name=failing]")
  await expect.poll(async () => (await fetch(`${tracker.origin}/api/issues/1`)).status).toBe(503)
  await page.click(".brand")
  await expectTexts(page, "[role=alert] p", ["The server is not available."])
  await setNetwork({ failing: false })
  await page.click("[role=alert] button")
  await page.waitForSelector(".issues")
  await expectTexts(page, "[role=alert]", [])
})

test("a widget that throws spares its page, and the next issue", async () => {
  const page = await open("/issues/12", ".chart")
  await page.click("[rel=next]")
  await expectTexts(page, "h1, .chart, [role=alert] p", [
    "Sign-in needs an empty state",
    "The activity could not be shown.",
  ])
  await page.click("[rel=next]")
  await page.waitForSelector(".chart")
})

test("a chunk that fails to load can be tried again", async () => {
  let isOffline = true
  const page = await open("/", ".issues", async tab => {
    await tab.setRequestInterception(true)
    tab.on("request", request =>
      isOffline && request.url().includes("pages/settings") ? request.abort() : request.continue(),
    )
  })
  await page.click('[href="/settings"]')
  await expectTexts(page, "[role=alert] p", ["The settings could not be loaded."])
  isOffline = false
  await page.click("[role=alert] button")
  await expect.poll(() => textsOf(page, "h1").catch(() => [])).toEqual(["Settings"])
})

test("the form validates and keeps its draft, and the issue can be closed and deleted", async () => {
  const page = await open("/issues/new", "[name=title]:focus")
  await page.keyboard.type("<b>\n")
  await expectTexts(page, ".invalid", ["Use at least 5 characters."])
  page.on("dialog", dialog => dialog.accept())
  await reload(page)
  await page.waitForSelector("[name=title]:focus")
  // Firefox fills the field in again itself, and then its caret is at the start.
  await page.keyboard.press("End")
  await page.keyboard.type("old</b>\n")
  await expectTexts(page, "h1", ["<b>old</b>"])
  await page.click("#toggle")
  await expectTexts(page, "#toggle", ["Reopen"])
  await page.focus("#delete")
  for (const key of ["Enter", "Escape"]) await page.keyboard.press(key)
  await expectTexts(page, ":modal", [])
  await page.keyboard.press("Enter")
  await page.waitForSelector(":modal")
  for (const key of ["Tab", "Enter"]) await page.keyboard.press(key)
  await expectTexts(page, ".status", ["40 found"])
  expect(await page.evaluate(() => Object.keys(localStorage))).toEqual([])
})

test("each page has its title", async () => {
  const page = await open("/", ".issues")
  const expectTitle = name => expect.poll(() => page.title()).toBe(`${name} · Tracker`)
  await expectTitle("Issues")
  for (const [href, name] of [
    ["/issues/1", FIRST],
    ["/issues/2", "Export loses its filter after a reload"],
    ["/settings", "Appearance"],
    ["/settings/network", "Network"],
    ["/", "Issues"],
    ["/issues/new", "New issue"],
  ]) {
    await page.locator(`[href="${href}"]`).click()
    await expectTitle(name)
  }
  await travel(page, -2)
  await expectTitle("Network")
})

test("several labels filter the list, and are in the address", async () => {
  const page = await open("/?label=bug", ".issues")
  await expectTexts(page, ".status", ["14 found"])
  await page.click("[value=mobile]")
  await expectTexts(page, ".status", ["7 found"])
  expect(await page.evaluate(() => location.search)).toBe("?label=bug&label=mobile")
  await reload(page)
  await expectTexts(page, "label:has(:checked), .status", ["bug", "mobile", "7 found"])
  await page.click("[value=bug]")
  await expectTexts(page, ".status", ["14 found"])
})

test("a half-written issue asks before it is left, by a link or by Back", async () => {
  const page = await open("/", ".issues")
  await page.click('[href="/issues/new"]')
  await page.waitForSelector("[name=title]:focus")
  await page.keyboard.type("Half")
  const read = () => page.evaluate(() => [location.pathname, document.forms[0]?.title.value])
  await page.click(".brand")
  await page.locator(":modal #stay").click()
  await expectTexts(page, ":modal", [])
  await travel(page, -1)
  await page.waitForSelector(":modal")
  await page.keyboard.press("Escape")
  await expectTexts(page, ":modal", [])
  await expect.poll(read).toEqual(["/issues/new", "Half"])
  await travel(page, -1)
  await page.locator(":modal #leave").click()
  await expectTexts(page, "h1", ["Issues"])
})

test("the theme reaches the lazy route through the context, and is kept", async () => {
  const page = await open("/settings", "[value=dark]")
  await page.click("[value=dark]")
  await page.waitForSelector("[data-theme=dark]")
  await reload(page)
  await page.waitForSelector("[data-theme=dark] [value=dark]:checked")
})

describe.runIf(isChromium).each(["light", "dark"])("in the %s scheme", scheme => {
  test.each([
    ["/", ".issues"],
    ["/issues/2", ".chart"],
    ["/issues/13", "[role=alert]"],
    ["/issues/new", "form"],
    ["/settings", "fieldset"],
    ["/settings/network", "fieldset"],
    ["/nowhere", "h1"],
  ])("%s passes axe-core and fits a phone", async (path, ready) => {
    const page = await open(path, ready, async tab => {
      await tab.setViewport({ width: 360, height: 700 })
      await tab.emulateMediaFeatures([{ name: "prefers-color-scheme", value: scheme }])
    })
    expect(await findProblems(page)).toEqual([])
  })
})

test.runIf(isChromium)(
  "200 navigations leave no node, listener or subscription behind",
  async () => {
    const page = await open("/", ".issues")
    // An Observable with a subscriber, from which to find the class of all subscriptions.
    await page.evaluate(`import("/src/theme.ts").then(({ Theme }) => {
      globalThis.watched = Theme.use().map(theme => theme)
      watched.subscribe(() => {})
    })`)
    const session = await page.createCDPSession()
    const navigate = rounds =>
      page.evaluate(async rounds => {
        const stops = {
          "/issues/2": ".chart",
          "/issues/13": "[role=alert]",
          "/issues/new": "form",
          "/settings/network": "[name=slow]",
          "/": ".issues",
        }
        for (let round = 0; round < rounds; round++) {
          for (const [path, ready] of Object.entries(stops)) {
            const link = Object.assign(document.createElement("a"), { href: path })
            document.body.appendChild(link).click()
            link.remove()
            do await new Promise(resolve => setTimeout(resolve, 5))
            while (!document.querySelector(ready))
          }
        }
      }, rounds)
    async function count() {
      for (let round = 0; round < 3; round++) {
        await page.evaluate(() => new Promise(requestAnimationFrame))
        await session.send("HeapProfiler.collectGarbage")
      }
      const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters")
      // Every subscription ends in a watcher, and this build keeps the names that lead to their class.
      const prototype = await page.evaluateHandle(() => {
        let edge = watched._graph.t
        while (edge.t.t) edge = edge.t.t
        return Object.getPrototypeOf(edge.t)
      })
      const watchers = await page.queryObjects(prototype)
      const subscriptions = await watchers.evaluate(all => all.filter(node => node.s).length)
      await watchers.dispose()
      return { nodes, jsEventListeners, subscriptions }
    }
    await navigate(2)
    const before = await count()
    await navigate(40)
    expect([await count(), before.subscriptions > 100]).toEqual([before, true])
  },
)

test("a page whose data fails has the status 503, and the browser loads it again", async () => {
  await setNetwork({ failing: true })
  expect((await fetch(`${tracker.origin}/issues/1`)).status).toBe(503)
  const page = await open("/issues/1", "[role=alert]")
  await setNetwork({ failing: false })
  await page.click("[role=alert] button")
  await expectTexts(page, "h1", [FIRST])
})
