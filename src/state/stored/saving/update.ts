import { isFunction, refuse } from "../../../observable/checks.js"
import { transaction } from "../../../observable/deep/edit.js"
import { copy } from "../../../observable/deep/snapshot.js"
import type { Fault } from "../../shared/fault.js"
import { fenced } from "../tabs/fence.js"
import type { Persistence } from "./persistence.js"
import type { Replica } from "./replica.js"
import { markEdited, markUnsaved, type StoredProperty } from "./stored-property.js"

/**
 * Runs `change`, and undoes it if it throws. What it does to the properties in `dropped` is undone
 * anyway. Returns the other properties that it has edited.
 */
function applyChange(
  replica: Replica,
  change: () => unknown,
  dropped: Set<StoredProperty>,
): StoredProperty[] {
  const kept = new Map([...dropped].map(property => [property, copy(replica._valueOf(property))]))
  try {
    transaction(() => {
      const value = change()
      if (isFunction((value as Promise<unknown> | undefined)?.then)) {
        refuse(
          "update",
          "the callback returned a Promise. Await first, then update with the result.",
        )
      }
    })
    const edited = replica._takeEdited().filter(property => !dropped.has(property))
    replica._show(kept)
    markEdited(edited)
    return edited
  } catch (error) {
    replica._takeEdited()
    throw error
  } finally {
    replica._forgetSaved()
  }
}

const faultOf = (properties: StoredProperty[]): Fault | undefined =>
  properties.find(property => property._fault)?._fault

/** Runs `change` on the newest stored values and saves what it did, with other tabs kept out. */
export async function update<Result>(
  persistence: Persistence,
  change: () => Result,
): Promise<Result> {
  /** The properties that are reset while this waits. The reset is the later write. */
  const dropped = new Set<StoredProperty>()
  let result!: Result
  let thrown: [unknown] | undefined
  let fault: Fault | undefined
  let unsaved: StoredProperty[] = []

  function work(save: () => void): void {
    try {
      // Otherwise each tab would keep the ids that its own `migrate` made up.
      for (const property of persistence._properties.values()) {
        if (property._isMigrated) markEdited([property])
      }
      persistence._retryFailed()
      save()
      const edited = applyChange(persistence._replica, () => (result = change()), dropped)
      const outdated = edited.find(property => property._phase === "outdated")?._fault
      if (outdated)
        markUnsaved(
          edited.filter(each => each._hasEdits()),
          outdated,
        )
      save()
      fault = faultOf(edited)
      // A page that is being left saves only after all its updates, so their faults are known later.
      unsaved = edited.filter(property => property._phase === "edited")
    } catch (error) {
      thrown = [error]
    }
  }

  persistence._updates.add(dropped)
  try {
    // Never at once, so that an update behaves the same on every storage.
    await (persistence._needsFence()
      ? fenced(() => persistence._turn(work))
      : Promise.resolve().then(() => persistence._turn(work)))
  } finally {
    persistence._updates.delete(dropped)
    if (persistence._isDisposed) persistence._dispose()
  }
  fault ??= faultOf(unsaved)
  if (thrown || fault) throw thrown ? thrown[0] : fault
  return result
}
