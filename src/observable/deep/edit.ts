/** Every change to a tracked container goes through here. */

import { setOwn } from "../checks.js"
import { hooks } from "../hooks.js"
import { isLinked, link, record, unlink } from "./links.js"
import { ABSENT, type Edit, type Entry, type Tracker, toRaw } from "./tracker.js"

/** While a transaction runs: what each container held before its first edit. */
let undoLog: Map<Tracker, [entries: Entry[], editedAt: number]> | undefined

function prepare(tracker: Tracker): void {
  if (undoLog && !undoLog.has(tracker))
    undoLog.set(tracker, [tracker._entries(), tracker._editedAt])
}

function relink(tracker: Tracker, edits: Edit[]): void {
  const isMap = tracker._kind === "map"
  // New links first, so that an item which only moves keeps the links below it.
  for (const edit of edits) {
    link(edit[2], tracker, edit[0])
    if (isMap && edit[1] === ABSENT) link(edit[0], tracker, edit[0])
  }
  for (const edit of edits) {
    unlink(edit[1], tracker)
    if (isMap && edit[2] === ABSENT) unlink(edit[0], tracker)
  }
}

function commit(tracker: Tracker, edits: Edit[]): void {
  if (!edits.length) return
  DEV: hooks._edited?.(tracker)
  if (isLinked(tracker)) {
    relink(tracker, edits)
    record(tracker, edits)
  }
  tracker._announce(edits)
}

const differs = ([, from, to]: Edit): boolean => !Object.is(from, to)

/** Runs `mutate`, which changes the raw container under `keys` only, as one change. */
export function editKeys<T>(tracker: Tracker, keys: unknown[], mutate: () => T): T {
  prepare(tracker)
  const before = keys.map(key => tracker._peek(key))
  const result = mutate()
  commit(
    tracker,
    keys.map((key, index): Edit => [key, before[index], tracker._peek(key)]).filter(differs),
  )
  return result
}

const itemAt = (array: unknown[], index: number): unknown =>
  index in array ? toRaw(array[index]) : ABSENT

/** Runs `mutate`, which changes a raw array from `start` up to `end` only, as one change. */
export function editItems<T>(tracker: Tracker, mutate: () => T, start = 0, end = Infinity): T {
  prepare(tracker)
  const array = tracker._raw as unknown[]
  const { length } = array
  const before = array.slice(start, end)
  try {
    return mutate()
  } finally {
    const edits: Edit[] = []
    const last = Math.min(end, Math.max(length, array.length))
    for (let index = start; index < last; index++) {
      const from = itemAt(before, index - start)
      const to = itemAt(array, index)
      if (!Object.is(from, to)) edits.push([`${index}`, from, to])
    }
    if (length !== array.length) edits.push(["length", length, array.length])
    commit(tracker, edits)
  }
}

/** The commonest write, so it takes a shorter way than `editKeys`. */
export function put(tracker: Tracker, key: unknown, value: unknown): boolean {
  prepare(tracker)
  const { _raw: raw, _kind: kind } = tracker
  const from = tracker._peek(key)
  const to = kind === "set" ? key : toRaw(value)
  if (kind === "map") (raw as Map<unknown, unknown>).set(tracker._storedKey(key), to)
  else if (kind === "set") (raw as Set<unknown>).add(tracker._storedKey(key))
  else if (kind === "array" && from === ABSENT) return extend(tracker, key as PropertyKey, to)
  else if (!setOwn(raw, key as PropertyKey, to)) return false
  if (!Object.is(from, to)) commit(tracker, [[key, from, to]])
  else record(tracker, undefined, key)
  return true
}

const extend = (tracker: Tracker, key: PropertyKey, value: unknown): boolean =>
  editKeys(tracker, [key, "length"], () => setOwn(tracker._raw, key, value))

export function drop(tracker: Tracker, key: unknown): boolean {
  const raw = tracker._raw
  return editKeys(tracker, [key], () =>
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
  const log = new Map<Tracker, [entries: Entry[], editedAt: number]>()
  undoLog = log
  try {
    return run()
  } catch (error) {
    undoLog = undefined
    // Last first, so that a branch is as it was before it is put back in its place.
    for (const [tracker, [entries, editedAt]] of [...log].reverse()) {
      refill(tracker, entries)
      tracker._editedAt = editedAt
    }
    throw error
  } finally {
    undoLog = outer
  }
}
