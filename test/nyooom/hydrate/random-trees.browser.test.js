// test/pages/hydrate.test.js runs more of these, in each engine.
import { expect, test } from "vitest"
import { findFailure } from "../../support/random-trees.js"

test.each(["equal", "different"])(
  "random trees hydrated from %s data equal a fresh render",
  { timeout: 120_000 },
  async kind => expect(await findFailure(kind, { numRuns: 40 })).toBeNull(),
)
