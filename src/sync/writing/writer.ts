/**
 * Writes the user's edits to the document, and only what differs from the tree. A value that is
 * written again would overrule what another device has done to it meanwhile.
 *
 * This file has values and fields. Items can move between containers, so `Lists` has those.
 */

import type * as Y from "yjs"
import { DEPTH_LIMIT } from "../../format/tags.js"
import { type Dictionary, describe } from "../../observable/checks.js"
import { createEmpty } from "../../observable/deep/snapshot.js"
import { ABSENT, kindOf, toRaw } from "../../observable/deep/tracker.js"
import type { KeyOf } from "../../state/shared/keys.js"
import {
  byOrder,
  CLAIM,
  type Entry,
  HOLE,
  isItem,
  isList,
  lineOf,
  type Node,
  pathOf,
  SEPARATOR,
  TEXT,
  toJSON,
  UNBUILT,
} from "../document/node.js"
import type { Order } from "../document/order.js"
import type { Tree } from "../document/tree.js"
import { childrenOf } from "../reading/values.js"
import type { Texts } from "../text/texts.js"
import type { Changes, Pending } from "./changes.js"
import { Lists } from "./lists.js"

/** The data of an entry. If the document cannot hold the value, it throws words such as "a cycle". */
function dataOf(node: Node, value: unknown): string {
  if (value === ABSENT) return HOLE
  const kind = kindOf(value)
  if (kind) {
    const above = lineOf(node._parent)
    if (above.some(other => other._value === value)) throw "a cycle"
    if (above.length > DEPTH_LIMIT) throw `nested deeper than ${DEPTH_LIMIT} levels`
    if (kind === "array") return "[]"
  }
  try {
    return toJSON(kind ? createEmpty(value as object, kind) : value)
  } catch {
    throw describe(value)
  }
}

export class Writer {
  readonly _lists = new Lists(this)
  /** The nodes whose entries the current write has set. */
  readonly _created = new Set<Node>()
  /** Undefined while the defaults are taken in, which are laid out alike but never written. */
  _transaction: Y.Transaction | undefined
  /** Whether any of the edits that are to be written comes from undo or redo. */
  _isUndo = false
  /** Until the stored copy is read: the entries that were written. */
  _early: Map<Node, Entry> | undefined

  constructor(
    readonly _tree: Tree,
    readonly _texts: Texts,
    readonly _keyOf: KeyOf,
  ) {}

  _writeEdits(pending: Pending): void {
    const tree = this._tree
    // An item that gave way in a cycle is shown where the document does not have it. That place is
    // written now, or the item would jump back if this write opens the cycle.
    for (const node of tree._detoured) if (node._parent) this._move(node, node._parent, node._order)
    const edited: [depth: number, node: Node, raw: object, changes?: Changes][] = []
    for (const [tracker, changes] of pending) {
      // The keys of a Map have no nodes. An edit inside one makes it another key.
      let above: typeof tracker | undefined = tracker
      for (let height = 0; above && !tree._nodesOf(above._raw).length; height++)
        above = height < DEPTH_LIMIT ? above._parent : undefined
      if (above !== tracker && above?._kind !== "map") continue
      for (const node of tree._nodesOf(above._raw))
        edited.push([
          lineOf(node).length,
          node,
          above._raw,
          above === tracker ? changes : undefined,
        ])
    }
    // Outer containers go first, since an inner one may have been replaced since its edit.
    for (const [, node, raw, changes] of edited.sort((left, right) => left[0] - right[0])) {
      if (node._value === raw) this._writeChildren(node, false, changes)
    }
    this._finish()
  }

  _finish(): void {
    this._lists._finish()
    this._created.clear()
    this._isUndo = false
    for (const [node, what] of this._tree._refused) {
      if (what)
        this._tree._report("unserializable", `${pathOf(node)} is ${what}. Store plain data.`, node)
      this._tree._refused.set(node, "")
    }
  }

  /**
   * With `isThorough`, it looks inside a container even if that is the node's own. Edits that were
   * made while it was outside the state have not been recorded.
   */
  _write(node: Node, value: unknown, isThorough: boolean): void {
    const isSame = node._data && Object.is(node._value, value)
    if (isSame && !(isThorough && node._kind)) return
    if (isSame && this._tree._refused.has(node)) return
    const kind = kindOf(value)
    let data: string
    try {
      data = dataOf(node, value)
    } catch (what) {
      // The document keeps what it has, and the screen what it was given.
      this._tree._bind(node, UNBUILT)
      this._tree._refused.set(node, what as string)
      node._value = value
      return
    }
    const texts = this._texts
    const merges = this._transaction && texts._accepts(node, value)
    const isNew = merges && !node._data && this._isInNewItem(node)
    // An empty string saves a `Y.Text` by staying plain. Outside a new item, that could overrule
    // the text that another device has started in the same field.
    const isText = merges && (value || !isNew)
    if (isText) data = TEXT
    if (data !== node._data) this._empty(node)
    if (isText && !isNew) texts._write(node, value, this._transaction as Y.Transaction)
    if (data !== node._data) this._writeEntry(node, data)
    if (isText && isNew) texts._create(node, value)
    node._kind = kind
    this._tree._bind(node, value)
    if (kind) this._writeChildren(node, isThorough)
  }

