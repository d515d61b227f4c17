import { createRouter, flush, html } from "nyooom"
import { expect, test, vi } from "vitest"

function warningsOf(route, to) {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  const router = createRouter({ url: "/r/1" })
  document.body.append(router.view({ "/r/:id": route, "*": () => "other" }))
  router.navigate(to)
  flush()
  return warn.mock.calls.flat()
}

test.each([
  [({ id }) => html.a({ href: id.map(id => `/r/${id}/edit`) }, id), "/r/2"],
  [({ id }) => id.peek(), "/r/2"],
  [({ id }) => id.value, "/r/1?q=1#x"],
  [({ id }) => id.value, "/other"],
])("%s gets no warning on the way to %s", (route, to) => {
  expect(warningsOf(route, to)).toEqual([])
})

// Last, since each place in the code warns only once.
test("a route that reads a parameter once is warned of when that changes", () => {
  expect(warningsOf(({ id }) => html.a({ href: `/r/${id}/edit` }), "/r/2")).toEqual([
    expect.stringMatching(/a route read an Observable that has changed.*routes\.test\.js/s),
  ])
})
