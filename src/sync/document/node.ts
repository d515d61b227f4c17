import { encode } from "../../format/tags.js"
import { isObject } from "../../observable/checks.js"
import { ABSENT, type Kind } from "../../observable/deep/tracker.js"
import { compareOrders, type Order } from "./order.js"

/** The data of a string whose characters are in a `Y.Text`. Like `HOLE`, it is not JSON. */
export const TEXT = "text"
export const HOLE = "hole"

/** Stands between a container's id and a field's name. JSON never holds it unescaped. */
export const SEPARATOR = "\n"

/**
 * Two devices may both add `days.mon`. Under one key Yjs would keep one entry, and if that one's
 * device then deleted it, the other's would be gone too. So each device writes a new field under
 * its id, this mark and the device's own id.
 */
export const CLAIM = "\t"

/** The `_value` of a node that has not been shown yet, or has to be shown anew. */
export const UNBUILT = Symbol()

/** What a node holds, and where it was when that was written. Only an item names its list. */
export type Entry = [data: string, order: Order, list?: string]

/** Where a node was moved to. `former` are the lists that were around it, from the inside out. */
export type Move = [order: Order, list: string, clock: number, ...former: string[]]

const NO_ORDER: Order = []

/** One value of the state: a field of an object or a Map, or an item of an array or a Set. */
export class Node {
  /** Undefined while the node does not exist. A container's data is that of an empty one. */
  _data: string | undefined
  _kind: Kind | undefined
  _order = NO_ORDER
  _default: Entry | undefined
  /** The keys with a `CLAIM` under which it has had an entry. */
  _claims: string[] | undefined
  _move: Move | undefined
  /** The container that the document names. */
  _container: Node | undefined
  /** The container that shows it. None for a removed item, and a former list where a cycle was broken. */
  _parent: Node | undefined
  _items: Node[] | undefined
  _fields: Node[] | undefined
  /** The raw value that stands for it in the state. */
  _value: unknown = UNBUILT
  /** Its key in the raw container. For a member of a Set, that is its value. */
  _name: unknown = ABSENT

  constructor(readonly _id: string) {}
}

export const isItem = (node: Node): boolean => !node._id.includes(SEPARATOR)

export const isList = ({ _kind }: Node): boolean => _kind === "array" || _kind === "set"

export const byId = (left: Node, right: Node): number => (left._id < right._id ? -1 : 1)

export const byOrder = (left: Node, right: Node): number =>
  compareOrders(left._order, right._order) || byId(left, right)

/** A node and those above it. The last is the root, unless the node is in something removed. */
export function lineOf(node: Node | undefined): Node[] {
  const line: Node[] = []
  for (let above = node; above; above = above._parent) line.push(above)
  return line
}

export const topOf = (node: Node): Node => lineOf(node).pop() as Node

/** Names a node as the user would, such as `columns[0].title`. */
export const pathOf = (node: Node): string =>
  lineOf(node)
    .map(step => {
      const { _parent: parent, _name: name } = step
      if (parent && isList(parent)) return `[${parent._items?.indexOf(step)}]`
      return parent ? `.${isObject(name) ? toJSON(name) : String(name)}` : ""
    })
    .reverse()
    .join("")
    .slice(1)

export const toJSON = (value: unknown): string => encode(value, "A key", true)._json
