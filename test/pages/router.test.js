import { describe, expect, test } from "vitest"
import { expectTexts, useBrowser } from "../support/pages.js"

const openTab = useBrowser()
const BASE = "/test/pages/fixtures"

async function openApp(options = { base: BASE }) {
  const page = await openTab()
  await page.evaluate(options => {
    const { createRouter, html, lazy, observable, when } = nyooom
    globalThis.router = createRouter(options)
    const later = (delay, value) => new Promise(resolve => setTimeout(resolve, delay, value))
    function Page(name) {
      const loaded = observable(false)
      later(150).then(() => (loaded.value = true))
      const block = id => html.p({ id, style: { height: 3000, margin: 0 } }, id)
      return html.section(
        { id: "page" },
        html.h1(name),
        when(loaded, () => [block("first"), block("é")]),
      )
    }
    const link = (id, to) => html.a({ id, href: router.href(to) }, id)
    // A scroll bar that came with the late content would move the links under a click.
    document.documentElement.style.overflowY = "scroll"
    document.body.append(
      html.nav(
        { style: { position: "fixed", top: 0, right: 0 } },
        [
          link("a", "/a"),
          link("b", "/b?x=1"),
          link("deep", "/c#é"),
          link("form", "/form"),
          link("lazy", "/lazy"),
        ],
        html.span({
          id: "host",
          shadowRoot: html.a({ href: router.href("/shadow") }, html.b("shadow")),
        }),
        html.input({ id: "search", value: router.query("q") }),
      ),
      router.view({
        "/form": () => html.div(html.h1("form"), html.input({ id: "own", focus: true })),
        "/lazy": lazy(
          () => later(150, () => Page("lazy")),
          () => html.p("…"),
        ),
        "/:name": ({ name }) =>
          when(
            name.map(value => value === "a"),
            () => Page("a"),
            () => Page(name),
          ),
        "*": () => Page("home"),
      }),
    )
  }, options)
  return page
}

const expectIn = (page, read, expected) => expect.poll(() => page.evaluate(read)).toEqual(expected)
const travel = (page, steps) => page.evaluate(steps => history.go(steps), steps)

async function scrollDown(page, top) {
  await page.waitForSelector("#first")
  await page.evaluate(top => scrollTo(0, top), top)
}

describe.each([
  [{ base: BASE }, `${BASE}/b?x=1`],
  [{ hash: true }, `${BASE}/blank.html#/b?x=1`],
])("with %j", (options, address) => {
  test("links, also in a shadow root, Back and Forward work without a load", async () => {
    const page = await openApp(options)
    await page.click("#host")
    await expectTexts(page, "h1", ["shadow"])
    await page.click("#b")
    await page.click("#b")
    await expectIn(page, () => location.href.slice(location.origin.length), address)
    await travel(page, -1)
    await expectTexts(page, "h1", ["shadow"])
    await travel(page, 1)
    await page.evaluate(() => new Promise(resolve => setTimeout(resolve, 100)))
    await page.evaluate(() => router.navigate("/c", { replace: true }))
    await expectTexts(page, "h1", ["c"])
    await travel(page, -1)
    await expectTexts(page, "h1", ["shadow"])
  })

  test("a new page starts at the top or its fragment, and Back and Forward wait for late content", async () => {
    const page = await openApp(options)
    const expectTop = top => expectIn(page, () => Math.round(scrollY), top)
    await page.click("#a")
    await scrollDown(page, 1200)
    await page.click("#b")
    await expectTop(0)
    await scrollDown(page, 700)
    await travel(page, -1)
    await expectTop(1200)
    await travel(page, 1)
    await expectTop(700)
    await page.click("#a")
    await page.click("#deep")
    await expectIn(
      page,
      () => Math.abs(Math.round(document.getElementById("é")?.getBoundingClientRect().top)),
      0,
    )
  })
})

test("focus moves to the new page, also a lazy one, unless that takes it", async () => {
  const page = await openApp()
  for (const [link, focused] of [
    ["a", "page"],
    ["form", "own"],
    ["lazy", "page"],
    ["b", "page"],
  ]) {
    await page.click(`#${link}`)
    await expectIn(
      page,
      () => [document.querySelector("h1")?.textContent, document.activeElement.id],
      [link, focused],
    )
  }
})

test("a search box keeps up with many keys, moves neither scroll nor focus, and adds no entry", async () => {
  const page = await openApp()
  await page.click("#a")
  await scrollDown(page, 500)
  const length = await page.evaluate(() => history.length)
  await page.click("#search")
  await page.keyboard.type("a b")
  const calls = await page.evaluate(async () => {
    let calls = 0
    const { replaceState } = history
    history.replaceState = (...parameters) => ++calls && replaceState.apply(history, parameters)
    for (let key = 0; key < 300; key++) await document.execCommand("insertText", false, "x")
    return calls
  })
  expect(calls).toBeLessThan(40)
  const read = () => [
    new URLSearchParams(location.search).get("q"),
    search.value.length,
    document.activeElement.id,
    scrollY,
    history.length,
  ]
  await expectIn(page, read, [`a b${"x".repeat(300)}`, 303, "search", 500, length])
  await page.evaluate(() => {
    for (const text of [..."123456789"]) router.query("q").value = text
    router.navigate("/b")
    history.back()
  })
  await expectIn(page, () => [location.search, search.value], ["?q=9", "9"])
})

test("the browser keeps the links that are not the app's", async () => {
  const page = await openApp()
  const taken = await page.evaluate(base => {
    const cases = {
      plain: [{}],
      self: [{ target: "_self" }],
      ...Object.fromEntries(
        ["ctrlKey", "metaKey", "shiftKey", "altKey"].map(key => [key, [{}, { [key]: true }]]),
      ),
      middle: [{}, { button: 1 }],
      target: [{ target: "_blank" }],
      download: [{ download: "" }],
      external: [{ rel: "noopener external" }],
      prevented: [{ click: event => event.preventDefault() }],
      outside: [{ href: `${base}-not/a` }],
      origin: [{ href: `http://127.0.0.1:${location.port}${base}/a` }],
      mail: [{ href: "mailto:nobody" }],
      malformed: [{ href: "http://[" }],
    }
    addEventListener("click", event => event.preventDefault())
    return Object.entries(cases)
      .filter(([, [attributes, init]]) => {
        router.navigate("/start")
        const link = document.body.appendChild(nyooom.html.a({ href: `${base}/a`, ...attributes }))
        link.dispatchEvent(new MouseEvent("click", { bubbles: true, cancelable: true, ...init }))
        return router.path.value !== "/start"
      })
      .map(([name]) => name)
  }, BASE)
  expect(taken).toEqual(["plain", "self"])
})

test("a link to a fragment of the page sets :target, and Back returns", async () => {
  const page = await openApp()
  await page.click("#a")
  await scrollDown(page, 300)
  await page.$eval(
    "nav",
    nav => void nav.prepend(nyooom.html.a({ id: "jump", href: "#é" }, "jump")),
  )
  await page.click("#jump")
  await expectIn(page, () => [document.querySelector(":target")?.id, scrollY > 3000], ["é", true])
  await travel(page, -1)
  await expectIn(page, () => Math.round(scrollY), 300)
})

test("a router ends with its scope", async () => {
  const page = await openTab()
  const prevented = await page.evaluate(() => {
    nyooom.effect(() => void nyooom.createRouter())()
    let prevented
    addEventListener("click", event => {
      prevented = event.defaultPrevented
      event.preventDefault()
    })
    document.body.appendChild(nyooom.html.a({ href: "/a" })).click()
    return prevented
  })
  expect(prevented).toBe(false)
})
