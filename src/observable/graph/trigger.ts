import { origins, queueWoken, schedule } from "./scheduler.js"
import { freshVersion, SourceNode } from "./signals.js"

export type Equality<T> = (previous: T, next: T) => boolean

interface Stamped {
  _version: number
  /** Its position in `origins`, if it is there. */
  _origin: number
}

/** Gives a node a new version, or its earlier one if the value is back to what it was. */
export function stamp<T>(node: Stamped, previous: T, next: T, equals: Equality<T>): void {
  if (node._origin >= origins.length || origins[node._origin] !== node) {
    node._origin = origins.length
    origins.push(node, previous, node._version)
    schedule()
  } else if (equals(origins[node._origin + 1] as T, next)) {
    node._version = origins[node._origin + 2] as number
    return
  }
  node._version = freshVersion()
}

/** One thing that can change. It holds no user data, so any source may lead to it. */
export class Trigger extends SourceNode {
  _origin = 0

  /** Marks its readers. `publish` has to follow. Without `equals`, the change cannot be undone. */
  _change<T>(previous?: T, next?: T, equals?: Equality<T>): void {
    if (equals) stamp(this, previous as T, next as T, equals)
    else this._version = freshVersion()
    this._notifyReaders()
    queueWoken()
  }
}

let spare: Trigger | undefined

/** A new trigger that the running reader depends on. With no reader there is none, and no cost. */
export function trackNewTrigger(): Trigger | undefined {
  const trigger = spare ?? new Trigger()
  const isTracked = trigger._track()
  spare = isTracked ? undefined : trigger
  return isTracked ? trigger : undefined
}
