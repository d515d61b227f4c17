import * as signals from "@preact/signals-core"
import { computed, flush, html, observable } from "nyooom"
import { expect, test } from "vitest"
import { range } from "../../support/helpers.js"

test("a write beside a cached total touches none of its sources", () => {
  let touches = 0
  const touch = () => touches++
  const sources = range(100).map(() => signals.signal(1, { watched: touch, unwatched: touch }))
  const total = computed(() => sources.reduce((sum, source) => sum + source.value, touch() * 0))
  const query = observable(0)
  const view = html.p(() => query.value + total.value)
  touches = 0
  query.value = 1
  flush()
  expect([view.textContent, touches]).toEqual(["101", 0])
})
