import { flush, StoredState } from "nyooom"
import { expect, test, vi } from "vitest"
import { LoggingStorage } from "../support/storage.js"

test("on a server it is silent, and two instances share nothing, even with a localStorage", async () => {
  const log = vi.spyOn(console, "error")
  vi.stubGlobal("localStorage", new LoggingStorage())
  const [first, second] = [new StoredState({ list: [] }), new StoredState({ list: [] })]
  first.addEventListener("error", log)
  await first.update(values => values.list.push(1))
  flush()
  expect([second.values.list, first.status.value, log.mock.calls, localStorage.writes]).toEqual([
    [],
    "memory",
    [],
    [],
  ])
  vi.unstubAllGlobals()
})
