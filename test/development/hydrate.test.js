import { html, hydrate } from "nyooom"
import { expect, test, vi } from "vitest"
import { serve } from "../support/hydration.js"

test("hydrate warns if it is given the app's own root element, and not of the container", async () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {})
  const App = () => html.main("Page")
  await hydrate(await serve(App), App)
  expect(warn.mock.calls).toEqual([])
  await hydrate((await serve(App)).firstChild, App)
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/Pass the element around all of/)]])
})
