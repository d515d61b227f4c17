/**
 * Cuts a value before and after some edits down to what the edits concern, so that a note is small.
 *
 * What is left out of both outlines looks, to a merge, like something that the other side has added,
 * and is kept. So a note is merged by the same code as any other edit.
 */

import { type Dictionary, isFunction } from "../../../observable/checks.js"
import { ABSENT, type Entry } from "../../../observable/deep/tracker.js"
import { fingerprint, isEqual } from "../../shared/compare.js"
import type { KeyOf, KeyOption } from "../../shared/keys.js"
import { Match } from "../../shared/match.js"
import { assemble, childrenOf, identify, isList, Part } from "../../shared/parts.js"
import type { StoredProperty } from "../saving/stored-property.js"
import { withoutSchema, writeEntry, writeEnvelope } from "../storage/entry.js"

/**
 * Nothing tells which fields a `key` function reads, so all whose JSON is shorter than this are kept.
 */
const SMALL = 200

/**
 * The identities of the items that must stay: those that changed, and the neighbours that give them
 * a place. Going by identity also keeps an equal item in another list, which would pass for a move.
 */
function findWanted(match: Match, keyOf: KeyOf): Set<unknown> {
  const wanted = new Set<unknown>()
  const want = (part: Part | undefined): unknown => part && wanted.add(identify(part, keyOf))
  for (const [old, part] of match._successors) {
    if (part._hasMoved) want(part)
    if (part._isSame || !isList(part)) continue
    const [olds, items] = [childrenOf(old), childrenOf(part)]
    const staying = items.flatMap(item =>
      item._origin && !item._hasMoved ? item._origin._index : [],
    )
    const isReordered = staying.some((index, place) => index < (staying[place - 1] ?? 0))
    const mayBeTuple = olds.length === items.length && !items.some(item => item._kind === "object")
    for (const item of items) {
      if (item._isSame && !item._hasMoved && !isReordered && !mayBeTuple) continue
      for (const offset of [-1, 0, 1]) want(items[item._index + offset])
    }
    for (const item of olds) if (!match._successors.get(item)?._isSame) want(item)
    // Which of two equal items is meant shows only from all that stands around them.
    const hasTwins = (side: Part[]): boolean => {
      const kept = side.map(item => identify(item, keyOf)).filter(each => wanted.has(each))
      return new Set(kept).size < kept.length
    }
    if (hasTwins(olds) || hasTwins(items)) items.forEach(want)
  }
  return wanted
}

/** Such an object stays whole, since its other fields tell a new record from a renumbered one. */
const hasOtherId = (old: Part, part: Part): boolean =>
  !!part._parent && !isEqual((old._value as Dictionary).id, (part._value as Dictionary).id)

function outline<Value>(
  before: Value,
  after: Value,
  keyOf: KeyOf,
  key: KeyOption | undefined,
): Value[] {
  const roots = [new Part(before), new Part(after)] as const
  const match = new Match(...roots, keyOf, { _replaces: hasOtherId })
  const wanted = findWanted(match, keyOf)
  const mayBeKey = ({ _name, _value }: Part): boolean =>
    _name === "id" ||
    _name === key ||
    (isFunction(key) && String(fingerprint(_value)).length < SMALL)

  return roots.map((root, isNew) => {
    /** Returns `ABSENT` for a part that need not stay. */
    function cut(part: Part): unknown {
      const now = isNew ? part._origin && part : match._successorOf(part)
      const isItem = !!part._parent && isList(part._parent)
      const isWanted =
        !now?._isSame || now._hasMoved || (isItem && wanted.has(identify(part, keyOf)))
      if (!part._kind) return isWanted ? part._value : ABSENT
      // An item without a key is known by all its content. One that has moved may come from a
      // branch that is kept whole, and would then seem to have lost what is cut out on the other side.
      const isWhole = !now || now._isReplaced || now._hasMoved || (isItem && !keyOf(part._value))
      if (isWhole && isWanted) return part._value
      const entries = childrenOf(part).map(child => [child, cut(child)] as const)
      if (!isWanted && entries.every(([, value]) => value === ABSENT)) return ABSENT
      if (isWhole) return part._value
      const kept = entries.flatMap(([child, value]): Entry[] => {
        if (!isList(part) && part !== root && value === ABSENT && mayBeKey(child))
          return [[child._name, child._value]]
        return value === ABSENT ? [] : [[child._name, value]]
      })
      return assemble(part._kind, kept)
    }
    const value = cut(root)
    return (value === ABSENT ? {} : value) as Value
  })
}

/** The `before` and `after` of a note, for properties whose new `values` have these `texts`. */
export function outlineTexts(
  properties: StoredProperty[],
  values: Map<StoredProperty, unknown>,
  texts: Map<StoredProperty, string | null>,
  keyOf: KeyOf,
): Map<StoredProperty, string[]> {
  const bases = new Map(properties.map(property => [property, property._base()]))
  const toObject = (side: Map<StoredProperty, unknown>): Dictionary =>
    Object.fromEntries(properties.map(property => [property._property, side.get(property)]))
  const sides = outline(toObject(bases), toObject(values), keyOf, properties[0]?._options.key)
  function textsOf(property: StoredProperty): string[] {
    const name = property._property
    try {
      // `migrate` may have made up ids that no other tab knows.
      if (!property._isMigrated) {
        return sides.map(side =>
          writeEnvelope(Object.hasOwn(side, name) ? side[name] : undefined, property),
        )
      }
    } catch {
      // Only the state's codec can write this value, and that may need all of it.
    }
    const base = bases.get(property)
    return [
      property._text ?? writeEntry(base === ABSENT ? undefined : base, withoutSchema(property)),
      texts.get(property) as string,
    ]
  }
  return new Map(properties.map(property => [property, textsOf(property)]))
}
