/**
 * Applies our edits on top of another tab's. docs/stored-state.md has the rules.
 *
 * Each side is matched with the base that both started from, so every part of the base has a
 * successor on each side, wherever that now stands, or none. The result is built from the top. An
 * item is placed by the side that moved it, and its content is merged from both successors.
 *
 * Invariant: a part that neither side removed stands in the result once. A move that would break
 * this, since it leads into a removed branch or into the item itself, is cancelled.
 */

import type { Dictionary } from "../../../observable/checks.js"
import { ABSENT, type Entry } from "../../../observable/deep/tracker.js"
import { hooks } from "../../../observable/hooks.js"
import { isEqual } from "../../shared/compare.js"
import type { KeyOf } from "../../shared/keys.js"
import { type Hints, Match } from "../../shared/match.js"
import { assemble, childrenOf, createPool, identify, isList, Part } from "../../shared/parts.js"
import { mergeOrder } from "./order.js"
import { isTuple } from "./tuples.js"

/** What the record of edits knows about our side. */
export interface KnownEdits extends Required<Omit<Hints, "_replaces">> {
  /** Whether this was assigned, perhaps the value that it had. */
  _wasAssigned(part: Part): boolean
  /** Whether items were put into this array or taken out of it. */
  _wasSpliced(part: Part): boolean
}

type Versions = [mine: Part | undefined, theirs: Part | undefined]

/**
 * Whether a property holds another record than before, as `selected` does after a click. An edit of
 * the old one must not land on the new one. If only `id` differs, it is the same record with a new id.
 */
function isOtherRecord(old: Part, part: Part): boolean {
  if (part._kind !== "object" || !part._parent || isList(part._parent)) return false
  const [{ id, ...fields }, { id: newId, ...newFields }] = [old._value, part._value] as [
    Dictionary,
    Dictionary,
  ]
  const isRenumbered = Object.keys(fields).length && isEqual(fields, newFields)
  return id != null && newId != null && !isEqual(id, newId) && !isRenumbered
}

class Merge {
  readonly _mine: Match
  readonly _theirs: Match
  readonly _cancelled = new Set<Part>()
  /** The origins of the items that the result holds so far. */
  readonly _placed = new Set<Part | undefined>()
  readonly _result: unknown

  constructor(
    [base, mine, theirs]: [Part, Part, Part],
    readonly _keyOf: KeyOf,
    readonly _known: KnownEdits | undefined,
  ) {
    this._mine = new Match(base, mine, _keyOf, {
      _replaces: (old, part) => isOtherRecord(old, part) && _known?._wasAssigned(part) !== false,
      _wasInserted: part => !!_known?._wasInserted(part),
      _beforeEdits: part => _known?._beforeEdits(part),
    })
    this._theirs = new Match(base, theirs, _keyOf, { _replaces: isOtherRecord })
    do {
      this._placed.clear()
      this._result = this._merge(mine, theirs)
    } while (this._cancelLostMoves(this._mine) || this._cancelLostMoves(this._theirs))
  }

  _cancelLostMoves({ _moves }: Match): boolean {
    const lost = _moves.filter(part => this._belongs(part) && !this._placed.has(part._origin))
    for (const part of lost) this._cancelled.add(part)
    return lost.length > 0
  }

  _versionsOf(origin: Part): Versions {
    return [this._mine._successorOf(origin), this._theirs._successorOf(origin)]
  }

  /** Whether the result has this part where its side has it. */
  _belongs(part: Part): boolean {
    if (!part._origin) return true
    const versions = this._versionsOf(part._origin)
    if (versions.includes(undefined)) return false
    const mover = versions.find(each => each?._hasMoved && !this._cancelled.has(each))
    return mover ? part === mover : !part._hasMoved
  }

  /** The merged value of an item, given what it was in the base. */
  _valueOf(origin: Part): unknown {
    this._placed.add(origin)
    return this._merge(...(this._versionsOf(origin) as [Part, Part]))
  }

  /** A value that only one side has. It may hold an item that was moved into it. */
  _take(part: Part): unknown {
    if (!part._holdsMove) return part._value
    const entries = childrenOf(part)
      .filter(child => this._belongs(child))
      .map(
        (child): Entry => [
          child._name,
          child._origin ? this._valueOf(child._origin) : this._take(child),
        ],
      )
    return assemble(part._kind, entries)
  }

  _merge(mine: Part, theirs: Part): unknown {
    if (theirs._isSame) {
      if (!this._mine._moves.length && !this._theirs._moves.length) return mine._value
      if (mine._isSame) return theirs._value
    }
    const isNew = (part: Part): boolean => !part._origin || part._isReplaced
    const isAlike = mine._kind === theirs._kind && isNew(mine) === isNew(theirs)
    if (mine._kind && isAlike && !(isNew(mine) && isOtherRecord(mine, theirs))) {
      return assemble(
        mine._kind,
        this._mergePlaces(mine, theirs) ?? this._mergeChildren(mine, theirs),
      )
    }
    // The two cannot be merged, so one wins: ours, if we changed or assigned it. Without `_known`, as
    // for a note or after a reset, theirs is the later one, and wins unless they left it as it was.
    const isSet =
      this._known?._wasAssigned(mine) &&
      !(mine._kind && (mine._isSame || mine._kind === theirs._kind))
    return this._take(theirs._isSame || (this._known && (isNew(mine) || isSet)) ? mine : theirs)
  }

