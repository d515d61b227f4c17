/**
 * An object that the user has assigned may be a constant, which another tab's edit must not change.
 * So before the first such edit, its proxy moves on to a copy.
 */

import { setOwn } from "../../observable/checks.js"
import { createEmpty } from "../../observable/deep/snapshot.js"
import { type Tracker, trackers } from "../../observable/deep/tracker.js"

/** The objects that the user has assigned. */
export const borrowed = /* @__PURE__ */ new WeakSet<object>()

/** For each object that was copied, the tracker that it had. */
const formerTrackers = /* @__PURE__ */ new WeakMap<object, Tracker>()

/** To readers it is the same proxy, so this is no edit. */
function pointAt(child: Tracker, parent: Tracker, key: unknown): void {
  if (parent._raw instanceof Map) parent._raw.set(parent._storedKey(key), child._raw)
  else setOwn(parent._raw, key as string, child._raw)
}

/** Moves a proxy onto a copy of its object, which `parent` holds under `key`. */
export function takeCopy(tracker: Tracker, parent: Tracker, key: unknown): void {
  const original = tracker._raw
  const isCollection = original instanceof Map || original instanceof Set
  tracker._eachChild(child => borrowed.add(child._raw))
  tracker._raw = isCollection
    ? new (original.constructor as MapConstructor)(original as Map<unknown, unknown>)
    : Object.defineProperties(
        createEmpty(original, tracker._kind),
        Object.getOwnPropertyDescriptors(original),
      )
  trackers.delete(original)
  trackers.set(tracker._raw, tracker)
  formerTrackers.set(original, tracker)
  pointAt(tracker, parent, key)
}

/** For a container that was out of the state, and so may still hold objects whose proxies have moved on. */
export function catchUpWithCopies(parent: Tracker): void {
  for (const [key, value] of parent._kind === "set" ? [] : parent._entries()) {
    // An object that has a tracker again has been assigned anew, and stands for itself.
    const child = !trackers.has(value as object) && formerTrackers.get(value as object)
    if (child) pointAt(child, parent, key)
  }
}