  /** No other device can be making an item that this write has made, or any of its fields. */
  _isInNewItem(node: Node): boolean {
    return this._created.has(this._tree._node(node._id.split(SEPARATOR)[0] as string))
  }

  _writeEntry(node: Node, data: string): void {
    const tree = this._tree
    const entry: Entry = [data, node._order]
    if (isItem(node)) entry.push(node._container?._id)
    if (this._transaction) {
      this._created.add(node)
      const key =
        node._data || this._isInNewItem(node) || tree._entries.get(node._id)
          ? node._id
          : node._id + CLAIM + tree._doc.clientID.toString(36)
      this._dropClaims(node)
      // A move that is damaged, or has outlived its node, would apply to the new entry.
      if (!node._move) tree._moves.delete(node._id)
      tree._nodeFor(key)
      tree._entries.set(key, entry)
      this._early?.set(node, entry)
    } else {
      node._default = entry
    }
    node._data = data
  }

  _dropClaims(node: Node): void {
    for (const key of node._claims ?? []) this._tree._entries.delete(key)
  }

  /** Gives a node a place. A new one has it written together with its data. */
  _move(node: Node, container: Node, order: Order): void {
    const tree = this._tree
    if (node._data) {
      const former = isItem(node) ? this._lists._formerListsOf(node) : []
      node._move = [order, container._id, ++tree._clock, ...former]
      tree._moves.set(node._id, node._move)
    }
    node._container = node._parent = container
    node._order = order
    tree._detoured.delete(node)
  }

  _writeChildren(node: Node, isThorough: boolean, changes?: Changes): void {
    if (isList(node)) this._lists._compare(node, isThorough, changes)
    else this._writeFields(node, isThorough, changes)
  }

  _writeFields(node: Node, isThorough: boolean, changes?: Changes): void {
    const raw = node._value as Dictionary
    const map = raw instanceof Map ? raw : undefined
    const isPartial = !this._tree._refused.delete(node) && changes && !changes._needsAllKeys
    const olds = node._fields ?? []
    const fields = new Set<Node>()
    let last = isPartial ? olds.at(-1) : undefined
    let isRearranged = !isPartial
    for (const name of isPartial ? changes._keys.keys() : (map?.keys() ?? Object.keys(raw))) {
      // A getter at the top is derived from the data, as in a `StoredState`.
      if (node === this._tree._root && Object.getOwnPropertyDescriptor(raw, name as string)?.get)
        continue
      let id = node._id + SEPARATOR
      try {
        id += toJSON(name)
      } catch {
        if (map) this._tree._refused.set(node, `a Map with ${describe(name)} as a key`)
        continue
      }
      // Keys with equal content differ by spaces, which JSON ignores.
      while (fields.has(this._tree._node(id))) id += " "
      const field = this._tree._node(id)
      fields.add(field)
      if (map ? !map.has(name) : !Object.hasOwn(raw, name as string)) {
        this._delete(field)
        isRearranged = true
        continue
      }
      field._name = toRaw(name)
      const isAppended = !isPartial || changes._keys.get(name)
      const isInOrder = field._order.length && (!last || last === field || byOrder(last, field) < 0)
      if (!field._parent || (isAppended && !isInOrder)) {
        this._move(field, node, isInOrder ? field._order : [(last?._order[0] ?? 0) + 1])
        isRearranged = true
      }
      if (isAppended) last = field
      for (const draft of changes?._drafts.get(name) ?? [])
        if (this._texts._accepts(field, draft)) this._write(field, draft, false)
      this._write(field, toRaw(map ? map.get(name) : raw[name as string]), isThorough)
    }
    if (!isPartial) for (const old of childrenOf(node)) if (!fields.has(old)) this._delete(old)
    if (isRearranged) {
      node._fields = olds
        .filter(field => !fields.has(field))
        .concat([...fields])
        .filter(field => field._parent)
        .sort(byOrder)
    }
  }

  /** Deletes what is inside a node. */
  _empty(node: Node): void {
    if (node._data === TEXT) this._texts._clear(node)
    if (!node._kind) return
    for (const field of node._fields ?? []) this._delete(field)
    this._lists._empty(node)
    node._fields = undefined
  }

  _delete(node: Node): void {
    const tree = this._tree
    this._empty(node)
    this._early?.delete(node)
    this._dropClaims(node)
    if (node._default && node._data) tree._entries.set(node._id, null)
    else if (node._data) tree._entries.delete(node._id)
    if (node._move) tree._moves.delete(node._id)
    tree._bind(node, UNBUILT)
    node._data = node._kind = node._move = node._container = node._parent = undefined
  }
}
