import { isFunction, refuse } from "../observable/checks.js"
import { transaction } from "../observable/deep/edit.js"
import { batch } from "../observable/graph/scheduler.js"
import { within } from "../observable/scope/context.js"
import type { Fault } from "./fault.js"
import type { Persistence } from "./persistence.js"
import { needsFence } from "./storage.js"
import type { StoredProperty } from "./stored-property.js"
import { fenced } from "./tabs/fence.js"

/** Takes back the entries of an update that was saved only in part. Its values stay in memory. */
function withdraw(
  persistence: Persistence,
  before: Map<StoredProperty, string | null>,
  fault: Fault,
): void {
  const storage = persistence._storage
  const withdrawn = [...before.keys()].filter(property => !property._writeFault)
  for (const property of withdrawn) {
    persistence._attempt(() => storage && property._store(storage, before.get(property) ?? null))
    property._writeFault = fault
  }
  persistence._finish(withdrawn)
}

/** Runs `change` on the newest stored values and saves what it did, with other tabs kept out. */
export async function update<Result>(
  persistence: Persistence,
  change: () => Result,
): Promise<Result> {
  let outcome: PromiseSettledResult<Result> | undefined

  function work(): boolean {
    let wrote = false
    try {
      wrote = persistence._save().length > 0
      persistence._receive()
      const result = transaction(() => {
        const value = change()
        if (isFunction((value as Promise<unknown> | undefined)?.then)) {
          refuse(
            "update",
            "the callback returned a Promise. Await first, then update with the result.",
          )
        }
        return value
      })
      persistence._collect()
      const before = new Map([...persistence._pending].map(property => [property, property._text]))
      wrote = persistence._save().length > 0 || wrote
      const fault = [...before.keys()].find(property => property._writeFault)?._writeFault
      if (fault) withdraw(persistence, before, fault)
      outcome = fault
        ? { status: "rejected", reason: fault }
        : { status: "fulfilled", value: result }
    } catch (reason) {
      outcome = { status: "rejected", reason }
    }
    return wrote
  }

  const turn = (): boolean => within(undefined, () => batch(work))
  const storage = persistence._storage
  // Never at once, so that an update behaves the same on every storage.
  await (storage && needsFence(storage) ? fenced(turn) : Promise.resolve().then(turn))
  if (outcome?.status === "fulfilled") return outcome.value
  throw outcome?.reason
}
