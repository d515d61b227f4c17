import {
  computed,
  dispose,
  effect,
  flush,
  html,
  observable,
  onCleanup,
  unowned,
  when,
} from "nyooom"
import { describe, expect, test, vi } from "vitest"
import { Foreign, mount } from "../../support/helpers.js"

test("a binding is live before it is attached, while detached and after a move", () => {
  const source = observable(0)
  const view = html.p({ title: source }, source)
  for (const place of [
    () => {},
    () => mount(view),
    () => view.remove(),
    () => mount(html.div(view)),
  ]) {
    place()
    source.value++
    flush()
    expect([view.title, view.textContent]).toEqual([`${source.value}`, `${source.value}`])
  }
})

describe.each([
  ["a function child", (shown, render) => () => shown.value && render()],
  ["a when branch", (shown, render) => when(shown, render)],
  ["a map", (shown, render) => shown.map(value => value && render())],
  ["a computed", (shown, render) => computed(() => shown.value && render())],
])("the scope of %s", (_, region) => {
  test("stops what it made when its output is discarded, inner first", () => {
    const [shown, source, log] = [observable(true), new Foreign("a"), []]
    let made
    const render = () => {
      onCleanup(() => log.push("first"))
      effect(() => () => log.push("effect"))
      made = html.b(
        source,
        region(observable(true), () => onCleanup(() => log.push("inner"))),
      )
      onCleanup(() => log.push("last"))
      return made
    }
    const view = html.p(region(shown, render))
    source.value = "b"
    shown.value = false
    flush()
    expect(log).toEqual(["inner", "effect", "last", "first"])
    expect([view.textContent, made.textContent, source.listeners.size]).toEqual(["", "a", 0])
  })

  test("leaves alone nodes made elsewhere or unowned", () => {
    const [shown, source] = [observable(true), observable("a")]
    const outside = html.b(source)
    let cached
    const view = html.p(
      region(shown, () => {
        cached ??= unowned(() => html.i(source))
        return [outside, cached]
      }),
    )
    for (const value of [false, true]) {
      shown.value = value
      source.value += "!"
      flush()
    }
    expect(view.textContent).toBe("a!!a!!")
  })

  test("is updated before those inside it", () => {
    const user = observable({ name: "Ada" })
    const name = vi.fn(value => value.name)
    const view = html.p(
      region(user, () => html.b({ title: user.map(name) }, user.map(name), () => name(user.value))),
    )
    user.value = { name: "Bo" }
    flush()
    name.mockClear()
    user.value = null
    flush()
    expect([view.textContent, name.mock.calls]).toEqual(["", []])
  })

  test("ends with dispose", () => {
    const [shown, cleanup] = [new Foreign(true), vi.fn()]
    const source = observable(true)
    const view = html.p(
      { title: shown },
      html.b(region(source, () => [onCleanup(cleanup), html.i(shown)])),
    )
    dispose(view)
    dispose(view)
    expect([cleanup.mock.calls.length, shown.listeners.size]).toEqual([1, 0])
    source.value = false
    flush()
    expect(view.querySelector("i")).not.toBe(null)
  })
})

test("a computed that was read before it was bound still updates before what it made", () => {
  const user = observable({ name: "Ada" })
  const card = user.map(value => value && html.b(user.map(each => each.name)))
  card.peek()
  const view = html.p(card)
  user.value = null
  flush()
  expect(view.textContent).toBe("")
})

test("dispose reaches shadow roots, template content and initialisers, and spares the rest", () => {
  const [source, cleanup] = [observable("a"), vi.fn()]
  const inside = [html.b(source), html.b(source)]
  const doomed = html.div({ shadowRoot: inside[0] }, html.template(inside[1]), _ =>
    onCleanup(cleanup),
  )
  const view = html.div(doomed, source)
  dispose(doomed)
  source.value = "b"
  flush()
  expect([...inside, view].map(node => node.textContent)).toEqual(["a", "a", "b"])
  expect(cleanup).toHaveBeenCalledOnce()
  expect(() => dispose(null)).toThrow(/^dispose: got null/)
})

test("a subscription made in a scope ends with it", () => {
  const [shown, source, seen] = [observable(true), observable(1), []]
  const view = html.p(when(shown, () => void source.subscribe(value => seen.push(value))))
  shown.value = false
  source.value = 2
  flush()
  expect([view.textContent, seen]).toEqual(["", [1]])
})
