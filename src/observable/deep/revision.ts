import { OnDemandTrigger } from "../graph/on-demand-trigger.js"
import { publish, renderQueue } from "../graph/scheduler.js"
import { Journal } from "./journal.js"
import { existingTracker, type Tracker } from "./tracker.js"

/** A trigger for all that is inside a container, at any depth. It keeps a journal while it has readers. */
class Revision extends OnDemandTrigger {
  /** Weak, since the journal leads to the user's data, which a trigger must not keep alive. */
  _journal: WeakRef<Journal> | undefined

  _open(tracker: Tracker): void {
    const journal: Journal = new Journal(tracker, renderQueue, () => {
      if (!journal._takeEdited().has(tracker)) return
      this._change()
      publish()
    })
    this._journal = new WeakRef(journal)
    this._activate()
  }

  _release(): void {
    this._journal?.deref()?._close()
  }
}

const revisions = new WeakMap<Tracker, Revision>()

/** Makes the running reader depend on everything inside `value`, if that is a deep object. */
export function trackDeeply<T>(value: T): T {
  const tracker = existingTracker(value)
  if (!tracker) return value
  const revision = revisions.get(tracker) ?? new Revision()
  revisions.set(tracker, revision)
  if (revision._track() && !revision._isActive) revision._open(tracker)
  return value
}

/** The equality of a computed that uses `trackDeeply`. If it ran again, its container changed inside. */
export const sameUnlessDeep = (previous: unknown, next: unknown): boolean =>
  Object.is(previous, next) && !existingTracker(next)
