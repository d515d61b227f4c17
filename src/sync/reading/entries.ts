/** Reads one node from the document. Anyone may have written that, so nothing is taken on trust. */

import type * as Y from "yjs"
import { decode } from "../../format/tags.js"
import { isObject } from "../../observable/checks.js"
import { ABSENT, kindOf } from "../../observable/deep/tracker.js"
import {
  type Entry,
  HOLE,
  type Move,
  type Node,
  SEPARATOR,
  TEXT,
  toJSON,
  UNBUILT,
} from "../document/node.js"
import type { Tree } from "../document/tree.js"

const MOST_NAMES = 1000

const isNumber = (value: unknown): boolean => typeof value === "number" && Math.abs(value) < 1e15
const isString = (value: unknown): boolean => typeof value === "string"
const isOrder = (value: unknown): boolean => Array.isArray(value) && value.every(isNumber)

const parse = (json: string): unknown => (json === "{}" ? {} : decode(JSON.parse(json)))

function expectShape(isRight: unknown): void {
  if (!isRight) throw new SyntaxError("It has the wrong shape.")
}

function nameOf({ _names: names }: Tree, json: string): unknown {
  const known = names.get(json)
  if (known) return known
  const name = parse(json)
  if (typeof name === "string" && names.size < MOST_NAMES) names.set(json, name)
  // A second spelling of a name would be a field that this device could neither set nor delete.
  expectShape(isObject(name) || toJSON(name) === json)
  return name
}

function adopt(tree: Tree, node: Node, entry?: Entry | null, move?: Move): void {
  const cut = node._id.lastIndexOf(SEPARATOR)
  const data = entry?.[0]
  if (entry) {
    expectShape(isString(data) && isOrder(entry[1]) && (cut >= 0 || isString(entry[2])))
    expectShape(!move || (isOrder(move[0]) && isString(move[1]) && isNumber(move[2])))
    if (cut >= 0 && node._name === ABSENT) node._name = nameOf(tree, node._id.slice(cut + 1))
    node._order = move?.[0] ?? entry[1]
    if (move) tree._clock = Math.max(tree._clock, move[2])
  }
  if (data !== node._data) {
    const value = !data || data === TEXT ? UNBUILT : data === HOLE ? ABSENT : parse(data)
    expectShape(data !== "" && (cut < 0 || data !== HOLE))
    const kind = kindOf(value)
    // A container's content has nodes of its own, so any that stands in its data would be lost.
    expectShape(!kind || !(Object.keys(value as object).length || (value as Set<unknown>).size))
    node._kind = kind
    tree._bind(node, node._kind ? UNBUILT : value)
    node._data = data
  }
  node._move = entry ? move : undefined
  node._container = entry
    ? tree._node(cut < 0 ? (move?.[1] ?? (entry[2] as string)) : node._id.slice(0, cut))
    : undefined
}

/** The entry that counts, not yet checked. It is null for a default that was deleted. */
export function entryOf(tree: Tree, { _id: id, _claims: claims }: Node): Entry | null | undefined {
  const entries = tree._entries as Y.Map<Entry | null>
  const claim = claims
    ?.filter(key => entries.has(key))
    .sort()
    .pop()
  return entries.get(claim && !entries.get(id) ? claim : id)
}

/** Brings a node up to date, but for its `_parent`. One that is damaged counts as never written. */
export function load(tree: Tree, node: Node): void {
  const entry = entryOf(tree, node)
  try {
    expectShape(entry == null || Array.isArray(entry))
    const move = tree._moves.get(node._id) as Move | undefined
    adopt(tree, node, entry === undefined ? node._default : entry, move)
  } catch (error) {
    tree._report("unreadable", `${JSON.stringify(node._id)}: ${error}`, node)
    adopt(tree, node, node._default)
  }
}
