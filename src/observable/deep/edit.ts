/** Every change to a tracked container goes through here. */

import { setOwn } from "../checks.js"
import { batch } from "../graph/scheduler.js"
import { isLinked, link, reach, unlink } from "./links.js"
import { ABSENT, type Edit, type Entry, type Tracker, toRaw } from "./tracker.js"

/** While a transaction runs: what each container held before its first edit. */
let undoLog: Map<Tracker, [entries: Entry[], editedAt: number]> | undefined

function prepare(tracker: Tracker): void {
  if (undoLog && !undoLog.has(tracker))
    undoLog.set(tracker, [tracker._entries(), tracker._editedAt])
}

function commit(tracker: Tracker, candidates: Edit[]): void {
  const edits = candidates.filter(([, from, to]) => !Object.is(from, to))
  if (!edits.length) return
  if (isLinked(tracker)) {
    const isMap = tracker._kind === "map"
    // New links first, so that an item which only moves keeps the links below it.
    for (const [key, from, to] of edits) {
      link(to, tracker)
      if (isMap && from === ABSENT) link(key, tracker)
    }
    for (const [key, from, to] of edits) {
      unlink(from, tracker)
      if (isMap && to === ABSENT) unlink(key, tracker)
    }
  }
  batch(() => {
    for (const above of reach([tracker], each => each._parents)) {
      for (const recorder of above._recorders) recorder._record(tracker, edits)
    }
    tracker._announce(edits)
  })
}

/** Runs `mutate`, which changes the raw container under `keys` only, as one change. */
export function editKeys<T>(tracker: Tracker, keys: unknown[], mutate: () => T): T {
  prepare(tracker)
  const before = keys.map(key => tracker._peek(key))
  const result = mutate()
  commit(
    tracker,
    keys.map((key, index) => [key, before[index], tracker._peek(key)]),
  )
  return result
}

const itemAt = (array: unknown[], index: number): unknown =>
  index in array ? toRaw(array[index]) : ABSENT

/** Runs `mutate`, which changes a raw array from `start` onwards only, as one change. */
export function editItems<T>(tracker: Tracker, start: number, mutate: () => T): T {
  prepare(tracker)
  const array = tracker._raw as unknown[]
  const { length } = array
  const before = array.slice(start)
  try {
    return mutate()
  } finally {
    const edits: Edit[] = []
    for (let index = start; index < length || index < array.length; index++) {
      const from = itemAt(before, index - start)
      const to = itemAt(array, index)
      if (!Object.is(from, to)) edits.push([`${index}`, from, to])
    }
    edits.push(["length", length, array.length])
    commit(tracker, edits)
  }
}

export function put(tracker: Tracker, key: unknown, value: unknown): boolean {
  const raw = tracker._raw
  const keys = Array.isArray(raw) ? [key, "length"] : [key]
  return editKeys(tracker, keys, () => {
    if (raw instanceof Set) return !!raw.add(tracker._storedKey(key))
    if (raw instanceof Map) return !!raw.set(tracker._storedKey(key), toRaw(value))
    return setOwn(raw, key as PropertyKey, toRaw(value))
  })
}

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
    editItems(tracker, 0, () => {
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
