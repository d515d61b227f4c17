import type { Reference } from "./context.js"

class Entry<T> implements Reference<T> {
  declare _members: WeakRef<Map<number, T>>
  declare _number: number

  constructor(members: WeakRef<Map<number, T>>, number: number) {
    this._members = members
    this._number = number
  }

  deref(): T | undefined {
    return this._members.deref()?.get(this._number)
  }
}

/**
 * Weak references to many objects for the price of one `WeakRef`, which is a tenth of the cost of a
 * row. In return, each object lives until it is removed or the roster is collected.
 */
export class Roster<T> {
  _members = new Map<number, T>()
  _reference = new WeakRef(this._members)
  _count = 0

  _add(member: T): Reference<T> {
    this._members.set(++this._count, member)
    return new Entry(this._reference, this._count)
  }

  _remove(reference: Reference<T>): void {
    this._members.delete((reference as Entry<T>)._number)
  }
}
