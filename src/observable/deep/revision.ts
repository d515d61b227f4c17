import { OnDemandAtom } from "../graph/on-demand-atom.js"
import { renderQueue, write } from "../graph/scheduler.js"
import { enrol } from "../graph/sweep.js"
import { Journal } from "./journal.js"
import { existingTracker, type Tracker } from "./tracker.js"

/** Changes in each flush that finds something different at any depth of a container. */
class Revision extends OnDemandAtom {
  /** Weak, since it leads to the container's data. */
  _journal: WeakRef<Journal>

  constructor(tracker: Tracker) {
    super()
    const journal: Journal = new Journal(tracker, renderQueue, () => {
      if (journal._take().size) write(() => this._change())
    })
    this._journal = new WeakRef(journal)
    enrol(this)
  }

  _release(): void {
    this._journal.deref()?._close()
  }
}

const revisions = new WeakMap<Tracker, Revision>()

/** Makes the running derivation depend on everything inside `value`, if that is a deep object. */
export function trackDeeply<T>(value: T): T {
  const tracker = existingTracker(value)
  if (!tracker) return value
  let revision = revisions.get(tracker)
  if (!revision || revision._spent) {
    revision = new Revision(tracker)
    revisions.set(tracker, revision)
  }
  revision._track()
  return value
}

/** For values passed through `trackDeeply`: the same container may have changed inside. */
export const sameUnlessDeep = (previous: unknown, next: unknown): boolean =>
  Object.is(previous, next) && !existingTracker(next)
