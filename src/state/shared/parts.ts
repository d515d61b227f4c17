/** A value seen as a tree, so that each thing in it has a place, even a string or a number. */

import { ABSENT, type Entry, type Kind, kindOf, toRaw } from "../../observable/deep/tracker.js"
import { fingerprint } from "./compare.js"
import { identityOf, type KeyOf } from "./keys.js"

/** One value at one place. `Match` fills in how it relates to an older tree. */
export class Part {
  _value: unknown
  /** Undefined for all that is not looked into. */
  _kind: Kind | undefined
  /** Made only when asked for, since most branches are equal to their origins. */
  _children: Part[] | undefined
  _identity: unknown
  /** What this was in the older tree. Undefined if it is new. */
  _origin: Part | undefined
  /** Its content equals that of its origin. */
  _isSame = false
  /** It has the place of its origin, but is another thing. */
  _isReplaced = false
  /** Its origin stood in another array. */
  _hasMoved = false
  _holdsMove = false

  /** `_name` is a property's name, a Map's key, or the same as `_index`. */
  constructor(
    value: unknown,
    readonly _parent?: Part,
    readonly _name?: unknown,
    readonly _index = 0,
  ) {
    this._value = toRaw(value)
    this._kind = kindOf(this._value)
    // What a codec gives may have cycles, and the tree has to end.
    for (let above = _parent; above && this._kind; above = above._parent) {
      if (above._value === this._value) this._kind = undefined
    }
  }
}

/** Whether its children are known by what they are, and not by a name. */
export const isList = ({ _kind }: Part): boolean => _kind === "array" || _kind === "set"

function entriesOf({ _kind: kind, _value: value }: Part): Entry[] {
  if (kind === "object") return Object.entries(value as object)
  if (kind === "map") return [...(value as Map<unknown, unknown>)]
  if (!kind) return []
  // `Array.from` with a function takes several times as long.
  return [...(value as unknown[])].map((item, index) => [
    index,
    kind === "set" || index in (value as unknown[]) ? item : ABSENT,
  ])
}

export function childrenOf(part: Part): Part[] {
  part._children ??= entriesOf(part).map(([name, value], index) => {
    const child = new Part(value, part, toRaw(name), index)
    if (part._isSame) {
      child._origin = childrenOf(part._origin as Part)[index]
      child._isSame = true
    }
    return child
  })
  return part._children
}

/** What tells a part from its siblings: its name, or else its key, or else its content. */
export function identify(part: Part, keyOf: KeyOf): unknown {
  part._identity ??= isList(part._parent as Part)
    ? identityOf(part._value, keyOf)
    : fingerprint(part._name)
  return part._identity
}

/** Parts by identity. The first of each is last, so that `pop` hands them out in order. */
export function createPool(parts: Part[], keyOf: KeyOf): Map<unknown, Part[]> {
  const pool = new Map<unknown, Part[]>()
  for (const part of parts.reverse()) {
    const alike = pool.get(identify(part, keyOf)) ?? []
    pool.set(part._identity, alike)
    alike.push(part)
  }
  return pool
}

/** The given parts and all below them, level by level. */
export function withDescendants(parts: Part[]): Set<Part> {
  const all = new Set(parts)
  for (const part of all) if (part._kind) for (const child of childrenOf(part)) all.add(child)
  return all
}

/** A new container. The items of a list need no names, and `ABSENT` is a hole. */
export function assemble(kind: Kind | undefined, entries: Entry[]): unknown {
  if (kind === "object") return Object.fromEntries(entries)
  if (kind === "map") return new Map(entries)
  const items = entries.map(entry => entry[1])
  for (const [index, item] of items.entries()) if (item === ABSENT) delete items[index]
  return kind === "set" ? new Set(items) : items
}
