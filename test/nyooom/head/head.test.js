import fc from "fast-check"
import {
  createRouter,
  effect,
  flush,
  head,
  html,
  observable,
  owned,
  resource,
  unowned,
  when,
} from "nyooom"
import { renderPage, renderToString } from "nyooom/server"
import { afterEach, beforeEach, expect, test } from "vitest"
import { markup, nextTask } from "../../support/helpers.js"

const OWN =
  '<title>Site</title><meta name="Description" content="site"><link rel="canonical" href="/site">'
let before

beforeEach(() => {
  before = [...document.head.childNodes]
  document.head.innerHTML = OWN
})
afterEach(() => {
  const left = document.head.innerHTML
  document.head.replaceChildren(...before)
  expect(left).toBe(OWN)
})

/** Calls `head` in a scope of its own, and returns what ends that. */
const show = (...elements) => effect(() => head(...elements))
const contents = selector => [...document.head.querySelectorAll(selector)].map(meta => meta.content)

test("elements stay live, and stand in for the page's own until the scope ends", () => {
  const text = observable("<one>")
  const stop = show(
    html.title(text),
    [html.meta({ name: "description", content: text }), null, false],
    html.link({ rel: "canonical", href: "/page" }),
  )
  expect(document.title).toBe("<one>")
  text.value = "two"
  flush()
  expect(markup(document.head)).toBe(
    '<title>two</title><meta name="description" content="two"><link rel="canonical" href="/page">',
  )
  stop()
})

test("only elements with the same role stand in for each other", () => {
  const meta = (content, attributes) => html.meta({ ...attributes, content })
  const stop = show(
    meta("old", { property: "og:title" }),
    meta("new", { property: "og:title" }),
    meta("named", { name: "og:title" }),
    meta("light", { name: "theme-color" }),
    meta("dark", { name: "theme-color", media: "(prefers-color-scheme: dark)" }),
    meta("plain"),
    meta("plain"),
  )
  expect(contents("meta")).toEqual(["site", "new", "named", "light", "dark", "plain", "plain"])
  stop()
})

test("the images and tags of one call all show, and stand in for those of an earlier call", () => {
  const list = (property, ...items) => items.map(content => html.meta({ property, content }))
  const stopSite = show(list("og:image", "logo", "banner"))
  const stopPage = show(list("og:image", "one", "two"), list("article:tag", "a", "b"))
  expect(contents("[property]")).toEqual(["one", "two", "a", "b"])
  stopPage()
  expect(contents("[property]")).toEqual(["logo", "banner"])
  stopSite()
})

test("scopes may end in any order, and the newest title that is left shows", () => {
  fc.assert(
    fc.property(fc.array(fc.option(fc.nat(), { freq: 2 })), steps => {
      const alive = []
      for (const [index, ended] of steps.entries()) {
        if (ended === null) alive.push([`${index}`, show(html.title(index))])
        else alive.splice(ended % alive.length, 1)[0]?.[1]()
        const titles = [...document.querySelectorAll("title")].map(title => title.text)
        expect(titles).toEqual([alive.at(-1)?.[0] ?? "Site"])
      }
      for (const [, stop] of alive) stop()
    }),
  )
})

test("a title that was hidden comes back current", () => {
  const [text, isOpen] = [observable("a"), observable(true)]
  const stop = effect(() => {
    head(html.title(text))
    document.body.append(when(isOpen, () => head(html.title("dialog"))))
  })
  text.value = "b"
  flush()
  expect(document.title).toBe("dialog")
  isOpen.value = false
  flush()
  expect(document.title).toBe("b")
  stop()
})

test("a live name changes what an element stands in for", async () => {
  const name = observable("description")
  const stop = show(html.meta({ name, content: "ours" }))
  expect(contents("meta")).toEqual(["ours"])
  name.value = "author"
  await nextTask()
  expect(contents("meta")).toEqual(["site", "ours"])
  stop()
})

test("each route has its title", () => {
  const router = createRouter({ url: "/" })
  document.body.append(router.view({ "/item/:id": ({ id }) => head(html.title("Item ", id)) }))
  const titles = ["/item/1", "/item/2", "/"].map(to => {
    router.navigate(to)
    flush()
    return document.title
  })
  expect(titles).toEqual(["Item 1", "Item 2", "Site"])
})

test("renderToString leaves the document's head alone", () => {
  expect([renderToString(() => head(html.title("Served"))), document.title]).toEqual(["", "Site"])
})

test.each([["Title"], [{ title: "Title" }], [observable("Title")], [() => html.title("Title")]])(
  "%s is refused, and nothing is added",
  wrong => {
    expect(() => head(html.title("Page"), wrong)).toThrow(/^head: argument 2 is .*Pass elements/)
  },
)

test("on a server, a call outside any scope counts once, however often the page renders", async () => {
  const page = await renderPage(() => {
    unowned(() => head(html.link({ rel: "icon", href: "/icon.svg" })))
    return resource(async () => "loaded", { key: "data" })
  })
  expect(page.body).toContain("loaded")
  expect(page.head.match(/<link/g)).toHaveLength(1)
})

test("a server's script stays, although the browser has emptied its nonce", () => {
  const attributes = { type: "text/plain", src: "/a.js" }
  const served = html.script({ ...attributes, "data-nyooom-head": "" })
  served.setAttribute("nonce", "")
  document.head.append(served)
  const stop = owned(() => head(html.script({ ...attributes, nonce: "secret" })))
  flush()
  const scripts = [...document.head.querySelectorAll("script")]
  stop()
  expect(scripts.map(script => script === served)).toEqual([true])
})
