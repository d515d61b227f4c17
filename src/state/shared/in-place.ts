/**
 * Shows a new value in the existing objects, so that only the readers of what differs wake, and an
 * item that has moved takes its proxy and its bindings along.
 *
 * All is planned before anything is changed, because an item that is halfway through a move would
 * look as if it stood in two places. Containers are then filled from the inside out.
 */

import type { Dictionary } from "../../observable/checks.js"
import { drop, put, refill, splice } from "../../observable/deep/edit.js"
import { ancestry, placesIn } from "../../observable/deep/links.js"
import { ABSENT, type Entry, existingTracker, type Tracker } from "../../observable/deep/tracker.js"
import { borrowed, takeCopy } from "./borrowed.js"
import type { KeyOf } from "./keys.js"
import { Match } from "./match.js"
import { assemble, childrenOf, Part } from "./parts.js"

/** Changing an object that is another state's, or that stands in two places, would change both. */
function isShared(tracker: Tracker, root: Tracker): boolean {
  if (tracker._places < 2 && !tracker._otherParents) return false
  const above = ancestry([tracker])
  if (tracker._home !== root && above.has(tracker._home as Tracker)) return true
  const ours = [...above].filter(
    parent => placesIn(tracker, parent) && ancestry([parent]).has(root),
  )
  return ours.reduce((places, parent) => places + placesIn(tracker, parent), 0) > 1
}

export class Patch {
  /** For each old part that was looked at: its tracker, if it may be changed. */
  readonly _claims = new Map<Part, Tracker | undefined>()
  /** Each container to change, with its new entries. */
  readonly _steps: [old: Part, entries: Entry[]][] = []

  constructor(
    readonly _root: Tracker,
    readonly _keyOf: KeyOf,
  ) {}

  /** Gives some properties of the root these values. `ABSENT` deletes one. */
  _show(values: Dictionary): void {
    const entries = Object.keys(values).map((name): Entry => [name, this._root._peek(name)])
    const [old, part] = [new Part(assemble("object", entries)), new Part(values)]
    new Match(old, part, this._keyOf)
    this._claims.set(old, this._root)
    this._plan(part)
    for (const step of this._steps) this._fill(...step)
  }

  /** Returns the raw value that will stand for a new part. */
  _plan(part: Part): unknown {
    const old = part._origin as Part
    if (part._isSame) return old._value
    const isInPlace = old && !part._isReplaced && this._claim(old)
    if (!isInPlace && !part._holdsMove) return part._value
    const entries = childrenOf(part).map((child): Entry => [this._keyFor(child), this._plan(child)])
    if (!isInPlace) return assemble(part._kind, entries)
    this._steps.push([old, entries])
    return old._value
  }

  /** A Map keeps the objects that it has as keys. */
  _keyFor(child: Part): unknown {
    return (child._origin ?? child)._name
  }

  /** A container may be changed if it is this state's alone, as all around it must be too. */
  _claim(old: Part): Tracker | undefined {
    if (this._claims.has(old)) return this._claims.get(old)
    const parent = this._claim(old._parent as Part)
    let tracker =
      parent && Object.isExtensible(old._value) ? existingTracker(old._value) : undefined
    if (tracker && isShared(tracker, this._root)) tracker = undefined
    if (parent && tracker && borrowed.has(tracker._raw)) {
      if (parent._kind === "set" || tracker._otherParents) {
        tracker = undefined
      } else {
        takeCopy(tracker, parent, old._name)
        old._value = tracker._raw
      }
    }
    this._claims.set(old, tracker)
    return tracker
  }

  _fill(old: Part, entries: Entry[]): void {
    const tracker = this._claims.get(old) as Tracker
    if (!old._parent) {
      for (const [name, value] of entries) {
        if (value === ABSENT) drop(tracker, name)
        else put(tracker, name, value)
      }
    } else if (Array.isArray(tracker._raw)) {
      splice(tracker, 0, tracker._raw.length, assemble("array", entries) as unknown[])
    } else {
      refill(tracker, old._kind === "set" ? entries.map(([, item]) => [item, item]) : entries)
    }
  }
}
