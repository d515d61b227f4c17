import { isObject } from "../../observable/checks.js"
import { refill } from "../../observable/deep/edit.js"
import { ancestry, placesIn } from "../../observable/deep/links.js"
import {
  ABSENT,
  type Entry,
  existingTracker,
  kindOf,
  Tracker,
} from "../../observable/deep/tracker.js"
import { encode } from "../format/tags.js"

/** Equal for values with equal content. One that cannot be encoded equals only itself. */
function fingerprint(value: unknown): unknown {
  try {
    return encode(value, "")._json
  } catch {
    return value
  }
}

function identityOf(item: unknown): unknown {
  const id = kindOf(item) === "object" ? (item as { id?: unknown }).id : undefined
  if (id == null) return fingerprint(item)
  const print = fingerprint(id)
  return typeof print === "string" ? `id ${print}` : item
}

/** Returns a function that hands out each of `items` once, to a value of the same identity. */
function createPool(items: unknown[]): (value: unknown) => unknown {
  const pool = new Map<unknown, unknown[]>()
  for (const item of items.filter(isObject).reverse()) {
    const identity = identityOf(item)
    const alike = pool.get(identity) ?? []
    pool.set(identity, alike)
    alike.push(item)
  }
  return value => (isObject(value) ? pool.get(identityOf(value))?.pop() : undefined)
}

/** Changing an object that stands in two places of the state would change both. */
const isShared = (tracker: Tracker, root: Tracker): boolean =>
  (tracker._places > 1 || !!tracker._otherParents) &&
  [...ancestry([tracker])]
    .filter(parent => ancestry([parent]).has(root))
    .reduce((places, parent) => places + placesIn(tracker, parent), 0) > 1

/**
 * Makes the raw value `current` equal to `next`, in place where it can, so that only the readers of
 * what differs wake. Returns the value to keep.
 */
export function merge(
  current: unknown,
  next: unknown,
  root: Tracker,
  seen = new Set<unknown>(),
): unknown {
  if (!isObject(current) || !isObject(next)) return next
  const tracker = existingTracker(current)
  const canMerge =
    tracker &&
    tracker._kind === kindOf(next) &&
    Object.isExtensible(current) &&
    !seen.has(next) &&
    !isShared(tracker, root)
  if (!canMerge) return fingerprint(current) === fingerprint(next) ? current : next
  seen.add(next)
  const kind = tracker._kind
  const inner = (mine: unknown, theirs: unknown): unknown => merge(mine, theirs, root, seen)
  // Array items, set members and map keys have no name to be found by.
  const half = kind === "array" ? 1 : 0
  const take =
    kind === "object" ? undefined : createPool(tracker._entries().map(entry => entry[half]))
  const entries = new Tracker(next, kind)._entries().map(([key, value]): Entry => {
    if (kind === "array") return [key, inner(take?.(value), value)]
    const keptKey = take ? inner(take(key), key) : key
    const mine = tracker._peek(keptKey)
    return [keptKey, kind === "set" ? keptKey : inner(mine === ABSENT ? undefined : mine, value)]
  })
  refill(tracker, entries)
  return current
}
