/** Every change to a tracked container goes through here, and becomes an edit in the record. */

import { setOwn } from "../checks.js"
import { publish } from "../graph/scheduler.js"
import { hooks } from "../hooks.js"
import { announce } from "./announce.js"
import { itemAt, replaceItems, toIndex } from "./items.js"
import { recordersOf, relink } from "./links.js"
import { currentOrigin, type Edit, type KeyEdit, type Splice } from "./record.js"
import { ABSENT, type Entry, type Tracker, toRaw } from "./tracker.js"

/** While a transaction runs: what each container held before its first edit. */
let undoLog: Map<Tracker, Entry[]> | undefined

function prepare(tracker: Tracker): void {
  if (undoLog && !undoLog.has(tracker)) undoLog.set(tracker, tracker._entries())
}

const keyEdit = (_tracker: Tracker, _key: unknown, _from: unknown, _to: unknown): KeyEdit => ({
  _tracker,
  _origin: currentOrigin,
  _key,
  _from,
  _to,
})

const spliceEdit = (
  _tracker: Tracker,
  _index: number,
  _removed: unknown[],
  _added: unknown[],
): Splice => ({ _tracker, _origin: currentOrigin, _index, _removed, _added })

/** Tells recorders and readers of edits that have been made to one container, as one change. */
function commit(tracker: Tracker, edits: Edit[]): void {
  if (!edits.length) return
  DEV: hooks._edited?.(tracker)
  for (const edit of edits) {
    relink(edit)
    for (const recorder of recordersOf(tracker)) recorder._hear(edit)
    announce(edit)
  }
  publish()
}

/** Runs `mutate`, which changes the raw container under `keys` only. None may be an array's index. */
export function editKeys<T>(tracker: Tracker, keys: unknown[], mutate: () => T): T {
  prepare(tracker)
  for (const recorder of recordersOf(tracker)) recorder._beforeDelete?.(tracker)
  const before = keys.map(key => tracker._peek(key))
  const result = mutate()
  const edits = keys.map((key, index) => keyEdit(tracker, key, before[index], tracker._peek(key)))
  commit(
    tracker,
    edits.filter(edit => !Object.is(edit._from, edit._to)),
  )
  return result
}

/** Runs `mutate`, which changes the raw container under one key of any kind. */
export function editKey<T>(tracker: Tracker, key: unknown, mutate: () => T): T {
  const index = tracker._kind === "array" ? toIndex(key) : -1
  return index < 0 ? editKeys(tracker, [key], mutate) : editItems(tracker, mutate, index, index + 1)
}

/** The splice from `before` to `after`, without the items at both ends that are the same. */
function trimmedSplice(
  tracker: Tracker,
  index: number,
  before: unknown[],
  after: unknown[],
): Edit[] {
  const isSame = (old: number, now: number): boolean =>
    Object.is(itemAt(before, old), itemAt(after, now))
  const shortest = Math.min(before.length, after.length)
  let head = 0
  let tail = 0
  while (head < shortest && isSame(head, head)) head++
  while (head + tail < shortest && isSame(before.length - tail - 1, after.length - tail - 1)) tail++
  if (head === before.length && head === after.length) return []
  const middleOf = (items: unknown[]): unknown[] =>
    items.slice(head, items.length - tail).map(toRaw)
  return [spliceEdit(tracker, index + head, middleOf(before), middleOf(after))]
}

/** Runs `mutate`, which replaces a raw array's items from `start` up to `end` by any number of others. */
export function editItems<T>(tracker: Tracker, mutate: () => T, start = 0, end = Infinity): T {
  prepare(tracker)
  const array = tracker._raw as unknown[]
  const { length } = array
  const from = Math.min(start, length)
  // On a sealed array, `shift` moves all the items and only then throws.
  const to = Object.isExtensible(array) ? Math.min(end, length) : length
  const before = array.slice(from, to)
  try {
    return mutate()
  } finally {
    const after = array.slice(from, to + array.length - length)
    commit(tracker, trimmedSplice(tracker, from, before, after))
  }
}

/** Replaces `count` items of an array by `items`, and returns those that it took out. */
export const splice = (
  tracker: Tracker,
  index: number,
  count: number,
  items: unknown[],
): unknown[] =>
  editItems(
    tracker,
    () => replaceItems(tracker._raw as unknown[], index, count, items.map(toRaw)),
    index,
    index + count,
  )

/** A write to an index of an array that had `length` items. Past the end, it also adds holes. */
function itemEdit(
  tracker: Tracker,
  index: number,
  length: number,
  from: unknown,
  to: unknown,
): Edit {
  if (index < length)
    return spliceEdit(tracker, index, from === ABSENT ? new Array(1) : [from], [to])
  const added: unknown[] = []
  added[index - length] = to
  return spliceEdit(tracker, length, [], added)
}

/** The commonest write, so it takes a shorter way than `editKey`. */
export function put(tracker: Tracker, key: unknown, value: unknown): boolean {
  prepare(tracker)
  const { _raw: raw, _kind: kind } = tracker
  const from = tracker._peek(key)
  const to = kind === "set" ? key : toRaw(value)
  const index = kind === "array" ? toIndex(key) : -1
  const length = index < 0 ? 0 : (raw as unknown[]).length
  if (kind === "map") (raw as Map<unknown, unknown>).set(tracker._storedKey(key), to)
  else if (kind === "set") (raw as Set<unknown>).add(tracker._storedKey(key))
  else if (!setOwn(raw, key as PropertyKey, to)) return false
  if (!Object.is(from, to)) {
    commit(tracker, [
      index < 0 ? keyEdit(tracker, key, from, to) : itemEdit(tracker, index, length, from, to),
    ])
  } else if (!currentOrigin) {
    for (const recorder of recordersOf(tracker)) recorder._touch?.(tracker, key)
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
  let inOrder = true
  entries.forEach(([key, value], index) => {
    inOrder &&= index < kept.length && Object.is(kept[index]?.[0], key)
    if (!inOrder) drop(tracker, key)
    if (!inOrder || !Object.is(kept[index]?.[1], value)) put(tracker, key, value)
  })
}

/** Runs `run`, and undoes its edits to deep objects if it throws. */
export function transaction<T>(run: () => T): T {
  const outer = undoLog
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
    undoLog = outer
  }
}