  /** The entries of a tuple. Undefined for any other container. */
  _mergePlaces(mine: Part, theirs: Part): Entry[] | undefined {
    const base = mine._origin
    if (base?._kind !== "array" || mine._isReplaced) return undefined
    const hasLeft = (old: Part): boolean => this._versionsOf(old).some(each => each?._hasMoved)
    const isByPlace = isTuple([base, mine, theirs], this._keyOf, this._known?._wasSpliced(mine))
    if (!isByPlace || childrenOf(base).some(hasLeft)) return undefined
    return childrenOf(base).map((old, index) => {
      const sides = [childrenOf(mine)[index], childrenOf(theirs)[index]] as [Part, Part]
      if (sides.every(part => part._origin === old)) return [index, this._valueOf(old)]
      const [own, other] = sides
      if (isEqual(old._value, own._value)) return [index, this._take(other)]
      if (isEqual(old._value, other._value)) return [index, this._take(own)]
      // Both have changed this place. Two rows of a grid are merged in turn, but not two items.
      return [
        index,
        own._kind === "array"
          ? mergeEdits([old._value, own._value, other._value], this._keyOf, this._known)._result
          : this._take(this._known ? own : other),
      ]
    })
  }

  _mergeChildren(mine: Part, theirs: Part): Entry[] {
    const [own, others] = [mine, theirs].map(side =>
      childrenOf(side).filter(child => this._belongs(child)),
    ) as [Part[], Part[]]
    const twins = this._findTwins(own, others)
    const twinsOfMine = new Map([...twins].map(([other, part]) => [part, other]))
    const toItem = (part: Part): Part => {
      const first = twins.get(part) ?? part
      if (first !== part) this._placed.add(part._origin)
      return first._origin ?? first
    }
    const [common, inserted] = [new Set<Part>(), new Set<Part>()]
    for (const part of own) {
      const origin = part._origin
      if (!origin || this._versionsOf(origin).some(each => each?._hasMoved)) continue
      common.add(origin)
      if (this._known?._wasInserted(part)) inserted.add(origin)
    }
    const added = new Set([...own, ...others].filter(part => !part._origin))
    return mergeOrder(own.map(toItem), others.map(toItem), common, inserted).map(item => {
      if (!added.has(item)) return [item._name, this._valueOf(item)]
      const twin = twinsOfMine.get(item)
      return [item._name, twin ? this._merge(item, twin) : this._take(item)]
    })
  }

  /** What both sides have brought in under one name or key becomes one. Leads from theirs to ours. */
  _findTwins(own: Part[], others: Part[]): Map<Part, Part> {
    const twins = new Map<Part, Part>()
    const hasArrived = (part: Part): boolean => !part._origin || part._hasMoved
    const pool = createPool(own.filter(hasArrived), this._keyOf)
    for (const other of others) {
      const part = hasArrived(other) && pool.get(identify(other, this._keyOf))?.pop()
      if (!part) continue
      twins.set(other, part)
      DEV: if (
        this._known &&
        isList(part._parent as Part) &&
        this._keyOf(part._value) &&
        !isEqual(part._value, other._value)
      ) {
        hooks._keyCollision?.(this._keyOf(part._value))
      }
    }
    return twins
  }
}

/**
 * Ours wins where both have set the same thing, unless `known` is left out. The result shares objects
 * with both sides, but none with the base.
 */
const mergeEdits = (values: unknown[], keyOf: KeyOf, known?: KnownEdits): Merge =>
  new Merge(values.map(value => new Part(value)) as [Part, Part, Part], keyOf, known)

const propertyOf = (part: Part): unknown =>
  part._parent?._parent ? propertyOf(part._parent) : part._name

/** The values of one property. `ABSENT` says that a side does not have it. */
export type Sides = [base: unknown, mine: unknown, theirs: unknown]

/**
 * Merges several properties as one value, since an item may have moved from one to another. Returns
 * their values, and the names of those between which either side has moved one.
 */
export function mergeProperties<Property extends { _property: string }>(
  properties: Map<Property, Sides>,
  keyOf: KeyOf,
  known?: KnownEdits,
): [values: Map<Property, unknown>, linked: Set<unknown>] {
  const roots = [0, 1, 2].map(side =>
    Object.fromEntries(
      [...properties].flatMap(([{ _property }, sides]) =>
        sides[side] === ABSENT ? [] : [[_property, sides[side]]],
      ),
    ),
  )
  const merge = mergeEdits(roots, keyOf, known)
  const merged = new Map(Object.entries(merge._result as Dictionary))
  const values = [...properties.keys()].map(
    each => [each, merged.has(each._property) ? merged.get(each._property) : ABSENT] as const,
  )
  const linked = [...merge._mine._moves, ...merge._theirs._moves].flatMap(part => {
    const [from, to] = [propertyOf(part._origin as Part), propertyOf(part)]
    return from === to ? [] : [from, to]
  })
  return [new Map(values), new Set(linked)]
}
