import {
  boundary,
  component,
  computed,
  createContext,
  createRouter,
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
import { expect, test, vi } from "vitest"
import { mount, nextTask } from "../../support/helpers.js"

const Theme = createContext("default")
const use = () => Theme.use()

component("themed-box", use)
const Slotted = template(slot => html.b(slot(use), html.themedBox()))

test.each([
  ["a function child", late => html.b(() => late.value && use()), 1],
  ["a computed", late => computed(() => late.value && use()), 1],
  ["a branch", late => when(late, use), 1],
  ["a row", late => each(() => (late.value ? [1] : []), use), 1],
  ["a slot and a component in a template", late => when(late, () => Slotted()), 2],
  ["a route", late => when(late, () => createRouter({ url: "/" }).view({ "/": use })), 1],
  ["lazy", () => lazy(async () => use)(), 1],
  ["a fallback", late => boundary(() => () => late.value && late.missing(), use), 1],
  ["a component", () => html.themedBox(), 1],
])("use finds the nearest value from %s", async (_, build, count) => {
  const late = observable(false)
  const view = mount(
    html.p(
      Theme.provide("outer", () => [Theme.provide("inner", () => build(late)), "|", use()]),
      "|",
      use,
    ),
  )
  late.value = true
  await nextTask()
  expect(view.textContent).toBe(`${"inner".repeat(count)}|outer|default`)
})

test("a value provided inside a template reaches its slots", () => {
  const Row = template(slot =>
    html.p(
      Theme.provide("inner", () => html.b(slot(use))),
      slot(use),
    ),
  )
  expect(Theme.provide("outer", Row).textContent).toBe("innerouter")
})

test("provide returns the result, takes undefined, and leaves lifetimes and tracking as they are", () => {
  const [source, cleanup, node] = [observable(1), vi.fn(), html.b()]
  const seen = []
  const stop = effect(() =>
    Theme.provide(undefined, () => void (seen.push([source.value, use()]) && onCleanup(cleanup))),
  )
  source.value = 2
  flush()
  stop()
  expect([Theme.provide("a", () => node), seen, cleanup.mock.calls.length]).toEqual([
    node,
    [
      [1, undefined],
      [2, undefined],
    ],
    2,
  ])
  expect(Theme.provide("kept", () => scoped(use))()).toBe("kept")
})

test("two server renders share nothing", () => {
  const inner = () => renderToString(use)
  expect([renderToString(() => Theme.provide("a", () => [html.b(use), inner()])), inner()]).toEqual(
    ["<b>a</b>default", "default"],
  )
})
