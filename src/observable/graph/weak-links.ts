/**
 * Long-lived sources lead to the nodes that read them, so a node must hold its owner weakly. A
 * `WeakRef` is slow to make and to follow, and keeps its target until the microtasks end anyway. So
 * a node holds its owner itself while it is in use, and lets go in the microtask.
 */

import { afterFlushQueue, enqueue, type Job } from "./scheduler.js"

interface Endable {
  _end(): void
}

/** A `WeakRef`, or the part of a roster that nodes may hold. */
export interface WeakLink<Owner> {
  deref(position: number): Owner | undefined
  _vacate?(position: number): void
}

interface Pinned {
  _loosen(): void
}

const pinned: Pinned[] = []

const loosenAll: Job = {
  _queued: false,
  _run() {
    for (const node of pinned) node._loosen()
    pinned.length = 0
  },
}

/** Has `_loosen` called in the microtask. */
export function pin(node: Pinned): void {
  pinned.push(node)
  enqueue(afterFlushQueue, loosenAll)
}

let registry: FinalizationRegistry<WeakRef<Endable>> | undefined

/** Ends `rest` after `owner` was collected. It is not held, since it may lead back to `owner`. */
export function endAfter(owner: object, rest: Endable): void {
  registry ??= new FinalizationRegistry(reference => reference.deref()?._end())
  registry.register(owner, new WeakRef(rest))
}

class RosterLink<Owner> implements WeakLink<Owner> {
  _nodes: (Endable | undefined)[] = []

  constructor(readonly _roster: WeakRef<Roster<Owner>>) {}

  deref(position: number): Owner | undefined {
    return this._roster.deref()?._owners[position]
  }

  _vacate(position: number): void {
    this._nodes[position] = undefined
    this._roster.deref()?._vacate(position)
  }

  _end(): void {
    for (const node of this._nodes) node?._end()
  }
}

/** One weak link for many owners, each of which then lives as long as the roster or until it ends. */
export class Roster<Owner = unknown> {
  _owners: (Owner | undefined)[] = []
  _vacant: number[] = []
  _link: RosterLink<Owner> = new RosterLink(new WeakRef(this))

  constructor() {
    endAfter(this, this._link)
  }

  /** Returns the position under which `_link` finds the owner. */
  _add(owner: Owner, node: Endable): number {
    const position = this._vacant.pop() ?? this._owners.length
    this._owners[position] = owner
    this._link._nodes[position] = node
    return position
  }

  _vacate(position: number): void {
    this._owners[position] = undefined
    if (this._vacant.push(position) < this._owners.length) return
    this._owners.length = this._link._nodes.length = this._vacant.length = 0
  }
}
