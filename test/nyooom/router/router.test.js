import { createRouter, effect, flush, html } from "nyooom"
import { renderToString } from "nyooom/server"
import { expect, test, vi } from "vitest"
import { markup } from "../../support/helpers.js"

const ROUTES = {
  "/": () => "home",
  "/issues/new": () => "new",
  "/issues/:id": ({ id }) => ["issue ", id],
  "/a/:x/b/:y": ({ x, y }) => [x, "+", y],
  "/é/*": () => "open",
  "*": () => "missing",
}

test.each([
  ["/app", "home"],
  ["/app/?q=1#x", "home"],
  ["/app/issues/new/", "new"],
  ["https://example.com/app/issues/a%2Fb%20c", "issue a/b c"],
  ["/app/issues/100%", "issue 100%"],
  ["/app/issues/%3Cb%3E", "issue &lt;b&gt;"],
  ["/app/a/1/b/2", "1+2"],
  ["/app/é", "open"],
  ["/app/%C3%A9/x/y", "open"],
  ["/app/issues", "missing"],
  ["/app/issues/1/more", "missing"],
  ["/application", "missing"],
])("%s shows %s, in a browser and on a server", (url, expected) => {
  const render = () => createRouter({ base: "/app/", url }).view(ROUTES)
  expect([markup(html.p(render())), renderToString(render)]).toEqual([expected, expected])
})

test("a route stays while parameters, query or hash change, and never sees another's", () => {
  const router = createRouter({ url: "/issues/1" })
  const seen = []
  const Issue = vi.fn(({ id }) => void effect(() => seen.push(id.value)))
  const inner = () => router.view({ "/settings/:id": ({ id }) => id, "/settings": () => "all" })
  const view = html.p(router.view({ "/issues/:id": Issue, "/settings/*": inner }))
  const shown = ["/issues/2", "?q=1", "#x", "/settings", "/settings/a", "/other"].map(to => {
    router.navigate(to)
    flush()
    return view.textContent
  })
  expect([shown.slice(3), seen, Issue.mock.calls.length]).toEqual([["all", "a", ""], ["1", "2"], 1])
})

test("path, query, href and isActive", () => {
  const router = createRouter({ base: "/app", url: "/app/a?keep=1#top" })
  const [query, isActive] = [router.query("q"), router.isActive("/a/*")]
  expect([router.path.value, query.value, isActive.value]).toEqual(["/a", "", true])
  query.value = "<b> &x=%"
  expect([query.value, router.query("x").value, router.href("#top")]).toEqual([
    "<b> &x=%",
    "",
    "/app/a?keep=1&q=%3Cb%3E+%26x%3D%25#top",
  ])
  query.value = ""
  expect(router.href("")).toBe("/app/a?keep=1")
  router.navigate("/../../ab")
  expect([router.path.value, isActive.value, router.href("/x?y#z")]).toEqual([
    "/ab",
    false,
    "/app/x?y#z",
  ])
  const hashed = createRouter({ hash: true, url: "/index.html#/a?q=1" })
  expect([hashed.path.value, hashed.query("q").value, hashed.href("/b")]).toEqual([
    "/a",
    "1",
    "#/b",
  ])
  expect(createRouter({ url: "/" }).href("/.//example.com")).toBe("/example.com")
})

test.each([
  "https://example.com/",
  "//example.com",
  "/\\example.com",
  " java\nscript:void 0",
  "/\t/example.com",
  "mailto:a",
  undefined,
])("%j is refused as a place", to => {
  const router = createRouter({ url: "/" })
  for (const method of [router.navigate, router.href])
    expect(() => method(to)).toThrow(/is not a path of this app/)
})

test.each(["issues", "", "/a/*/b", "/a*", "/:", "/:a/:a", "/a?q", "/:a-b", "/a//b"])(
  "%j is refused as a pattern",
  pattern => {
    const router = createRouter({ url: "/" })
    expect(() => router.view({ [pattern]: () => {} })).toThrow(/is not a pattern/)
    expect(() => router.isActive(pattern)).toThrow(/is not a pattern/)
  },
)

test("other wrong arguments are named", () => {
  const router = createRouter({ url: "/" })
  expect(() => createRouter({ base: "app" })).toThrow(/base is "app"/)
  expect(() => router.view({ "/": "text" })).toThrow(/the route "\/": expected a function/)
  expect(() => router.view()).toThrow(/^view: got undefined/)
  expect(() => router.query()).toThrow(/^query: got undefined/)
})
