/**
 * An edit deep in the data has to reach the recorders above it, but plain objects do not know what
 * holds them. So each tracker is linked to the trackers of the containers that hold it.
 *
 * Invariant: a container is linked to a parent exactly while that holds it and has a recorder at or
 * above it. So a discarded array is not kept alive by its items. Links are counted, so a removed branch
 * that holds a cycle stays linked within itself.
 *
 * A branch that is taken out is often edited and put in again, as when a card changes columns. So
 * until the end of that flush, its edits still reach the recorders above its old place.
 *
 * All walks are loops, since data can be deeper than the stack.
 */

import { enqueue, type Job, settledQueue } from "../graph/scheduler.js"
import { hooks } from "../hooks.js"
import { type Edit, isSplice, type Recorder } from "./record.js"
import { ABSENT, existingTracker, type Tracker, trackerOf } from "./tracker.js"

type Step = (child: Tracker, parent: Tracker, key?: unknown) => boolean

/** Whether a recorder is at or above a container. */
export const isLinked = (tracker: Tracker): boolean =>
  !!(tracker._parent || tracker._otherParents || tracker._recorders)

/** In how many places `parent` holds `child`. */
export const placesIn = (child: Tracker, parent: Tracker): number =>
  child._parent === parent ? child._places : (child._otherParents?.get(parent) ?? 0)

function setPlaces(child: Tracker, parent: Tracker, places: number): void {
  if (child._parent === parent || !(child._parent || child._otherParents?.has(parent))) {
    child._parent = places ? parent : undefined
    child._places = places
  } else if (places) {
    child._otherParents = (child._otherParents ?? new Map()).set(parent, places)
  } else {
    child._otherParents?.delete(parent)
  }
  // An item that is added to one list and then removed from another ends with one plain parent again.
  const others = child._otherParents
  if (!others || others.size > (child._parent ? 0 : 1)) return
  for (const only of others) [child._parent, child._places] = only
  child._otherParents = undefined
}

/** Adds a link, and returns whether the child's own children now need theirs. */
const attach: Step = (child, parent, key) => {
  const wasLinked = isLinked(child)
  setPlaces(child, parent, placesIn(child, parent) + 1)
  child._lastKey = key
  if (!wasLinked) child._home = parent._home ?? parent
  return !wasLinked
}

const departed: Tracker[] = []

const forgetFormerParents: Job = {
  _run() {
    for (const tracker of departed.splice(0)) tracker._formerParent = undefined
  },
}

/** Removes a link, and returns whether the child's own children now lose theirs. */
const detach: Step = (child, parent) => {
  const places = placesIn(child, parent)
  if (places) setPlaces(child, parent, places - 1)
  if (places === 1) {
    child._lastKey = undefined
    child._formerParent = parent
    departed.push(child)
    enqueue(settledQueue, forgetFormerParents)
  }
  if (isLinked(child)) return false
  child._home = undefined
  DEV: hooks._unlinked?.(child)
  return places > 0
}

/** Takes `step` for each child of `top`, and goes on below those for which it returns true. */
function spread(top: Tracker, step: Step): void {
  const pending = [top]
  let parent = top
  const visit = (child: Tracker, key: unknown): unknown =>
    step(child, parent, key) && pending.push(child)
  for (parent of pending) parent._eachChild(visit)
}

function link(value: unknown, parent: Tracker, key: unknown): void {
  const child = trackerOf(value)
  if (child && attach(child, parent, key)) spread(child, attach)
}

function unlink(value: unknown, parent: Tracker): void {
  const child = existingTracker(value)
  if (child && detach(child, parent)) spread(child, detach)
}

/** Follows an edit. New links come first, so that a `sort` does not unlink and link all inside its items. */
export function relink(edit: Edit): void {
  const parent = edit._tracker
  if (!isLinked(parent)) return
  if (isSplice(edit)) {
    let index = edit._index
    // `Object.values` skips holes at no cost, and `list[1e9] = item` makes many.
    for (const item of Object.values(edit._added)) link(item, parent, index++)
    for (const item of Object.values(edit._removed)) unlink(item, parent)
  } else {
    const { _key: key, _from: from, _to: to } = edit
    link(to, parent, key)
    // The key of a Map can be a container too.
    if (parent._kind === "map" && from === ABSENT) link(key, parent, key)
    if (parent._kind === "map" && to === ABSENT) unlink(key, parent)
    unlink(from, parent)
  }
}

export function addRecorder(tracker: Tracker, recorder: Recorder): void {
  const wasLinked = isLinked(tracker)
  tracker._recorders = [...(tracker._recorders ?? []), recorder]
  if (!wasLinked) spread(tracker, attach)
}

export function removeRecorder(tracker: Tracker, recorder: Recorder): void {
  const others = tracker._recorders?.filter(other => other !== recorder)
  tracker._recorders = others?.length ? others : undefined
  if (!isLinked(tracker)) spread(tracker, detach)
}

/**
 * The given trackers and all that hold them, at any height, but none above `top`. `withFormer` adds
 * those that held them earlier in this flush.
 */
export function ancestry(
  start: Iterable<Tracker>,
  top?: Tracker,
  withFormer?: boolean,
): Set<Tracker> {
  const reached = new Set(start)
  for (const tracker of reached) {
    if (tracker === top) continue
    if (tracker._parent) reached.add(tracker._parent)
    for (const other of tracker._otherParents?.keys() ?? []) reached.add(other)
    if (withFormer && tracker._formerParent) reached.add(tracker._formerParent)
  }
  return reached
}

/** Data may be cyclic, so the quick walk below gives up at this height. */
const PLAIN_HEIGHT = 32

const NO_RECORDERS: Recorder[] = []

/** The recorders that hear of edits to `tracker`, each once. */
export function recordersOf(tracker: Tracker): Recorder[] {
  // Most data is a tree with its recorders in one place, and this loop finds those without a Set.
  let found = NO_RECORDERS
  let above: Tracker | undefined = tracker
  for (let height = 0; above; above = above._parent) {
    if (above._otherParents || above._formerParent || height++ > PLAIN_HEIGHT) {
      return [...ancestry([tracker], undefined, true)].flatMap(each => each._recorders ?? [])
    }
    if (above._recorders) found = found.length ? found.concat(above._recorders) : above._recorders
  }
  return found
}
