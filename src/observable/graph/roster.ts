/** Lets the watchers in a list's rows share one weak link. `weak-links.ts` says why they need one. */

import type { Reference } from "../scope/context.js"
import { type Endable, type Holder, pin, regain } from "./weak-links.js"

/** The part of a roster that nodes hold. It ends them all when the roster is collected. */
export class RosterLink<Owner> implements Holder<(Owner | undefined)[]> {
  _link: Reference<(Owner | undefined)[]> | undefined = undefined
  _nodes: (Endable | undefined)[] = []
  _vacant: number[] = []

  /** `_owner` is the roster's array, in which each node's owner has the node's position. */
  constructor(public _owner: (Owner | undefined)[] | undefined) {
    pin(this)
  }

  /** Returns the position under which `_find` gives the owner. */
  _add(owner: Owner, node: Endable): number {
    const position = this._vacant.pop() ?? this._nodes.length
    ;((this._owner ?? regain(this)) as Owner[])[position] = owner
    this._nodes[position] = node
    return position
  }

  _find(position: number): Owner | undefined {
    return (this._owner ?? regain(this))?.[position]
  }

  _remove(position: number): void {
    const owners = this._owner ?? regain(this)
    if (!owners) return
    owners[position] = this._nodes[position] = undefined
    if (this._vacant.push(position) < this._nodes.length) return
    owners.length = this._nodes.length = this._vacant.length = 0
  }

  _end(): void {
    for (const node of this._nodes) node?._end?.()
  }
}

/** Holds many watchers, each until it stops. Whatever holds the roster so keeps them alive. */
export class Roster<Owner = unknown> {
  _owners: (Owner | undefined)[] = []
  _link: RosterLink<Owner> = new RosterLink(this._owners)
}
