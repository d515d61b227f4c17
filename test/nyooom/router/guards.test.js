import { boundary, createRouter, effect, flush, html, observable } from "nyooom"
import { expect, test, vi } from "vitest"
import { nextTask, takeErrors } from "../../support/helpers.js"

const atDraft = () => createRouter({ base: "/app", url: "/app/draft" })
const always = () => true

/** An `ask` whose answers are given later, through `answers`. */
function askLater(answers) {
  return () => new Promise(resolve => answers.push(resolve))
}

test("only a change of path asks, and only while the guard is dirty", () => {
  const router = atDraft()
  const isDirty = observable(true)
  const ask = vi.fn(() => false)
  router.confirmLeave(isDirty, ask)
  router.navigate("?q=1#x")
  router.query("q").value = "2"
  router.navigate("b?c#d", { replace: true })
  expect([router.url.value, ask.mock.calls]).toEqual(["/draft?q=2#x", [[{ to: "/b?c#d" }]]])
  isDirty.value = false
  router.navigate("/b")
  expect([router.url.value, ask.mock.calls.length]).toEqual(["/b", 1])
})

test.each([
  [true, "/b"],
  [false, "/draft"],
  [undefined, "/draft"],
  ["cancel", "/draft"],
])("the answer %j leads to %s, at once and as a promise", async (answer, path) => {
  for (const ask of [() => answer, async () => answer]) {
    const router = atDraft()
    router.confirmLeave(always, ask)
    router.navigate("/b")
    await nextTask()
    expect(router.path.value).toBe(path)
  }
})

test("without ask, the browser's confirm decides", () => {
  const router = atDraft()
  router.confirmLeave(always)
  vi.spyOn(globalThis, "confirm").mockReturnValueOnce(false).mockReturnValueOnce(true)
  router.navigate("/b")
  expect(router.path.value).toBe("/draft")
  router.navigate("/c")
  expect(router.path.value).toBe("/c")
})

test("an error in ask is reported, and no boundary replaces the draft", async () => {
  const fail = () => {
    throw new Error("no dialog")
  }
  for (const ask of [fail, async () => fail()]) {
    const router = atDraft()
    function Draft() {
      router.confirmLeave(always, ask)
      return html.button({ click: () => router.navigate("/b") }, "draft")
    }
    const view = html.p(router.view({ "/draft": () => boundary(Draft, () => "fallback") }))
    view.querySelector("button").click()
    await nextTask()
    expect([view.textContent, takeErrors()]).toEqual(["draft", ["no dialog"]])
  }
})

test("only the answer to the newest question counts", async () => {
  const router = atDraft()
  const answers = []
  router.confirmLeave(always, askLater(answers))
  router.navigate("/b")
  router.navigate("/c")
  answers[0](true)
  await nextTask()
  expect(router.path.value).toBe("/draft")
  answers[1](true)
  await nextTask()
  expect(router.path.value).toBe("/c")
})

test("guards ask one after the other, until one refuses", async () => {
  const router = atDraft()
  const answers = []
  for (const _ of [1, 2, 3]) router.confirmLeave(always, askLater(answers))
  router.navigate("/b")
  for (const [index, answer] of [true, false].entries()) {
    expect(answers.length).toBe(index + 1)
    answers[index](answer)
    await nextTask()
  }
  expect([answers.length, router.path.value]).toEqual([2, "/draft"])
})

test("a guard ends with its scope, or by its result", () => {
  const router = atDraft()
  const refuse = () => false
  effect(() => void router.confirmLeave(always, refuse))()
  router.confirmLeave(always, refuse)()
  router.navigate("/b")
  expect(router.path.value).toBe("/b")
})

test("a page that redirects does not ask again, and an effect that navigates tracks no guard", () => {
  const router = atDraft()
  const text = observable("a")
  const ask = vi.fn(always)
  const view = html.p(
    router.view({
      "/draft": () => void router.confirmLeave(() => text.value, ask),
      "/old": () => router.navigate("/new", { replace: true }),
      "/new": () => "new",
    }),
  )
  const leave = vi.fn(() => router.navigate("/old"))
  effect(leave)
  text.value = "b"
  flush()
  expect([view.textContent, ask.mock.calls.length, leave.mock.calls.length]).toEqual(["new", 1, 1])
})

test("a route that throws leaves neither its guard nor its effects behind", () => {
  const router = createRouter({ url: "/" })
  const log = []
  function Broken() {
    router.confirmLeave(
      () => true,
      () => false,
    )
    effect(() => () => log.push("ended"))
    throw new Error("halfway")
  }
  const view = html.main(router.view({ "/broken": Broken, "/*rest": ({ rest }) => rest }))
  router.navigate("/broken")
  flush()
  expect([log, takeErrors()]).toEqual([["ended"], ["halfway"]])
  router.navigate("/next")
  flush()
  expect(view.textContent).toBe("next")
})
