/**
 * Finds out which part of a new tree is which part of an old one.
 *
 * Storage holds only results, so what another tab did has to be worked out by comparing. The two
 * trees are walked together, and the children of each pair are paired by name, key or content.
 * What is then left over on both sides, anywhere in the tree, may be an item that has moved.
 *
 * Invariant: an old part has at most one successor, so an item is never doubled.
 */

import type { Dictionary } from "../../observable/checks.js"
import { kindOf } from "../../observable/deep/tracker.js"
import { isEqual } from "./compare.js"
import { identityOf, type KeyOf } from "./keys.js"
import { childrenOf, createPool, identify, isList, type Part, withDescendants } from "./parts.js"

/** What is known about one side, beyond its content. */
export interface Hints {
  /** Whether a part with the same name and kind as `old` is still another thing. */
  _replaces?(old: Part, part: Part): boolean
  /** Whether the user put this item in, so that it cannot be an edit of its neighbour. */
  _wasInserted?(part: Part): boolean
  /** An item that the user has edited, with its fields as they were. That is what the old tree has. */
  _beforeEdits?(part: Part): unknown
}

/** How many leftover items an edited item is compared with. The limit keeps matching linear. */
const LOOK_AHEAD = 8

/**
 * Whether an item without a key is an edit of `old`, which stood at its place. An object needs as many
 * equal fields as changed ones. Two arrays, Maps or Sets always pass.
 */
function looksEdited(old: Part, part: Part): boolean {
  if (!part._kind || old._kind !== part._kind) return false
  if (part._kind !== "object") return true
  const [before, after] = [old._value, part._value] as [Dictionary, Dictionary]
  let balance = 0
  for (const name of Object.keys(before)) {
    if (isEqual(before[name], after[name])) balance++
    // A column with other cards may well be the same column, so containers do not count against it.
    else if (!kindOf(after[name])) balance--
  }
  return balance >= 0
}

/**
 * Whether two items with the same key in different arrays are one item. `users` and `posts` may both
 * have an id 1. So one has to have all the fields of the other, or most of the old fields be equal.
 */
export function looksMoved(old: unknown, item: unknown): boolean {
  if (kindOf(item) !== "object") return true
  const [before, after] = [old, item] as [Dictionary, Dictionary]
  const [names, { length }] = [Object.keys(before), Object.keys(after)]
  const shared = names.filter(name => name in after)
  const equal = shared.filter(name => isEqual(before[name], after[name]))
  return shared.length === Math.min(names.length, length) || equal.length * 2 > names.length
}

const isResized = (old: Part | undefined, part: Part): boolean =>
  !!old && childrenOf(old).length !== childrenOf(part).length

/** A number that shows up in a tuple or in a new array equals one that left a list only by chance. */
const canArrive = ({ _parent: parent, _value: value }: Part): boolean =>
  parent?._kind === "array" && (typeof value !== "number" || isResized(parent._origin, parent))

export class Match {
  /** The new parts that came from another array. */
  readonly _moves: Part[] = []
  readonly _successors = new Map<Part, Part>()
  /** Old and new parts for which their own container had no partner. */
  readonly _leftOver: Part[] = []
  readonly _arrived: Part[] = []
  /** Old parts that an item has moved out of. */
  readonly _opened = new Set<Part>()

  constructor(
    old: Part,
    part: Part,
    readonly _keyOf: KeyOf,
    readonly _hints: Hints = {},
  ) {
    this._pair(old, part)
    if (this._leftOver.length && this._arrived.length) this._findMoves()
  }

  /** What has become of an old part. Undefined if it was removed. */
  _successorOf(old: Part): Part | undefined {
    const known = this._successors.get(old)
    if (known || !old._parent) return known
    const above = this._successorOf(old._parent)
    return above?._isSame ? childrenOf(above)[old._index] : undefined
  }

  /** The old parts in `pool` that a new one may come from. */
  _candidates(pool: Map<unknown, Part[]>, part: Part): Part[] {
    if (!pool.size) return []
    const earlier = isList(part._parent as Part) && this._hints._beforeEdits?.(part)
    const exact = earlier ? pool.get(identityOf(earlier, this._keyOf)) : undefined
    return exact ?? pool.get(identify(part, this._keyOf)) ?? []
  }

