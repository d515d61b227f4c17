/**
 * Tells each state when its storage may have changed. It holds the state weakly and its `_anchor`
 * strongly. The anchor leads to the state's watchers, so only a watched state stays alive.
 */

import { endAfter } from "../../../observable/graph/weak-links.js"
import { isolate } from "../../../observable/scope/context.js"
import { isBrowser } from "../../shared/platform.js"
import type { StorageLike } from "../options.js"
import { areaOf } from "../storage/areas.js"
import { isPageLeaving } from "./fence.js"
import { listenToPage, watchPage } from "./page.js"

export interface Follower {
  /** Without a key, any entry may have changed. */
  _receive(key?: string): void
  _saveNow(): void
  /** Leads to all that watches the state. */
  _anchor: object
}

/** The states of this page on one storage. */
class Group {
  _members = new Map<WeakRef<Follower>, object>()
  _area: Storage | undefined

  constructor(readonly _storage: StorageLike) {
    this._area = areaOf(_storage)
  }

  _each(visit: (member: Follower) => unknown): void {
    for (const reference of [...this._members.keys()]) {
      const member = reference.deref()
      if (member) isolate(() => visit(member))
    }
  }

  _tell(key?: string, except?: Follower): void {
    this._each(member => member === except || member._receive(key))
  }

  handleEvent(event: Event): void {
    const { type, key, storageArea } = event as StorageEvent
    if (type === "storage") {
      if ([this._area, this._storage].includes(storageArea as Storage)) this._tell(key ?? undefined)
    } else if (isPageLeaving() || type === "unload") {
      // A frame that is removed runs no more microtasks, so edits of later listeners need an event.
      const isFrameEnding =
        type === "pagehide" && window !== top && !(event as PageTransitionEvent).persisted
      if (isFrameEnding) window.addEventListener("unload", this, { once: true })
      this._each(member => member._saveNow())
    } else if (document.visibilityState !== "hidden" || type !== "visibilitychange") {
      // A page gets no storage events while it is in the back-forward cache.
      this._tell()
    }
  }

  _listen(method: "addEventListener" | "removeEventListener"): void {
    if (isBrowser()) listenToPage(method, this)
  }

  _end(): void {
    for (const reference of this._members.keys()) if (!reference.deref()) this._leave(reference)
  }

  _leave(reference: WeakRef<Follower>): void {
    if (this._members.delete(reference) && !this._members.size) this._listen("removeEventListener")
  }
}

const groups = new WeakMap<StorageLike, Group>()

export interface Membership {
  /** The browser sends no event to the page that wrote. */
  _announce(): void
  _leave(): void
}

export function follow(storage: StorageLike, follower: Follower): Membership {
  const group = groups.get(storage) ?? new Group(storage)
  const reference = new WeakRef(follower)
  groups.set(storage, group)
  if (isBrowser()) watchPage()
  if (!group._members.size) group._listen("addEventListener")
  group._members.set(reference, follower._anchor)
  endAfter(follower, group)
  return {
    _announce: () => group._tell(undefined, follower),
    _leave: () => group._leave(reference),
  }
}
