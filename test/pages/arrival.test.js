// Where the router does more than plain pages: focus, its options, late content and quick changes.
import { describe, expect, test } from "vitest"
import { useBrowser } from "../support/pages.js"

const openTab = useBrowser({ keepsTabs: true })

/** In the page. */
function startApp(options) {
  const { createRouter, html, lazy } = nyooom
  const router = createRouter(options)
  const link = (id, to, attributes) => html.a({ id, href: router.href(to), ...attributes }, id)
  const fixed = (top, ...children) =>
    html.div({ style: { position: "fixed", top, left: 200 } }, children)
  const Page = (name, ...children) =>
    html.section(
      { id: "page", style: { height: 5000 } },
      html.h1({ style: { height: 1000, margin: 0 } }, name),
      html.div({ id: "part" }, "part"),
      children,
    )
  const search = ({ target }) => router.navigate(`/search/${target.value}`)
  document.body.style.margin = 0
  document.body.append(
    fixed(
      0,
      link("plain", "/b"),
      link("late", "/late"),
      link("still", "/b#part", { "data-scroll": "false" }),
      html.span(
        { "data-scroll": "false", "data-focus": "false" },
        link("quiet", "/b"),
        link("moving", "/b#part", { "data-scroll": "true" }),
      ),
      html.a({ id: "skip", href: "#part" }, "skip"),
      html.input({ id: "search", input: search }),
      html.span({ id: "host", shadowRoot: html.textarea({ input: search }) }),
    ),
    router.view({
      "/a": () => Page("a"),
      "/b": () => Page("b"),
      "/late": lazy(
        () => new Promise(resolve => (globalThis.load = () => resolve(() => Page("late")))),
      ),
      "/search/*text": ({ text }) => Page(text),
      "/item/:id": ({ id }) => Page(id, fixed(50, link("next", "/item/2"))),
      "/form": () =>
        Page(
          "form",
          html.input({ autofocus: true, hidden: true }),
          html.input({ autofocus: true, disabled: true }),
          html.input({ autofocus: true, id: "name" }),
        ),
      "*": () => Page("missing"),
    }),
  )
  router.navigate("/a", { replace: true, focus: false })
  globalThis.router = router
}

/** In the page: what a user sees, once two frames have let any scrolling happen. */
async function look() {
  for (const _ of [1, 2]) await new Promise(requestAnimationFrame)
  return {
    page: document.querySelector("h1")?.textContent ?? null,
    address: location.href.split("/").at(-1),
    top: Math.round(scrollY),
    focus: document.activeElement.id,
  }
}

describe.each([{ base: "/test/pages/fixtures" }, { hash: true }])("with %j", options => {
  let page
  const see = expected => expect.poll(() => page.evaluate(look)).toMatchObject(expected)

  async function startAt(url) {
    await page.evaluate(url => router.navigate(url), url)
    await page.evaluate(() => scrollTo(0, 500))
    await see({ top: 500 })
  }

  async function open(url = "/a") {
    page = await openTab()
    await page.evaluate(startApp, options)
    await startAt(url)
  }

  test("data-scroll and data-focus, on a link or around it", async () => {
    await open()
    for (const [link, top, focus] of [
      ["plain", 0, "page"],
      ["still", 500, "page"],
      ["quiet", 500, "quiet"],
      ["moving", 1000, "moving"],
    ]) {
      await startAt("/a")
      await page.focus(`#${link}`)
      await page.keyboard.press("Enter")
      await see({ page: "b", top, focus })
    }
  })

  test("autofocus works at each visit", async () => {
    await open()
    for (const _ of [1, 2]) {
      await page.focus("#plain")
      await page.evaluate(() => router.navigate("/form"))
      await see({ page: "form", focus: "name" })
      await page.evaluate(() => router.navigate("/b"))
      await see({ page: "b", focus: "page" })
    }
  })

  test("the scroll and focus options of navigate", async () => {
    await open()
    for (const [to, given, top, focus] of [
      ["/b", { scroll: false }, 500, "page"],
      ["/b", { focus: false }, 0, "plain"],
      ["#part", { scroll: false }, 500, "plain"],
      ["#part", { focus: false }, 1000, "plain"],
      ["?page=2", {}, 500, "plain"],
      ["?page=2", { scroll: true, focus: true }, 0, "page"],
    ]) {
      await startAt("/a")
      await page.focus("#plain")
      await page.evaluate((to, given) => router.navigate(to, given), to, given)
      await see({ top, focus })
    }
  })

  test("a search box that navigates at each key keeps the focus, also in a shadow root", async () => {
    await open()
    for (const id of ["search", "host"]) {
      await startAt("/a")
      await page.click(`#${id}`)
      await page.keyboard.type("tea")
      await see({ page: "tea", address: "tea", focus: id })
    }
  })

  test("the focus stays inside a route that has only changed its parameters", async () => {
    await open("/item/1")
    await page.focus("#next")
    await page.keyboard.press("Enter")
    await see({ page: "2", top: 0, focus: "next" })
  })

  test("a page that comes late, with no placeholder, gets the focus", async () => {
    await open()
    await page.focus("#late")
    await page.keyboard.press("Enter")
    await see({ page: null, focus: "late" })
    await page.evaluate(() => load())
    await see({ page: "late", focus: "page" })
  })

  test("a skip link keeps the page, and shows its element", async () => {
    await open()
    await page.click("#skip")
    await see({ page: "a", address: "a#part", top: 1000 })
  })

  test("the address ends at the last of many quick navigations", async () => {
    await open()
    await page.evaluate(async () => {
      for (let number = 1; number <= 120; number++) {
        router.navigate(`/item/${number}`)
        await new Promise(resolve => setTimeout(resolve, 30))
      }
    })
    await see({ page: "120", address: "120" })
  })
})

test.each(["throws", "does nothing"])("a history that %s is written to later", async refusal => {
  const page = await openTab()
  await page.evaluate(startApp, { hash: true })
  await page.evaluate(refusal => {
    history.pushState = () => {
      if (refusal === "throws") throw new DOMException("Too many calls", "SecurityError")
    }
    for (const id of [1, 2]) router.navigate(`/item/${id}`)
    delete history.pushState
  }, refusal)
  await expect.poll(() => page.evaluate(look)).toMatchObject({ page: "2", address: "2" })
  await page.evaluate(() => history.back())
  await expect.poll(() => page.evaluate(look)).toMatchObject({ page: "a", address: "a" })
})

test("an address that the browser alters is written once", async () => {
  const page = await openTab()
  await page.evaluate(startApp, { base: "/test/pages/fixtures" })
  const added = await page.evaluate(() => {
    const { length } = history
    // Chromium takes the part from ":~:" on out of the address.
    router.navigate("/b#part:~:text=part")
    router.navigate("/item/1", { replace: true })
    return history.length - length
  })
  expect(added).toBe(1)
})
