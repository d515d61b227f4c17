import { isFunction, refuse } from "../../../observable/checks.js"
import { transaction } from "../../../observable/deep/edit.js"
import { copy } from "../../../observable/deep/snapshot.js"
import { within } from "../../../observable/scope/context.js"
import type { Fault } from "../../shared/fault.js"
import { fenced } from "../tabs/fence.js"
import type { Persistence } from "./persistence.js"
import { step } from "./steps.js"
import type { StoredProperty } from "./stored-property.js"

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

/** Runs `change`, and undoes it if it throws. What it does to the properties in `dropped` is undone anyway. */
function applyChange<Result>(
  persistence: Persistence,
  change: () => Result,
  dropped: Set<StoredProperty>,
): Result {
  const kept = [...dropped].map(
    property => [property, copy(persistence._valueOf(property))] as const,
  )
  try {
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
    for (const [property, value] of kept) {
      persistence._show(property, value)
      persistence._pending.delete(property)
    }
    return result
  } catch (error) {
    persistence._edits._forget()
    persistence._edits._assigned.clear()
    throw error
  }
}

/** Runs `change` on the newest stored values and saves what it did, with other tabs kept out. */
export async function update<Result>(
  persistence: Persistence,
  change: () => Result,
): Promise<Result> {
  let outcome: PromiseSettledResult<Result> | undefined
  /** The properties that are reset while this waits. The reset is the later write. */
  const dropped = new Set<StoredProperty>()

  function work(): boolean {
    let wrote = false
    try {
      wrote = persistence._catchUp()
      // Otherwise each tab would keep the ids that its own `migrate` made up.
      for (const property of persistence._properties.values()) {
        if (property._isMigrated) persistence._pending.add(property)
      }
      wrote = persistence._save() || wrote
      const value = applyChange(persistence, change, dropped)
      const before = new Map([...persistence._pending].map(property => [property, property._text]))
      wrote = persistence._save() || wrote
      const fault = [...before.keys()].find(property => property._writeFault)?._writeFault
      if (fault) withdraw(persistence, before, fault)
      outcome = fault ? { status: "rejected", reason: fault } : { status: "fulfilled", value }
    } catch (reason) {
      outcome = { status: "rejected", reason }
    }
    return wrote
  }

  const turn = (): boolean => within(undefined, () => step(work))
  persistence._updates.add(dropped)
  try {
    // Never at once, so that an update behaves the same on every storage.
    await (persistence._needsFence()
      ? fenced(persistence._keys(), turn)
      : Promise.resolve().then(turn))
  } finally {
    persistence._updates.delete(dropped)
    if (persistence._isDisposed) persistence._dispose()
  }
  if (outcome?.status === "fulfilled") return outcome.value
  throw outcome?.reason
}
