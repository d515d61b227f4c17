import {
  boundary,
  component,
  connected,
  each,
  effect,
  flush,
  html,
  lazy,
  observable,
  onCleanup,
  scoped,
  template,
  when,
} from "nyooom"
import { renderToString } from "nyooom/server"
import { describe, expect, test, vi } from "vitest"
import { Foreign, mount, nextTask, takeErrors } from "../../support/helpers.js"

function fail(message = "broken") {
  throw new Error(message)
}
const showMessage = error => html.i(error.message)

component(
  "failing-box",
  ({ broken }) =>
    () =>
      broken.value && fail(),
  { props: { broken: false } },
)

const PLACES = {
  "a function child": broken => () => broken.value && fail(),
  "an attribute": broken => html.b({ title: broken.map(value => (value ? fail() : "")) }),
  "a branch": broken => when(broken, () => fail()),
  "two rows": broken =>
    each(
      () => (broken.value ? [1, 2] : []),
      () => fail(),
    ),
  "a slot's binding": broken =>
    template(slot => html.b(slot(source => () => source.value && fail())))(broken),
  "an effect": broken => void effect(() => broken.value && fail()),
  "a subscriber": broken => void broken.subscribe(value => value && fail()),
  "a connected callback": broken => when(broken, () => html.b(connected(() => fail()))),
  "a component": broken => html.failingBox({ broken }),
}

describe.each(Object.entries(PLACES))("an error in %s", (_, build) => {
  test.each([false, true])("shows the fallback and stops all inside (at once: %s)", atOnce => {
    const [broken, other, cleanup] = [observable(atOnce), new Foreign("a"), vi.fn()]
    const fallback = vi.fn(showMessage)
    const render = () => [onCleanup(cleanup), html.b(other), build(broken)]
    const view = mount(html.p(boundary(render, fallback)))
    broken.value = true
    flush()
    expect([view.textContent, cleanup.mock.calls.length, other.listeners.size]).toEqual([
      "broken",
      1,
      0,
    ])
    broken.value = false
    fallback.mock.calls[0][1]()
    flush()
    expect(view.textContent).toBe("a")
  })
})

test("nothing inside runs after the error, in the same flush either", () => {
  const source = observable(0)
  const later = vi.fn(() => source.value)
  html.p(boundary(() => [() => source.value && fail(), later, void effect(later)], showMessage))
  source.value = 1
  flush()
  expect(later).toHaveBeenCalledTimes(2)
})

test("an error of the fallback goes outward, at once or later", () => {
  const source = observable(0)
  const around = fallback => html.p(boundary(() => boundary(fail, fallback), showMessage))
  const views = [around(() => fail("first")), around(() => () => source.value && fail("second"))]
  source.value = 1
  flush()
  expect(views.map(view => view.textContent)).toEqual(["first", "second"])
  expect([html.p(boundary(fail, () => fail("last"))).textContent, takeErrors()]).toEqual([
    "",
    ["last"],
  ])
})

test("listeners are not covered, and any thrown value is", () => {
  const source = observable(0)
  const view = html.p(
    boundary(() => source.addEventListener("change", () => fail()) ?? "fine", showMessage),
  )
  source.value = 1
  flush()
  const thrower = () => {
    throw undefined
  }
  expect([view.textContent, takeErrors(), html.p(boundary(thrower, String)).textContent]).toEqual([
    "fine",
    ["broken"],
    "undefined",
  ])
})

test("a server shows the fallback", () => {
  const broken = observable(true)
  const render = () => [
    boundary(fail, showMessage),
    boundary(() => html.b(() => broken.value && fail()), showMessage),
  ]
  expect(renderToString(render)).toBe("<i>broken</i><i>broken</i>")
})

describe("scoped", () => {
  test("runs in its scope, with its boundary, until that has ended", () => {
    const [shown, cleanup] = [observable(true), vi.fn()]
    let run
    const render = () => {
      run = scoped(work => work())
    }
    const view = html.p(when(shown, () => boundary(render, showMessage)))
    expect(run(() => onCleanup(cleanup) ?? 7)).toBe(7)
    run(fail)
    flush()
    expect([view.textContent, cleanup.mock.calls.length, run(() => 7)]).toEqual([
      "broken",
      1,
      undefined,
    ])
  })

  test("ends with one run of an effect, and throws where there is no boundary", () => {
    const source = observable(0)
    const runs = []
    const stop = effect(() => runs.push(scoped(() => "ran")) + source.value)
    source.value = 1
    flush()
    expect(runs.map(run => run())).toEqual([undefined, "ran"])
    stop()
    expect(scoped(fail)).toThrow("broken")
  })
})

describe("lazy", () => {
  test.each([
    ["a function", Greeting => Greeting],
    ["a module", Greeting => ({ default: Greeting })],
  ])("loads %s once at its first use, and then renders at once", async (_, wrap) => {
    const load = vi.fn(async () => wrap(name => html.b(name)))
    const Later = lazy(load, () => "…")
    expect(load).not.toHaveBeenCalled()
    const view = html.p(Later("a"), Later("b"))
    expect([view.textContent, renderToString(() => Later("c"))]).toEqual(["……", "…"])
    await nextTask()
    expect([view.textContent, html.p(Later("c")).textContent, load.mock.calls.length]).toEqual([
      "ab",
      "c",
      1,
    ])
  })

  test.each([
    [() => Promise.reject(new Error("offline")), /^offline/],
    [() => fail("thrown"), /^thrown/],
    [async () => ({}), /^lazy: loaded an Object/],
  ])(
    "hands a failure to the boundary, and loads again at the next use (%#)",
    async (first, message) => {
      const Later = lazy(vi.fn(async () => () => "loaded").mockImplementationOnce(first))
      const view = html.p(
        boundary(Later, (error, retry) => html.button(error.message, { click: retry })),
      )
      await nextTask()
      expect(view.textContent).toMatch(message)
      view.querySelector("button").click()
      await nextTask()
      expect(view.textContent).toBe("loaded")
    },
  )

  test("renders nothing for a use that has gone meanwhile", async () => {
    const [shown, render] = [observable(true), vi.fn()]
    const view = html.p(
      when(
        shown,
        lazy(async () => render),
      ),
    )
    shown.value = false
    await nextTask()
    expect([view.textContent, render.mock.calls]).toEqual(["", []])
  })
})
