/**
 * Writes the items of arrays and Sets.
 *
 * An item that leaves one list may enter another later in the same write, and must then keep its
 * node. So every edited list is first compared with its old items. Only after that do newcomers
 * look for a node among those that have left, and what none of them takes is removed.
 *
 * | An item is in    | From                                       | Until                          |
 * | ---------------- | ------------------------------------------ | ------------------------------ |
 * | `_departed`      | leaving its list                           | the end of that write          |
 * | `Tree._bin`      | the end of a write in which nobody took it | undo takes it, or `_purge`     |
 * | `Tree._unseen`   | a peer moving it into an item in the bin   | undo has shown it              |
 * | `Tree._detoured` | giving way in a cycle                      | its place is written as a move |
 */

import { isObject } from "../../observable/checks.js"
import { itemAt } from "../../observable/deep/items.js"
import { kindOf, toRaw } from "../../observable/deep/tracker.js"
import { identityOf } from "../../state/shared/keys.js"
import {
  isItem,
  isList,
  lineOf,
  type Node,
  SEPARATOR,
  toJSON,
  topOf,
  UNBUILT,
} from "../document/node.js"
import { between, compareOrders } from "../document/order.js"
import { rawOf } from "../reading/values.js"
import type { Changes } from "./changes.js"
import { addTo, longestRun, pair, untouchedEnds } from "./pairing.js"
import type { Writer } from "./writer.js"

/** Shared by all states, since one document may have several in its life. */
let count = 0

const hasFieldsOf = (one: object, other: object): boolean =>
  Object.keys(one).every(name => name in other)

/**
 * Whether a value with the key of `old` is a copy of it. `users` and `posts` may both have an id 1,
 * so one of the two has to have all the fields of the other.
 */
const looksLike = (old: unknown, value: unknown): boolean =>
  !isObject(old) || hasFieldsOf(old, value as object) || hasFieldsOf(value as object, old)

export class Lists {
  /** For each list that was compared: what places its items. */
  readonly _plans = new Map<Node, () => void>()
  /** Items that have left their lists in this write, each with the lists that were around it. */
  readonly _departed = new Map<Node, Node[]>()
  /** Departed items and the keyed items inside them, by key or content, for a copy to find its node. */
  readonly _copyable = new Map<unknown, Node[]>()
  /** Lists inside departed items, from which an item was taken. */
  readonly _robbed = new Set<Node>()

  /** Primitives that undo has put back although a peer's undo had done so. `Link` takes them out. */
  readonly _surplus: Node[] = []

  constructor(readonly _writer: Writer) {}

  _compare(list: Node, isThorough: boolean, changes?: Changes): void {
    const { _tree: tree, _keyOf: keyOf } = this._writer
    const isSet = list._kind === "set"
    const raw = (isSet ? [...(list._value as Set<unknown>)] : list._value) as unknown[]
    const isPartial = changes && !this._plans.has(list)
    const all = isPartial ? (list._items ?? []) : this._itemsOf(list)
    const [head, mostTail] = !isPartial
      ? [0, 0]
      : isSet
        ? untouchedEnds(all, raw)
        : [changes._head, changes._tail]
    const tail = Math.min(mostTail, all.length - head, raw.length - head)
    // Only a key such as `list.label` was set, which JSON leaves out too.
    if (head === Infinity) return
    const olds = all.slice(head, all.length - tail)
    const values = Array.from({ length: raw.length - tail - head }, (_, index) =>
      itemAt(raw, head + index),
    )
    for (const old of olds) rawOf(tree, old)
    const keepsPlaces = !isSet && !changes?._wasResized && olds.length === values.length
    const paired = pair(olds, values, keyOf, keepsPlaces)
    const kept = new Set(paired)
    for (const old of olds) if (!kept.has(old)) this._depart(old)
    // `_finish` may be going through the plans, and comes to a key again only if it is set anew.
    this._plans.delete(list)
    this._plans.set(list, () => {
      const arrivals = new Set<Node>()
      const items = paired.map((node, index) => {
        if (node?._parent === list) return node
        const arrival = this._take(list, values[index], index)
        arrivals.add(arrival)
        return arrival
      })
      const staying = longestRun(
        items.filter(
          (item, index) =>
            item._data &&
            item._container === list &&
            !(isPartial && arrivals.has(item)) &&
            !(item._kind && changes?._inserted.has(values[index])),
        ),
      )
      list._items = all.slice(0, head).concat(items, all.slice(all.length - tail))
      this._robbed.delete(list)
      this._place(list, head, items, staying)
      items.forEach((item, index) => {
        this._departed.delete(item)
        tree._unseen.delete(item)
        item._name = isSet ? values[index] : undefined
        this._writer._write(item, values[index], isThorough || arrivals.has(item))
      })
    })
    // What a kept item holds may have left it too, and newcomers have to know that.
    paired.forEach((node, index) => {
      if (node?._kind && node._value !== values[index])
        this._writer._write(node, values[index], isThorough)
    })
  }

  _itemsOf(list: Node): Node[] {
    return (list._items ?? []).filter(item => item._parent === list)
  }