  _pair(old: Part, part: Part, isSame = isEqual(old._value, part._value)): void {
    part._origin = old
    this._successors.set(old, part)
    part._isSame = isSame && !this._opened.has(old)
    if (part._isSame) return
    part._isReplaced =
      !part._kind || part._kind !== old._kind || !!this._hints._replaces?.(old, part)
    if (!part._isReplaced) this._pairChildren(old, part)
    for (const child of childrenOf(old))
      if (!this._successors.has(child)) this._leftOver.push(child)
    for (const child of childrenOf(part)) if (!child._origin) this._arrived.push(child)
  }

  _pairChildren(oldParent: Part, parent: Part): void {
    const [olds, parts] = [childrenOf(oldParent), childrenOf(parent)]
    const isFree = (old: Part | undefined): old is Part => !!old && !this._successors.has(old)
    const pairIfEqual = (old: Part | undefined, part: Part | undefined): boolean => {
      const isSame = isFree(old) && !!part && !part._origin && isEqual(old._value, part._value)
      if (isSame) this._pair(old, part, true)
      return isSame
    }
    // Most items of a list are where they were, counted from its start or from its end.
    if (isList(parent) && olds.length === parts.length) {
      for (const part of parts) pairIfEqual(olds[part._index], part)
    } else if (isList(parent)) {
      for (let index = 0; pairIfEqual(olds[index], parts[index]); index++);
      for (let index = -1; pairIfEqual(olds.at(index), parts.at(index)); index--);
    }
    const pool = createPool(olds.filter(isFree), this._keyOf)
    for (const part of parts) {
      const old = !part._origin && this._candidates(pool, part).pop()
      if (old) this._pair(old, part)
    }
    if (parent._kind === "array") this._pairEditedItems(olds, parts)
  }

  /** An item without a key that was edited follows the same neighbour as before, and looks alike. */
  _pairEditedItems(olds: Part[], parts: Part[]): void {
    const isLoose = (part: Part | undefined): part is Part =>
      !!part && !part._origin && !this._successors.has(part) && !this._keyOf(part._value)
    let next = 0
    for (const part of parts) {
      if (isLoose(part) && !this._hints._wasInserted?.(part)) {
        for (const old of olds.slice(next, next + LOOK_AHEAD)) {
          if (!isLoose(old) || part._origin) break
          if (looksEdited(old, part)) this._pair(old, part)
        }
      }
      if (part._origin) next = part._origin._index + 1
    }
  }

  _findMoves(): void {
    const keyOf = this._keyOf
    const movable = [...withDescendants(this._leftOver)].filter(old => this._canMove(old))
    const pool = createPool(movable, keyOf)
    // The list grows as it is walked, since a moved item can be inside a new one or a moved one.
    for (const part of this._arrived) {
      const alike = canArrive(part) ? this._candidates(pool, part) : []
      const old = alike.findLast(
        old => !this._successorOf(old) && looksMoved(old._value, part._value),
      )
      if (old) this._move(old, part)
      else for (const child of childrenOf(part)) this._arrived.push(child)
    }
  }

  /**
   * An item with a key can also come out of a branch that was removed. Others are often equal by
   * chance, such as the tags of two cards, so they count only if their own array is still there.
   */
  _canMove({ _parent: parent, _value: value, _kind: kind }: Part): boolean {
    if (parent?._kind !== "array") return false
    const after = this._successors.get(parent)
    if (this._keyOf(value) || !after) return !!this._keyOf(value)
    // Lists may hold just ids. In an array that kept its length, a value was overwritten instead.
    return kind === "object" || (/string|number/.test(typeof value) && isResized(parent, after))
  }

  _move(old: Part, part: Part): void {
    part._hasMoved = true
    this._moves.push(part)
    for (let above = old._parent; above; above = above._parent) this._opened.add(above)
    for (let above = part._parent; above; above = above._parent) above._holdsMove = true
    this._pair(old, part)
  }
}
