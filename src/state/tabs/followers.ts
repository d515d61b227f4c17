/** Tells each state when its storage may have changed. It holds them weakly. */

import { endAfter } from "../../observable/graph/weak-links.js"
import { isolate } from "../../observable/scope/context.js"
import { areaOf, isBrowser } from "../storage.js"
import type { StorageLike } from "../types.js"
import { noteStorageEvent } from "./fence.js"

export interface Follower {
  /** Without a key, any entry may have changed. */
  _receive(key?: string): void
}

/** The states of this page on one storage. */
class Group {
  _members = new Set<WeakRef<Follower>>()
  _area: Storage | undefined

  constructor(readonly _storage: StorageLike) {
    this._area = areaOf(_storage)
  }

  _tell(key?: string, except?: Follower): void {
    for (const reference of [...this._members]) {
      const member = reference.deref()
      if (member && member !== except) isolate(() => member._receive(key))
    }
  }

  handleEvent(event: Event): void {
    if (event.type !== "storage") {
      // A page gets no storage events while it is in the back-forward cache.
      if (event.type === "pageshow" || document.visibilityState !== "hidden") this._tell()
    } else if (
      [this._area, this._storage].includes((event as StorageEvent).storageArea as Storage)
    ) {
      noteStorageEvent(event as StorageEvent)
      this._tell((event as StorageEvent).key ?? undefined)
    }
  }

  _listen(method: "addEventListener" | "removeEventListener"): void {
    if (!isBrowser()) return
    window[method]("storage", this)
    window[method]("pageshow", this)
    document[method]("visibilitychange", this)
  }

  _end(): void {
    for (const reference of this._members) if (!reference.deref()) this._leave(reference)
  }

  _leave(reference: WeakRef<Follower>): void {
    if (this._members.delete(reference) && !this._members.size) this._listen("removeEventListener")
  }
}

const groups = new WeakMap<StorageLike, Group>()

export interface Membership {
  /** The browser sends no event to the page that wrote. */
  _announce(key: string): void
  _leave(): void
}

export function follow(storage: StorageLike, follower: Follower): Membership {
  const group = groups.get(storage) ?? new Group(storage)
  const reference = new WeakRef(follower)
  groups.set(storage, group)
  if (!group._members.size) group._listen("addEventListener")
  group._members.add(reference)
  endAfter(follower, group)
  return { _announce: key => group._tell(key, follower), _leave: () => group._leave(reference) }
}