  /** Gives each of `items` that is not `staying` an order between those of its neighbours. */
  _place(list: Node, head: number, items: Node[], staying: Set<Node>): void {
    const writer = this._writer
    const all = list._items as Node[]
    let next = 0
    items.forEach((item, index) => {
      if (staying.has(item)) return
      while (next < items.length && (next <= index || !staying.has(items[next] as Node))) next++
      const [low, high] = [all[head + index - 1]?._order ?? [], all[head + next]?._order]
      const device = writer._tree._doc.clientID
      // An item that has moved towards the start goes just before the one that it has passed, and any
      // other just behind its left neighbour. So two devices' moves into one gap keep their sense.
      const share =
        item._container === list && high && compareOrders(item._order, high) > 0 ? 0.75 : 0.25
      writer._move(
        item,
        list,
        writer._transaction ? between(low, high, device, ++count, share) : [index],
      )
    })
  }

  _formerListsOf(node: Node): string[] {
    return (this._departed.get(node) ?? lineOf(node._parent)).filter(isList).map(list => list._id)
  }

  _depart(item: Node): void {
    const { _keyOf: keyOf } = this._writer
    const { _value: value, _parent: list } = item
    this._departed.set(item, lineOf(list))
    item._parent = undefined
    // Without a key, only containers and strings that leave an array are matched by content. An equal
    // number or member of a Set in another list is no sign of a move.
    if (!keyOf(value) && list?._kind === "array" && (item._kind || typeof value === "string"))
      addTo(this._copyable, identityOf(value, keyOf), item)
    const inside = [item]
    for (const node of inside) {
      const key = isItem(node) && keyOf(node._value)
      if (key) addTo(this._copyable, key, node)
      for (const child of (isList(node) ? node._items : node._fields) ?? [])
        if (child._kind && child._parent === node) inside.push(child)
    }
  }

  _empty(list: Node): void {
    for (const item of this._itemsOf(list)) this._depart(item)
    list._items = undefined
    this._plans.delete(list)
  }

  /** The node for a value that is new to a list. */
  _take(list: Node, value: unknown, index: number): Node {
    const { _tree: tree, _keyOf: keyOf, _transaction: transaction } = this._writer
    const isFree = (node: Node): boolean => {
      const top = topOf(node)
      const hasLeft = this._departed.has(top) || tree._bin.has(top)
      return hasLeft && isItem(node) && !lineOf(list).includes(node)
    }
    let node: Node | undefined
    if (!transaction || (list._kind === "set" && !isObject(value))) {
      node = this._derive(list, value, index)
    } else {
      node = tree._nodesOf(value).find(isFree)
      // Only undo brings a primitive back. An equal one that the user adds is a new item, which has
      // to outlive another device's removal of the old one.
      const findIn = (items: Set<Node>): Node | undefined =>
        this._writer._isUndo && !kindOf(value)
          ? [...items]
              .reverse()
              .find(item => item._container === list && Object.is(item._value, value))
          : undefined
      node ??= findIn(tree._bin)
      const twin = !node && findIn(tree._returned)
      const copies = !node && this._copyable.size && this._copyable.get(identityOf(value, keyOf))
      while (!node && copies && copies.length) {
        const old = copies.pop() as Node
        if (isFree(old) && looksLike(old._value, value)) node = old
      }
      node ??= tree._node(`${tree._doc.clientID.toString(36)}.${(++count).toString(36)}`)
      if (twin && tree._returned.delete(twin) && twin._parent) this._surplus.push(node)
    }
    if (node._parent) this._robbed.add(node._parent)
    this._departed.set(node, this._departed.get(node) ?? lineOf(node._parent ?? node._container))
    node._parent = list
    tree._bin.delete(node)
    if (transaction) tree._removals.delete(node._id)
    return node
  }

  /** A default item, or a primitive in a Set, has the same id on every device. */
  _derive(list: Node, value: unknown, index: number): Node {
    const { _tree: tree, _keyOf: keyOf } = this._writer
    // An object without a key goes by its index, since a later release may give it more fields.
    const isNameless = isObject(value) || typeof value === "symbol" || typeof value === "function"
    const name = isNameless ? `#${toJSON(keyOf(toRaw(value)) ?? index)}` : `=${toJSON(value)}`
    const id = list._id.replaceAll(SEPARATOR, "/") + name
    const first = tree._node(id)
    const node = first._parent ? tree._node(`${id}+${index}`) : first
    // A member that is added again gets a new entry, which outlives a peer's deletion of the old one.
    node._data = node._move = undefined
    return node
  }

  _finish(): void {
    const { _tree: tree } = this._writer
    for (const plan of this._plans.values()) plan()
    for (const list of this._robbed) {
      list._items = this._itemsOf(list)
      tree._bind(list, UNBUILT)
    }
    for (const item of this._departed.keys()) {
      // A peer has moved this item into one that was in the bin, and undo has brought back the old
      // object, which lacks it. The user has not removed it, so `Link._run` shows it again.
      if (tree._unseen.has(item)) continue
      tree._removals.set(item._id, true)
      tree._bin.add(item)
    }
    this._forget()
  }

  /** Deletes the content of all but the newest `kept` items in the bin. */
  _purge(kept: number): void {
    const bin = this._writer._tree._bin
    for (const item of bin) {
      if (bin.size <= kept) break
      bin.delete(item)
      this._departed.set(item, [])
    }
    // `_delete` adds the items inside an item to `_departed`, so this loop reaches them too.
    for (const item of this._departed.keys()) this._writer._delete(item)
    this._forget()
  }

  _forget(): void {
    for (const each of [this._plans, this._departed, this._copyable, this._robbed]) each.clear()
  }
}
