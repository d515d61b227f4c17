import { getEventListeners } from "node:events"
import { setTimeout as wait } from "node:timers/promises"
import {
  boundary,
  createContext,
  createRouter,
  each,
  given,
  head,
  html,
  lazy,
  onCleanup,
  resource,
  StoredState,
  setStatus,
  when,
} from "nyooom"
import { renderPage, renderToString } from "nyooom/server"
import { afterEach, describe, expect, test, vi } from "vitest"
import { range, takeErrors } from "../../support/helpers.js"

const { div, p } = html

afterEach(() => vi.useRealTimers())

const never = () => new Promise(() => {})
const visible = ({ body }) => body.replace(/<script.*/s, "").replace(/ data-ny="[^"]*"/g, "")
const resultsOf = ({ body }) =>
  Object.values(JSON.parse(body.match(/<script[^>]*>(.*)<\/script>/s)[1]).results)

describe("loads", () => {
  test("it waits for keyed resources and lazy code, in a chain, and loads each once", async () => {
    const load = vi.fn(input => wait(1, `${input}!`))
    const fetchCode = vi.fn(async () => ({
      default: name => p(resource(name, load, { key: "b" })),
    }))
    const Page = lazy(fetchCode, "Loading")
    const page = await renderPage(() => {
      const [first, again] = range(2).map(() => resource(() => "a", load, { key: "a" }))
      return div(again, given(first, Page))
    })
    expect([page.status, page.redirect, visible(page)]).toEqual([
      200,
      undefined,
      "<div>a!<p>a!!</p></div>",
    ])
    expect([load.mock.calls.length, fetchCode.mock.calls.length, resultsOf(page)]).toEqual([
      2,
      1,
      ["a!", "a!!"],
    ])
  })

  test("inputs are told apart by their content", async () => {
    const inputs = [
      1,
      "1",
      1n,
      [1],
      { a: 1, b: 2 },
      { b: 2, a: 1 },
      new Set([2]),
      new Set([3]),
      new Date(0),
      new Date(1),
    ]
    let count = 0
    const page = await renderPage(() =>
      inputs.map(input =>
        resource(
          () => input,
          () => count++,
          { key: "n" },
        ),
      ),
    )
    expect(visible(page)).toBe("0123445678")
  })

  test("inputs whose content JSON does not show are told apart too", async () => {
    const search = query => resource(() => new URLSearchParams(query), String, { key: "search" })
    const page = await renderPage(() => [search("q=a"), " ", search("q=b")])
    expect(visible(page)).toBe("q=a q=b")
  })

  test("numbers that JSON lacks are told apart, from null and from text", async () => {
    const inputs = [NaN, Infinity, -Infinity, null, "NaN", 1n, "1n", 1].map(limit => ({ limit }))
    const { body } = await renderPage(() =>
      inputs.map((input, index) =>
        resource(
          () => input,
          () => index,
          { key: "a" },
        ),
      ),
    )
    expect(body).toMatch(/^01234567</)
  })

  test("nothing loads or is sent unasked", async () => {
    const load = vi.fn(() => "secret")
    const page = await renderPage(() => [
      when(resource(load).loading, "Loading"),
      resource(() => null, load, { key: "idle" }),
      resource(load, { key: "given", initial: "!" }),
    ])
    expect([page.body, load.mock.calls]).toEqual(["Loading!", []])
  })

  test("a load that only a placeholder asked for is not waited for", async () => {
    const Page = lazy(
      async () => () => "Page",
      () => resource(never, { key: "tip" }),
    )
    expect(visible(await renderPage(Page, { timeout: Infinity }))).toBe("Page")
  })

  test("a slow load does not hold up what depends on a quick one", async () => {
    let release
    const page = await renderPage(
      () => [
        resource(() => new Promise(resolve => (release = resolve)), { key: "slow" }),
        resource(
          resource(() => 1, { key: "quick" }),
          () => release("slow"),
          { key: "next" },
        ),
      ],
      { timeout: Infinity },
    )
    expect(visible(page)).toBe("slow")
  })

  test("the app sees a failure, and the page gets no word of it", async () => {
    const load = vi.fn(() => Promise.reject(new Error("password=hunter2")))
    const page = await renderPage(() =>
      given(resource(load, { key: "a" }).error, () => [setStatus(503), "Sorry"]),
    )
    expect([page.status, page.body, load.mock.calls.length]).toEqual([503, "Sorry", 1])
  })

  test("lazy code that fails goes to the boundary, and the next request tries again", async () => {
    const Page = lazy(vi.fn(async () => () => "Page").mockRejectedValueOnce(new Error("no")))
    const App = () => boundary(Page, () => "Sorry")
    expect([visible(await renderPage(App)), visible(await renderPage(App))]).toEqual([
      "Sorry",
      "Page",
    ])
  })

  test("a load has its context, and its cleanups wait for the end of the request", async () => {
    const [User, log] = [createContext(), []]
    async function load() {
      const name = User.use()
      onCleanup(() => log.push("cleanup"))
      await wait(1)
      log.push("loaded")
      return name
    }
    const page = await renderPage(() => User.provide("Ada", () => resource(load, { key: "name" })))
    expect([visible(page), log]).toEqual(["Ada", ["loaded", "cleanup"]])
  })

  test("what a render changes in a result is not seen by the next, or sent", async () => {
    const page = await renderPage(() => {
      const list = resource(() => [1], { key: "list" })
      list.value?.push(2)
      return [
        list.value,
        resource(
          () => list.value?.length,
          () => "",
          { key: "more" },
        ),
      ]
    })
    expect([visible(page), resultsOf(page)[0]]).toEqual(["12", [1]])
  })

  test("text in results cannot end their script", async () => {
    const words = "</script><!--<script>\u2028&"
    const page = await renderPage(
      () =>
        void resource(
          () => words,
          () => ({ [words]: words }),
          { key: words },
        ),
    )
    expect([page.body.match(/</g).length, resultsOf(page)]).toEqual([2, [{ [words]: words }]])
  })

  test("preload makes lazy code ready for renderToString, and rejects if it fails", async () => {
    const Page = lazy(
      vi.fn(async () => () => "Page").mockRejectedValueOnce(new Error("no")),
      "Loading",
    )
    await expect(Page.preload()).rejects.toThrow("no")
    await Page.preload()
    expect(renderToString(Page)).toBe("Page")
  })
})

