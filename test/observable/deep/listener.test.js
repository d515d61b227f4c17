import { flush, html, listener, text } from "nyooom"
import { expect, test, vi } from "vitest"
import { takeErrors } from "../../support/helpers.js"

test("callbacks run at once, after the write, in the order they were added", () => {
  const target = { a: 0 }
  const proxy = listener(target)
  const log = []
  proxy.listen("*", (value, property) => log.push(["any", value, property, target[property]]))
  proxy.listen("a", (value, property) => log.push(["a", value, property]))
  proxy.listen(["a", "b"], (value, property) => log.push(["a or b", value, property]))
  proxy.a = 1
  proxy.b = 2
  expect(log).toEqual([
    ["any", 1, "a", 1],
    ["a", 1, "a"],
    ["a or b", 1, "a"],
    ["any", 2, "b", 2],
    ["a or b", 2, "b"],
  ])
  expect(Reflect.ownKeys(target)).toEqual(["a", "b"])
})

test("listen without a callback removes those of that property only", () => {
  const proxy = listener()
  const callback = vi.fn()
  proxy.listen(["a", "b"], callback)
  proxy.listen("a")
  proxy.a = 1
  proxy.b = 2
  expect(callback.mock.calls).toEqual([[2, "b"]])
})

test("a callback that throws or loops harms nothing else", () => {
  const proxy = listener({ a: 0, b: 0 })
  const later = vi.fn()
  proxy.listen("a", () => JSON.parse("{"))
  proxy.listen("a", later)
  proxy.listen("b", () => proxy.b++)
  proxy.listen("b", () => proxy.b++)
  proxy.b = 1
  proxy.a = 1
  expect(takeErrors()).toEqual([
    expect.stringMatching(/feedback loop/),
    expect.stringMatching(/JSON/),
  ])
  expect(later).toHaveBeenCalledOnce()
})

test("text follows a property, with a new node at each read", () => {
  const proxy = listener({ name: "Ada" })
  const nodes = text(proxy)
  const view = html.p(text(proxy, "name"), nodes.name, nodes.name, text(proxy, "missing"))
  proxy.listen("name")
  proxy.name = "Bo"
  flush()
  expect([...view.childNodes].map(node => node.data)).toEqual(["Bo", "Bo", "Bo", ""])
})
