/** Makes raw values from nodes, and changes those that exist through the record of edits. */

import { DEPTH_LIMIT } from "../../format/tags.js"
import { setOwn } from "../../observable/checks.js"
import { drop, put, splice } from "../../observable/deep/edit.js"
import { ABSENT, type Tracker, trackerOf } from "../../observable/deep/tracker.js"
import { isList, type Node, TEXT, UNBUILT } from "../document/node.js"
import type { Tree } from "../document/tree.js"
import { textOf } from "../text/characters.js"

/** Each splice shifts the whole array, so beyond this many one splice replaces it all. */
const MOST_SPLICES = 32

/** Two devices may have made different kinds of container at one place, and one kind has won. */
export const childrenOf = (node: Node): Node[] =>
  isList(node) ? (node._items ?? []) : (node._fields ?? []).filter(field => fitsIn(node, field))

const fitsIn = (container: Node, child: Node): boolean =>
  container._kind !== "object" || typeof child._name === "string"

function arrayOf(tree: Tree, items: Node[], depth?: number): unknown[] {
  const array = new Array(items.length)
  for (let index = 0; index < items.length; index++) {
    const value = rawOf(tree, items[index] as Node, depth)
    if (value !== ABSENT) array[index] = value
  }
  return array
}

function build(tree: Tree, node: Node, depth: number): unknown {
  if (node._data === TEXT) return textOf(tree, node).toString()
  const kind = node._kind
  let children = childrenOf(node)
  if (depth > DEPTH_LIMIT) {
    tree._report("unreadable", `It is nested deeper than ${DEPTH_LIMIT} levels.`, node)
    children = []
  }
  if (kind === "array") return arrayOf(tree, children, depth)
  const raw = kind === "set" ? new Set() : kind === "map" ? new Map() : {}
  for (const child of children) {
    const value = rawOf(tree, child, depth)
    if (value === ABSENT) continue
    if (kind === "set") child._name = value
    if (raw instanceof Set) raw.add(value)
    else if (raw instanceof Map) raw.set(child._name, value)
    else setOwn(raw, child._name as string, value)
  }
  return raw
}

export function rawOf(tree: Tree, node: Node, depth = 0): unknown {
  if (node._value === UNBUILT) tree._bind(node, build(tree, node, depth + 1))
  return node._value
}

/** Gives a child its value. A new key is added at the end. */
export function showChild(tree: Tree, tracker: Tracker, child: Node): void {
  const value = rawOf(tree, child)
  if (tracker._kind === "set") child._name = value
  const parent = child._parent as Node
  if (tracker._kind === "array")
    splice(tracker, childrenOf(parent).indexOf(child), 1, arrayOf(tree, [child]))
  else if (value !== ABSENT && fitsIn(parent, child)) put(tracker, child._name, value)
}

/** Follows a container whose children were `olds`. The `moved` ones have left, come or both. */
export function rearrange(
  tree: Tree,
  tracker: Tracker,
  olds: Node[],
  news: Node[],
  moved: Set<Node>,
): void {
  if (tracker._kind !== "array") {
    // A key can only be added at the end, so all behind the first newcomer are added again.
    const first = news.findIndex(child => moved.has(child))
    const tail = first < 0 ? [] : news.slice(first)
    for (const child of [...olds.filter(old => moved.has(old)), ...tail]) {
      if (tracker._kind === "map" || tracker._kind === "set" || typeof child._name === "string")
        drop(tracker, child._name)
    }
    for (const child of tail) showChild(tree, tracker, child)
  } else if (moved.size > MOST_SPLICES) {
    splice(tracker, 0, olds.length, arrayOf(tree, news))
  } else {
    const indicesIn = (items: Node[]): number[] =>
      Array.from(moved, item => items.indexOf(item))
        .filter(index => index >= 0)
        .sort((left, right) => left - right)
    for (const index of indicesIn(olds).reverse()) splice(tracker, index, 1, [])
    for (const index of indicesIn(news))
      splice(tracker, index, 0, arrayOf(tree, [news[index] as Node]))
  }
}

/** Nobody hears of edits to a removed object. So one that comes back is first set to what its nodes say. */
export function restore(tree: Tree, top: Node): void {
  const nodes = [top]
  for (const node of nodes) {
    const tracker = trackerOf(node._value)
    if (!tracker || !Object.isExtensible(node._value) || tree._nodesOf(node._value).length > 1)
      continue
    const children = childrenOf(node)
    if (Array.isArray(tracker._raw)) {
      splice(tracker, 0, tracker._raw.length, arrayOf(tree, children))
    } else {
      const names = new Set(children.map(child => child._name))
      for (const key of tracker._keys()) if (!names.has(key)) drop(tracker, key)
      for (const child of children) showChild(tree, tracker, child)
    }
    for (const child of children) nodes.push(child)
  }
}
