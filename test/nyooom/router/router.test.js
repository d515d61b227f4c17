import { boundary, computed, createRouter, effect, flush, html } from "nyooom"
import { renderToString } from "nyooom/server"
import { expect, test, vi } from "vitest"
import { markup, mount } from "../../support/helpers.js"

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
  ["//app/issues/new", "new"],
  ["/\\app/issues/new", "new"],
  ["//", "home"],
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

test.each([
  ["/files", "[]"],
  ["/files/a", "[a]"],
  ["/files/a%20b/%C3%A9/100%/?q=1#x", "[a b/é/100%]"],
  ["/u/7/x/y", "7[x/y]"],
])("a named rest of %s is %s", (url, expected) => {
  const view = createRouter({ url }).view({
    "/files/*path": ({ path }) => ["[", path, "]"],
    "/u/:id/*rest": ({ id, rest }) => [id, "[", rest, "]"],
  })
  expect(html.p(view).textContent).toBe(expected)
})

test("a named rest follows the path, also to nothing", () => {
  const router = createRouter({ url: "/files/a" })
  const view = html.p(router.view({ "/files/*path": ({ path }) => path }))
  for (const rest of ["b/c", ""]) {
    router.navigate(`/files/${rest}`)
    flush()
    expect(view.textContent).toBe(rest)
  }
})

test.each([
  [{ base: "/app", url: "/app/a?q=1#x" }],
  [{ hash: true, url: "/index.html?other#/a?q=1#x" }],
])("url is the path with query and hash, with %j", options => {
  const router = createRouter(options)
  const seen = []
  effect(() => void seen.push(router.url.value))
  for (const to of ["/a?q=1#x", "#y", "b"]) {
    router.navigate(to)
    flush()
  }
  expect(seen).toEqual(["/a?q=1#x", "/a?q=1#y", "/b"])
})

test("a relative href follows the place, and an absolute one is never worked out again", () => {
  const router = createRouter({ base: "/app", url: "/app/a/1" })
  const absolute = vi.fn(() => router.href("/related"))
  const links = [absolute, ...["related", "?q=1", "#x"].map(to => () => router.href(to))]
  const hrefs = links.map(link => computed(link))
  expect(hrefs.map(href => href.value)[1]).toBe("/app/a/related")
  router.navigate("/b/2?p")
  expect([hrefs.map(href => href.value), absolute.mock.calls.length]).toEqual([
    ["/app/related", "/app/b/related", "/app/b/2?q=1", "/app/b/2?p#x"],
    1,
  ])
})

test.each([
  ["?flag&b=%E9", ["1"], "?flag&b=%E9&q=1"],
  ["?a=x%20y&q=0&b=x+y,z#top", ["1"], "?a=x%20y&q=1&b=x+y,z#top"],
  ["?q=1&flag&%71=2", ["a b", "&", ""], "?q=a+b&q=%26&q=&flag"],
  ["?q=%E9&flag", [], "?flag"],
  ["?q", [], ""],
  ["?q=a%20b", ["a b"], "?q=a%20b"],
  ["??q=1", ["2"], "??q=1&q=2"],
])("at %s, writing %j to q gives %s", (query, values, expected) => {
  const router = createRouter({ url: `/${query}` })
  router.queryAll("q").value = values
  expect([router.url.value, router.queryAll("q").value]).toEqual([`/${expected}`, values])
})

test("queryAll binds to a group, and ignores other parameters", () => {
  const router = createRouter({ url: "/?tag=b" })
  const tags = router.queryAll("tag")
  const boxes = ["a", "b"].map(value => mount(html.input({ type: "checkbox", value, group: tags })))
  const seen = []
  effect(() => void seen.push(tags.value.toSorted().join()))
  for (const act of [() => boxes[0].click(), () => (router.query("q").value = "1")]) {
    act()
    flush()
  }
  router.navigate("?tag=a")
  flush()
  expect([seen, boxes.map(box => box.checked)]).toEqual([
    ["b", "a,b", "a"],
    [true, false],
  ])
})

test("a boundary in a route tries again for another path, and only for that", () => {
  const router = createRouter({ url: "/item/1" })
  const Item = vi.fn(id => {
    if (id.peek() === "1") throw new Error("broken")
    return ["item ", id]
  })
  const Page = ({ id }) =>
    html.div(
      boundary(
        () => Item(id),
        () => "fallback",
      ),
    )
  const view = html.p(router.view({ "/item/:id": Page, "*": () => "other" }))
  const shown = ["?q=1", "/other", "/item/1", "/item/2", "/item/3"].map(to => {
    router.navigate(to)
    flush()
    return [view.textContent, Item.mock.calls.length]
  })
  expect(shown).toEqual([
    ["fallback", 1],
    ["other", 1],
    ["fallback", 2],
    ["item 2", 3],
    ["item 3", 3],
  ])
})

test.each([
  [router => router.navigate("/b", true), /^navigate: .*a boolean/],
  [router => router.navigate("/b", { scroll: "false" }), /^navigate: scroll.*a string/],
  [router => router.navigate("/b", { focus: 0 }), /^navigate: focus.*a number/],
  [() => createRouter("/app"), /^createRouter: .*a string/],
  [router => router.navigate("http:b"), /is not a path of this app/],
  [router => router.navigate("//"), /is not a path of this app/],
  [router => router.queryAll(), /^query.*undefined/],
  [router => (router.queryAll("tag").value = "a"), /^queryAll: .*a string/],
  [router => router.confirmLeave(true), /^confirmLeave: .*a boolean/],
  [router => router.confirmLeave(() => true, "Sure?"), /^confirmLeave: argument 2.*a string/],
  [router => router.isActive("/:a/*a"), /is not a pattern/],
  [router => router.isActive("/*a/b"), /is not a pattern/],
])("%s is refused, and changes nothing", (call, message) => {
  const router = createRouter({ url: "/a" })
  expect(() => call(router)).toThrow(message)
  expect(router.url.value).toBe("/a")
})

test("an Observable in place of a path is named as one", () => {
  const router = createRouter({ url: "/issues" })
  expect(() => router.href(router.path)).toThrow("router: an Observable is not a path")
})