describe("ending early", () => {
  function createSlowApp() {
    const signals = []
    const load =
      answer =>
      ({ signal }) =>
        signals.push(signal) && answer()
    const App = () => [
      resource(
        load(() => "quick "),
        { key: "quick" },
      ),
      when(resource(load(never), { key: "slow" }).loading, "Loading"),
    ]
    return [App, () => signals.map(signal => signal.aborted)]
  }

  test.each([
    [undefined, 10_000],
    [50, 50],
  ])("a timeout of %s gives the page as it is after %i ms", async (timeout, time) => {
    vi.useFakeTimers()
    const [App, aborted] = createSlowApp()
    const page = renderPage(App, { timeout })
    await vi.advanceTimersByTimeAsync(time - 1)
    expect(aborted()).toEqual([false, false])
    await vi.advanceTimersByTimeAsync(1)
    expect([visible(await page), aborted(), vi.getTimerCount()]).toEqual([
      "quick Loading",
      [false, true],
      0,
    ])
  })

  test("an aborted signal rejects, before or during the wait", async () => {
    const [App, aborted] = createSlowApp()
    await expect(renderPage(App, { signal: AbortSignal.abort("early") })).rejects.toBe("early")
    const controller = new AbortController()
    const page = renderPage(App, { signal: controller.signal })
    controller.abort("gone")
    await expect(page).rejects.toBe("gone")
    expect([aborted()[1], getEventListeners(controller.signal, "abort")]).toEqual([true, []])
  })
})

describe("status, redirect and head", () => {
  function App(url) {
    const router = createRouter({ url, base: "/app" })
    head(html.title("Site"), html.meta({ name: "author", content: "Us" }))
    return router.view({
      "/old": () => router.navigate("/new?a=1"),
      "/moved": () => [setStatus(301), router.navigate("/new")],
      "/private": () =>
        resource(() => wait(1).then(() => router.navigate("/login")), { key: "user" }),
      "/item": () =>
        given(
          resource(() => "</title>", { key: "item" }),
          name => head(html.title(name)),
          () => setStatus(404),
        ),
      "*": () => setStatus(404),
    })
  }

  test.each([
    ["/old", 302, "/app/new?a=1"],
    ["/moved", 301, "/app/new"],
    ["/private", 302, "/app/login"],
    ["/item", 200, undefined],
    ["/nothing", 404, undefined],
  ])("%s gives %i", async (path, status, redirect) => {
    expect(await renderPage(() => App(`/app${path}`))).toMatchObject({ status, redirect })
  })

  test("the head has the last render's elements, and the newest title", async () => {
    const page = await renderPage(() => App("/app/item"))
    expect(page.head.replaceAll(' data-nyooom-head=""', "")).toBe(
      '<meta name="author" content="Us"><title>&lt;/title&gt;</title>',
    )
  })

  test("setStatus does nothing elsewhere", async () => {
    setStatus(404)
    renderToString(() => setStatus(500))
    expect((await renderPage(p)).status).toBe(200)
  })
})

