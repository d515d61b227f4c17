import fc from "fast-check"
import { flush } from "nyooom/observable"
import { afterEach, expect, vi } from "vitest"
import { takeErrors } from "./helpers.js"

fc.configureGlobal({ seed: 20261220 })

// Every test fails on a reported error that it did not ask for.
afterEach(() => {
  flush()
  vi.restoreAllMocks()
  globalThis.document?.body.replaceChildren()
  expect(takeErrors()).toEqual([])
})
