import type { Reference } from "../scope/context.js"

export class Entry<T> implements Reference<T> {
  declare _members: WeakRef<(T | undefined)[]>
  declare _position: number

  constructor(members: WeakRef<(T | undefined)[]>, position: number) {
    this._members = members
    this._position = position
  }

  deref(): T | undefined {
    return this._members.deref()?.[this._position]
  }
}

/**
 * Weak references to many objects for the price of one `WeakRef`, which is slow to make and to
 * collect. In return, each object lives until it is removed or the roster is collected.
 */
export class Roster<T> {
  _members: (T | undefined)[] = []
  _reference = new WeakRef(this._members)
  _vacant: number[] = []

  _add(member: T): Reference<T> {
    const position = this._vacant.pop() ?? this._members.length
    this._members[position] = member
    return new Entry(this._reference, position)
  }

  /** The reference must not be used again, since its position goes to another member. */
  _remove(reference: Reference<T>): void {
    if (!(reference instanceof Entry)) return
    this._members[reference._position] = undefined
    if (this._vacant.push(reference._position) < this._members.length) return
    this._members.length = 0
    this._vacant = []
  }
}
