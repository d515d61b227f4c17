/**
 * Problem: a value that goes from A to B and back to A before the flush should run nothing, but readers
 * compare versions and not values.
 *
 * Idea: at its first change since the last flush, a node notes the value and the version that it had.
 * A later change back to that value gets that version back.
 *
 * Invariant: one version of a node always stands for one value, since `freshVersion` never repeats.
 */

import { schedule, stamped, unpublished } from "./scheduler.js"
import { freshVersion, SourceNode } from "./signals.js"

export type Equality<T> = (previous: T, next: T) => boolean

/** What a node was before its first change since the last flush, which forgets this. */
export interface Origin {
  _value: unknown
  _version: number
}

/** Gives a node a new version, or its earlier one if the value is back to what it was. */
export function stamp<T>(
  node: { _version: number; _origin: Origin | undefined },
  previous: T,
  next: T,
  equals: Equality<T>,
): void {
  const origin = node._origin
  if (!origin) {
    node._origin = { _value: previous, _version: node._version }
    stamped.push(node)
    schedule()
  }
  node._version = origin && equals(origin._value as T, next) ? origin._version : freshVersion()
}

/** Stands in the graph for one thing that can change. It keeps no user data past the next flush. */
export class Trigger extends SourceNode {
  _origin: Origin | undefined = undefined
  /** Hears of a write of the value that is there already. A field with unparsable text sets it. */
  declare _onRepeat?: () => void

  /**
   * Records a change, of which readers hear at the `publish` that has to follow. With the two values
   * and `equals`, a later change can undo it.
   */
  _change<T>(previous?: T, next?: T, equals?: Equality<T>): void {
    if (equals) stamp(this, previous as T, next as T, equals)
    else this._version = freshVersion()
    unpublished.push(this)
  }
}

/** Only tracking a trigger shows whether a reader is running, so one is kept ready to try with. */
let spare: Trigger | undefined

/** A new trigger that the running reader depends on. With no reader there is none, and no cost. */
export function trackNewTrigger(): Trigger | undefined {
  const trigger = spare ?? new Trigger()
  const isTracked = trigger._track()
  spare = isTracked ? undefined : trigger
  return isTracked ? trigger : undefined
}
