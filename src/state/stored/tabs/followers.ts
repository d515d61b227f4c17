/** Tells each state when its storage may have changed. It holds them weakly, and their anchors firmly. */

import { endAfter } from "../../../observable/graph/weak-links.js"
import { isolate } from "../../../observable/scope/context.js"
import { isBrowser } from "../../shared/platform.js"
import type { StorageLike } from "../options.js"
import { areaOf, isLocalStorage } from "../storage/areas.js"
import { hearClaims } from "./claims.js"
import { comeBack, leave } from "./fence.js"
import { noteWrite } from "./handover.js"
import { noteStorageEvent } from "./revision.js"

export interface Follower {
  /** Without a key, any entry may have changed. */
  _receive(key?: string): void
  /** Saves what waits, now. */
  _save(): unknown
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
    const { type } = event
    if (type === "pagehide" || type === "freeze") {
      leave()
      // A page that is closed can run for a while yet, and has to know of later claims too.
      if (type === "freeze" || (event as PageTransitionEvent).persisted) this._hear(false)
      this._each(member => member._save())
    } else if (type !== "storage") {
      // A page gets no storage events while it is in the back-forward cache.
      if (type !== "visibilitychange" || document.visibilityState !== "hidden") {
        comeBack()
        this._hear(true)
        this._tell()
      }
    } else if (
      [this._area, this._storage].includes((event as StorageEvent).storageArea as Storage)
    ) {
      noteStorageEvent(event as StorageEvent)
      noteWrite(event as StorageEvent)
      this._tell((event as StorageEvent).key ?? undefined)
    }
  }

  _listen(method: "addEventListener" | "removeEventListener"): void {
    if (!isBrowser()) return
    for (const type of ["storage", "pageshow", "pagehide"]) window[method](type, this)
    for (const type of ["visibilitychange", "freeze", "resume"]) document[method](type, this)
    this._hear(method === "addEventListener")
  }

  _hear(isHearing: boolean): void {
    if (isLocalStorage(this._storage)) hearClaims(isHearing)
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
  _announce(key: string): void
  _leave(): void
}

export function follow(storage: StorageLike, follower: Follower): Membership {
  const group = groups.get(storage) ?? new Group(storage)
  const reference = new WeakRef(follower)
  groups.set(storage, group)
  if (!group._members.size) group._listen("addEventListener")
  group._members.set(reference, follower._anchor)
  endAfter(follower, group)
  return { _announce: key => group._tell(key, follower), _leave: () => group._leave(reference) }
}
