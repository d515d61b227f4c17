/**
 * Every change to a tracked container goes through here. It is made on the raw container, described as
 * an edit (record.ts), and passed to the links, the recorders and the readers, in that order.
 */

import { setOwn } from "../checks.js"
import { publishEdit } from "../graph/scheduler.js"
import { hooks } from "../hooks.js"
import { announce } from "./announce.js"
import { itemAt, replaceItems, toIndex } from "./items.js"
import { recordersOf, relink } from "./links.js"
import { currentOrigin, type Edit } from "./record.js"
import { ABSENT, type Entry, type Tracker, toRaw } from "./tracker.js"

/** While a transaction runs: what each container held before its first edit. */
let undoLog: Map<Tracker, Entry[]> | undefined

function prepare(tracker: Tracker): void {
  if (undoLog && !undoLog.has(tracker)) undoLog.set(tracker, tracker._entries())
}

function commit(edit: Edit): void {
  DEV: hooks._edited?.(edit._tracker)
  relink(edit)
  for (const recorder of recordersOf(edit._tracker)) recorder._hear(edit)
  announce(edit)
  publishEdit()
}

function commitKey(_tracker: Tracker, _key: unknown, _from: unknown, _to: unknown): void {
  if (!Object.is(_from, _to)) commit({ _tracker, _origin: currentOrigin, _key, _from, _to })
}

/** Commits the splice from `old` to `now`, without the items at both ends that are the same. */
function commitItems(_tracker: Tracker, start: number, old: unknown[], now: unknown[]): void {
  const isSame = (inOld: number, inNow: number): boolean =>
    Object.is(itemAt(old, inOld), itemAt(now, inNow))
  const shortest = Math.min(old.length, now.length)
  let head = 0
  let tail = 0
  while (head < shortest && isSame(head, head)) head++
  while (head + tail < shortest && isSame(old.length - tail - 1, now.length - tail - 1)) tail++
  if (head === old.length && head === now.length) return
  const _removed = old.slice(head, old.length - tail).map(toRaw)
  const _added = now.slice(head, now.length - tail).map(toRaw)
  commit({ _tracker, _origin: currentOrigin, _index: start + head, _removed, _added })
}

/** Runs `mutate`, which defines or deletes one key of the raw container. */
export function editKey<T>(tracker: Tracker, key: unknown, mutate: () => T): T {
  const index = tracker._kind === "array" ? toIndex(key) : -1
  if (index >= 0) return editItems(tracker, mutate, index, index + 1)
  prepare(tracker)
  for (const recorder of recordersOf(tracker)) recorder._beforeDelete?.(tracker)
  const from = tracker._peek(key)
  const result = mutate()
  commitKey(tracker, key, from, tracker._peek(key))
  return result
}

/** Runs `mutate`, which replaces a raw array's items from `start` up to `end` by any number of others. */
export function editItems<T>(tracker: Tracker, mutate: () => T, start = 0, end = Infinity): T {
  prepare(tracker)
  const array = tracker._raw as unknown[]
  const { length } = array
  const from = Math.min(start, length)
  // On a sealed array, `shift` moves all the items and only then throws, so all are compared.
  const to = Object.isExtensible(array) ? Math.min(end, length) : length
  const before = array.slice(from, to)
  try {
    return mutate()
  } finally {
    commitItems(tracker, from, before, array.slice(from, to + array.length - length))
  }
}

/** Replaces `count` items of an array by `items`, and returns those that it took out. */
export function splice(
  tracker: Tracker,
  index: number,
  count: number,
  items: unknown[],
): unknown[] {
  const mutate = () => replaceItems(tracker._raw as unknown[], index, count, items.map(toRaw))
  return editItems(tracker, mutate, index, index + count)
}

/** Sets a key, or adds it to a Set. As the commonest write, it makes no closure and copies no range. */
export function put(tracker: Tracker, key: unknown, value: unknown): boolean {
  prepare(tracker)
  const { _raw: raw, _kind: kind } = tracker
  const from = tracker._peek(key)
  const to = kind === "set" ? key : toRaw(value)
  const index = kind === "array" ? toIndex(key) : -1
  // A write past the end also adds the holes before it, so its splice starts at the old length.
  const _index = index < 0 ? index : Math.min(index, (raw as unknown[]).length)
  const isInside = index >= 0 && index < (raw as unknown[]).length
  if (kind === "map") (raw as Map<unknown, unknown>).set(tracker._storedKey(key), to)
  else if (kind === "set") (raw as Set<unknown>).add(tracker._storedKey(key))
  else if (!setOwn(raw, key as PropertyKey, to)) return false
  if (Object.is(from, to)) {
    if (currentOrigin) return true
    tracker._valueTriggers?.get(key)?._onRepeat?.()
    for (const recorder of recordersOf(tracker)) recorder._touch?.(tracker, key)
  } else if (index < 0) {
    commitKey(tracker, key, from, to)
  } else {
    const _removed = from === ABSENT ? new Array(isInside ? 1 : 0) : [from]
    const _added: unknown[] = []
    _added[index - _index] = to
    commit({ _tracker: tracker, _origin: currentOrigin, _index, _removed, _added })
  }
  return true
}

export function drop(tracker: Tracker, key: unknown): boolean {
  const raw = tracker._raw
  return editKey(tracker, key, () =>
    raw instanceof Map || raw instanceof Set
      ? raw.delete(tracker._storedKey(key))
      : Reflect.deleteProperty(raw, key as PropertyKey),
  )
}

/** Gives a container exactly these entries, in this order, and touches only what differs. */
export function refill(tracker: Tracker, entries: Entry[]): void {
  const wanted = new Map(entries)
  const raw = tracker._raw
  if (Array.isArray(raw)) {
    editItems(tracker, () => {
      raw.length = 0
      for (const [key, value] of entries) setOwn(raw, key as string, value)
    })
    return
  }
  const kept: Entry[] = []
  for (const entry of tracker._entries()) {
    if (wanted.has(entry[0])) kept.push(entry)
    else drop(tracker, entry[0])
  }
  // A key can only be added at the end. So from the first that is out of order, all are added anew.
  let inOrder = true
  entries.forEach(([key, value], index) => {
    inOrder &&= index < kept.length && Object.is(kept[index]?.[0], key)
    const descriptor = inOrder
      ? undefined
      : Object.getOwnPropertyDescriptor(raw, key as PropertyKey)
    if (!inOrder) drop(tracker, key)
    // `put` would make a getter's function the value.
    if (descriptor?.get)
      editKey(tracker, key, () => Object.defineProperty(raw, key as PropertyKey, descriptor))
    else if (!inOrder || !Object.is(kept[index]?.[1], value)) put(tracker, key, value)
  })
}

/** Runs `run`, and undoes its edits to deep objects if it throws. Calls must not be nested. */
export function transaction<T>(run: () => T): T {
  const log = new Map<Tracker, Entry[]>()
  undoLog = log
  try {
    return run()
  } catch (error) {
    undoLog = undefined
    // Last first, so that a branch is as it was before it is put back in its place.
    for (const [tracker, entries] of [...log].reverse()) refill(tracker, entries)
    throw error
  } finally {
    undoLog = undefined
  }
}
