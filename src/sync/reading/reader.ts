/**
 * Shows changes to the document in the existing objects, at a cost that follows what has changed.
 *
 * The tree is brought up to date as a whole before any raw container is touched. So an item that has
 * moved is never seen as removed, and takes its object along.
 */

import { isObject } from "../../observable/checks.js"
import { type Tracker, trackerOf } from "../../observable/deep/tracker.js"
import { byOrder, isItem, isList, type Node, topOf, UNBUILT } from "../document/node.js"
import { compareOrders } from "../document/order.js"
import type { Tree } from "../document/tree.js"
import { findLosers, formerListOf } from "./cycles.js"
import { load } from "./entries.js"
import { rearrange, restore, showChild } from "./values.js"

/** `nodes` are those that the document may now describe differently. */
export function read(tree: Tree, nodes: Node[]): void {
  /** For each container, the children that have left it, entered it or moved in it. */
  const moves = new Map<Node, Set<Node>>()
  /** Nodes that have another value. */
  const rewritten = new Set<Node>()

  function noteMove(node: Node): void {
    const parent = node._parent
    if (parent) moves.get(parent)?.add(node) ?? moves.set(parent, new Set<Node>().add(node))
  }

  function noteValue(node: Node): void {
    // A member of a Set is its own key, so it has to leave and come back.
    if (node._parent?._kind === "set") noteMove(node)
    else if (node._parent) rewritten.add(node)
  }

  function attach(node: Node, parent: Node | undefined): void {
    const shownIn = tree._removals.has(node._id) && isItem(node) ? undefined : parent
    if (shownIn === node._parent) return
    noteMove(node)
    node._parent = shownIn
    noteMove(node)
    if (tree._bin.delete(node) && !node._kind) tree._returned.add(node)
  }

  /** An object that is frozen, or stands in a second place, cannot follow. A new one replaces it. */
  function unshare(container: Node | undefined): void {
    for (let node = container; node && isObject(node._value); node = node._parent) {
      if (tree._nodesOf(node._value).length < 2 && Object.isExtensible(node._value)) return
      tree._bind(node, UNBUILT)
      noteValue(node)
    }
  }

  const all = nodes.concat([...tree._detoured])
  const hidden = all.filter(node => isObject(node._value) && topOf(node) !== tree._root)
  for (const node of all) {
    const { _order: order, _value: value, _kind: kind } = node
    load(tree, node)
    // While it was of another kind, its old children were outside the state too.
    if (node._kind && node._kind !== kind && (node._fields || node._items)) hidden.push(node)
    if (compareOrders(order, node._order)) noteMove(node)
    if (node._value === UNBUILT || !Object.is(value, node._value)) noteValue(node)
    attach(node, node._container)
  }

  // Every new cycle has a changed item in it.
  const losers = findLosers(all.filter(node => node._items || node._fields || moves.has(node)))
  tree._detoured.clear()
  for (const loser of losers) attach(loser, undefined)
  for (const loser of losers) {
    attach(loser, formerListOf(tree, loser))
    tree._detoured.add(loser)
  }

  for (const node of tree._bin.size || tree._unseen.size ? [...all, ...tree._unseen] : []) {
    if (node._parent && isItem(node) && tree._bin.has(topOf(node))) tree._unseen.add(node)
    else tree._unseen.delete(node)
  }

  for (const container of moves.keys()) unshare(container)
  for (const node of rewritten) unshare(node._parent)

  // Containers that have no raw value yet get a current one when they are first shown.
  const patches: (() => void)[] = []
  const trackerFor = (node: Node | undefined): Tracker | undefined => trackerOf(node?._value)
  for (const [container, moved] of moves) {
    const tracker = trackerFor(container)
    const touched = [...moved]
    for (const isItems of [true, false]) {
      const children = touched.filter(child => isItem(child) === isItems)
      if (!children.length) continue
      const olds = (isItems ? container._items : container._fields) ?? []
      const news = olds
        .filter(child => !moved.has(child))
        .concat(children.filter(child => child._parent === container))
        .sort(byOrder)
      if (isItems) container._items = news
      else container._fields = news
      if (tracker && isItems === isList(container))
        patches.push(() => rearrange(tree, tracker, olds, news, moved))
    }
  }
  for (const node of rewritten) {
    const parent = node._parent as Node
    const tracker = trackerFor(parent)
    if (tracker && isItem(node) === isList(parent) && !moves.get(parent)?.has(node))
      patches.push(() => showChild(tree, tracker, node))
  }
  for (const patch of patches) patch()
  for (const node of hidden) if (topOf(node) === tree._root) restore(tree, node)
}
