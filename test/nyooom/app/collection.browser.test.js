import {
  boundary,
  createContext,
  createRouter,
  effect,
  flush,
  given,
  html,
  lazy,
  observable,
  resource,
  scoped,
  when,
} from "nyooom"
import { expect, test } from "vitest"
import { collectGarbage, countAlive, Foreign, mount, range } from "../../support/helpers.js"

const Theme = createContext()

test("a dropped tree that uses the parts of an app is collected", async () => {
  const [id, router, Later] = [
    new Foreign(1),
    createRouter({ url: "/1" }),
    lazy(async () => html.b),
  ]
  const references = range(50).map(() => {
    const data = resource(id, async () => node.id)
    const later = scoped(() => node)
    const render = () => [
      given(data, Later),
      router.view({ "/:id": ({ id }) => id }),
      void effect(() => router.path.value && later),
    ]
    const node = Theme.provide(data, () => html.p(boundary(render, () => node.id)))
    return new WeakRef(node)
  })
  await collectGarbage()
  expect([countAlive(references), id.listeners.size]).toEqual([0, 0])
})

test("what only a node or a provider holds goes on after a collection", async () => {
  const [id, seen] = [observable(1), []]
  const watch = () => void effect(() => seen.push(id.value))
  Theme.provide(0, watch)
  const view = mount(
    html.p(
      resource(id, async value => value * 10),
      when(true, () => Theme.provide(0, watch)),
    ),
  )
  await collectGarbage()
  id.value = 2
  flush()
  await expect.poll(() => [view.textContent, seen]).toEqual(["20", [1, 1, 2, 2]])
})
