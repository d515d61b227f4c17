/** Applies one side's edits on top of the other's. docs/stored-state.md has the rules. */

import {
  ABSENT,
  type Entry,
  type Kind,
  kindOf,
  Tracker,
  toRaw,
} from "../../../observable/deep/tracker.js"
import { fingerprint, isEqual } from "../../shared/compare.js"
import { identityOf, type KeyOf } from "../../shared/keys.js"

export interface MergeRules {
  _keyOf: KeyOf
  /** Whether our side has assigned this key, perhaps the value that it had. */
  _wasAssigned?(container: unknown, key: unknown): boolean
  /** Their side is the default, since the entry was removed. */
  _wasRemoved?: boolean
  /** Their side is the one being saved, so its additions go after ours. */
  _addsLast?: boolean
  /** Set while merging, for the cycles that a codec allows. */
  _seen?: Set<unknown>
}

/** A container's entries in order, each under what identifies it on every side. */
type Side = Map<unknown, Entry>

function toSide(
  container: unknown,
  kind: Kind,
  keyOf: KeyOf,
  repeats: Map<unknown, object[]>,
): Side {
  const side: Side = new Map()
  if (kindOf(container) !== kind) return side
  const entries: Entry[] =
    kind === "array"
      ? Array.from(container as unknown[], (item, index) => [index, item])
      : kind === "object"
        ? Object.entries(container as object)
        : new Tracker(container as object, kind)._entries()
  const counts = new Map<unknown, number>()
  for (const entry of entries) {
    const identity =
      kind === "array" || kind === "set" ? identityOf(entry[1], keyOf) : fingerprint(entry[0])
    if (!side.has(identity)) {
      side.set(identity, entry)
      continue
    }
    // The second of a kind on one side is the second of that kind on the others.
    const count = counts.get(identity) ?? 0
    const tokens = repeats.get(identity) ?? []
    counts.set(identity, count + 1)
    repeats.set(identity, tokens)
    tokens[count] ??= {}
    side.set(tokens[count], entry)
  }
  return side
}

/** What is left, in the order of the side that reordered, with the other's additions in their places. */
function mergeOrder(base: Side, mine: Side, theirs: Side): unknown[] {
  const shared = (side: Side): unknown[] =>
    [...side.keys()].filter(
      identity => base.has(identity) && mine.has(identity) && theirs.has(identity),
    )
  const before = shared(base)
  const [lead, other] = shared(mine).some((identity, index) => identity !== before[index])
    ? [mine, theirs]
    : [theirs, mine]
  const additions = new Map<unknown, unknown[]>()
  let first: unknown[] | undefined
  let run: unknown[] = []
  for (const identity of other.keys()) {
    if (lead.has(identity)) {
      if (first) additions.set(identity, run)
      first ??= run
      run = []
    } else if (!base.has(identity)) {
      run.push(identity)
    }
  }
  const kept = [...lead.keys()].filter(identity => other.has(identity) || !base.has(identity))
  return [
    first ?? [],
    kept.flatMap(identity => [...(additions.get(identity) ?? []), identity]),
    run,
  ].flat()
}

/** A tuple or a grid, where the sides have set different places. By content, it would change its length. */
function mergeByPlace(
  base: unknown[],
  mine: unknown[],
  theirs: unknown[],
  keyOf: KeyOf,
): unknown[] | undefined {
  if (
    ![base, mine, theirs].every(
      side => Array.isArray(side) && side.length === mine.length && !side.some(keyOf),
    )
  )
    return
  const result: unknown[] = []
  for (const [index, ours] of mine.entries()) {
    const [before, other] = [base[index], theirs[index]]
    const isTheirs = isEqual(before, ours)
    const row = isTheirs || isEqual(before, other) ? [isTheirs ? other : ours] : undefined
    const inner =
      row ?? (Array.isArray(ours) && mergeByPlace(before as [], ours, other as [], keyOf))
    if (!inner) return
    result.push(row ? row[0] : inner)
  }
  return result
}

/** How many items at the start need no merging. The last equal one stays, as a place to add after. */
function commonStart([first = [], ...others]: unknown[][]): number {
  const differing = first.findIndex((item, index) =>
    others.some(side => index >= side.length || !isEqual(item, side[index])),
  )
  return Math.max((differing < 0 ? first.length : differing) - 1, 0)
}

/** Ours wins where both have set the same thing. The result shares objects with both sides. */
export function mergeEdits(
  base: unknown,
  given: unknown,
  theirs: unknown,
  rules: MergeRules,
  wasAssigned?: boolean,
): unknown {
  const mine = toRaw(given)
  const kind = kindOf(mine)
  const { _keyOf: keyOf } = rules
  if (isEqual(base, theirs)) return mine
  if (!kind) return wasAssigned || !isEqual(base, mine) ? mine : theirs
  if (wasAssigned && rules._wasRemoved && isEqual(base, mine)) return mine
  const isLike = (other: unknown): boolean => kindOf(other) === kind && keyOf(other) === keyOf(mine)
  // They have put something else in its place, which counts as a removal unless we have too.
  if (!isLike(theirs) && !(rules._wasRemoved && kindOf(theirs) === kind && isLike(base))) {
    return isLike(base) && (!wasAssigned || kindOf(theirs) === kind || isEqual(base, mine))
      ? theirs
      : mine
  }
  rules._seen ??= new Set()
  if (rules._seen.has(mine)) return mine
  const byPlace = kind === "array" && mergeByPlace(base as [], mine as [], theirs as [], keyOf)
  if (byPlace) return byPlace
  rules._seen.add(mine)
  const repeats = new Map<unknown, object[]>()
  const sides = [isLike(base) && base, mine, theirs]
  const start = sides.every(Array.isArray) ? commonStart(sides) : 0
  const [before, ours, others] = sides.map(side =>
    toSide(start ? (side as unknown[]).slice(start) : side, kind, keyOf, repeats),
  ) as [Side, Side, Side]
  const order = rules._addsLast
    ? mergeOrder(before, others, ours)
    : mergeOrder(before, ours, others)
  const entries = order.map((identity): Entry => {
    const [own, other] = [ours.get(identity), others.get(identity)]
    if (!own || !other) return (own ?? other) as Entry
    const earlier = before.has(identity) ? before.get(identity)?.[1] : ABSENT
    const isAssigned = kind !== "array" && rules._wasAssigned?.(mine, own[0])
    return [own[0], mergeEdits(earlier, own[1], other[1], rules, isAssigned)]
  })
  rules._seen.delete(mine)
  if (kind === "object") return Object.fromEntries(entries)
  if (kind === "map") return new Map(entries)
  const items = entries.map(entry => entry[1])
  return kind === "set" ? new Set(items) : (mine as unknown[]).slice(0, start).concat(items)
}
