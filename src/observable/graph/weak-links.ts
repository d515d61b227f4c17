/**
 * Problem: a source has to reach its readers, but a long-lived source must not keep a dropped widget
 * alive. To hold any of the widget's closures is to hold all of it.
 *
 * Idea: a watcher or a computed is two objects. The owner has the user's closures and values. Its node
 * in the graph has none, and leads to the owner through a `WeakRef`. Those are slow to make and to
 * follow, so there are two savings:
 * - A node that is in use is pinned: it holds its owner itself until a microtask. A `WeakRef` would
 *   keep its target for that long anyway.
 * - The watchers in a list's rows share one `WeakRef`, to a roster that the list holds (`roster.ts`).
 *
 * Invariant: between tasks, no source leads to an owner, except to a watcher that is rooted. That is an
 * effect or a listener which no DOM node and no scope holds, so that its sources have to.
 */

import type { Reference } from "../scope/context.js"

/** What the graph holds in place of an owner. */
export interface Holder<Owner> {
  /** Present while it is pinned. */
  _owner: Owner | undefined
  _link: Reference<Owner> | undefined
  /** Whether it may go on holding its owner, since no source leads to it. */
  _isUnwatched?(): boolean
  /** Called once its owner is collected. */
  _end?(): void
}

export type Endable = Pick<Holder<object>, "_end">

let pinned: Holder<object>[] = []

/** Lets it hold its owner until a microtask, which leaves only the weak link. */
export function pin(holder: Holder<object>): void {
  if (pinned.push(holder) === 1) Promise.resolve().then(unpinAll)
}

function unpinAll(): void {
  for (const holder of pinned) {
    const owner = holder._owner
    if (!owner || holder._isUnwatched?.()) continue
    holder._owner = undefined
    if (!holder._link && holder._end) endAfter(owner, holder)
    holder._link ??= new WeakRef(owner)
  }
  pinned = []
}

/** Follows the weak link, and pins the owner if it is still there. */
export function regain<Owner extends object>(holder: Holder<Owner>): Owner | undefined {
  holder._owner = holder._link?.deref()
  if (holder._owner) pin(holder)
  return holder._owner
}

let registry: FinalizationRegistry<WeakRef<Endable>> | undefined

/** Ends `rest` after `owner` was collected. It is not held, since it may lead back to `owner`. */
export function endAfter(owner: object, rest: Endable): void {
  registry ??= new FinalizationRegistry(reference => reference.deref()?._end?.())
  registry.register(owner, new WeakRef(rest))
}