describe("errors", () => {
  test("a live child's is reported once, however often the page is rendered", async () => {
    await renderPage(() => [resource(() => 1, { key: "a" }), when(true, () => JSON.parse("{"))])
    expect(takeErrors()).toHaveLength(1)
  })

  const cycle = []
  cycle.push(cycle)
  test.each([
    [
      "broken",
      () => {
        throw new Error("broken")
      },
    ],
    ["renderPage: got a string. Pass a function", "<p>"],
    ["argument 2 is a number", p, 5],
    ["argument 2 is an AbortSignal. Pass options", p, AbortSignal.abort()],
    ["renderPage: the function returned a Promise", async () => p(await "late", p())],
    ['the key "c" cannot be written', () => resource(Symbol, never, { key: "c" })],
    ["timeout is -1", p, { timeout: -1 }],
    ["timeout is a string", p, { timeout: "5" }],
    ["signal is an AbortController", p, { signal: new AbortController() }],
    ["setStatus: got 42", () => setStatus(42)],
    ["setStatus: got a string", () => setStatus("404")],
    ["key is a number", () => resource(never, { key: 1 })],
    [
      'the input for the key "a" cannot be written',
      () => resource(() => cycle, never, { key: "a" }),
    ],
    ['the key "b" cannot be written', () => resource(() => /pattern/, never, { key: "b" })],
    [
      '"user" cannot be sent: result.home is a',
      () => void resource(() => ({ home: new URL("a:b") }), { key: "user" }),
    ],
    ["the same at each render", () => resource(Math.random, () => 1, { key: "a" })],
  ])("it rejects with: %s", async (message, render, options) => {
    await expect(renderPage(render, options)).rejects.toThrow(message)
  })
})

describe("many requests", () => {
  const User = createContext()
  const Notes = lazy(async () => notes => each(notes, note => p(User.use(), ":", note)))

  function App(name, pause) {
    const router = createRouter({ url: `/${name}` })
    const stored = new StoredState({ visitor: "" })
    stored.values.visitor += name
    const user = resource(() => pause().then(() => name), { key: "user" })
    const notes = resource(user, user => pause().then(() => [`${user} one`]), { key: "notes" })
    head(html.title(user))
    setStatus(200 + (name % 7))
    return User.provide(name, () => div(router.path, stored.property("visitor"), Notes(notes)))
  }

  test("200 at once share nothing", async () => {
    const pages = await Promise.all(
      range(200).map(id => renderPage(() => App(`${id}`, () => wait((id * 7) % 20)))),
    )
    expect(
      pages.map(page => [
        page.status,
        page.head.match(/>(.*)</)[1],
        visible(page),
        resultsOf(page),
      ]),
    ).toEqual(
      range(200).map(id => [
        200 + (id % 7),
        `${id}`,
        `<div>/${id}${id}<p>${id}:${id} one</p></div>`,
        [`${id}`, [`${id} one`]],
      ]),
    )
  })

  test("the heap is level after 10,000", { timeout: 300_000 }, async () => {
    const { signal } = new AbortController()
    async function heapAfter(count) {
      for (let done = 0; done < count; done += 10) {
        await Promise.all(
          range(10).map(id => renderPage(() => App(`${done + id}`, async () => {}), { signal })),
        )
        // The engine sizes a WeakMap's table by what was added between two collections.
        if (done % 500 === 0) await wait().then(() => gc())
      }
      for (const _ of range(3)) {
        await wait()
        gc()
      }
      return process.memoryUsage().heapUsed
    }
    // The engine is still compiling during the first thousands, and its code is on the heap too.
    const before = await heapAfter(3000)
    // One small object kept for each request would be more.
    expect((await heapAfter(10_000)) - before).toBeLessThan(10_000 * 50)
  })
})
