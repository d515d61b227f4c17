/**
 * Links lead from each container up to those that hold it, so that an edit can find the recorders
 * above it. Only containers with a recorder above them are linked: a discarded array is then not
 * kept alive by its items. All walks are loops, since data can be deeper than the stack.
 */

import { hooks } from "../hooks.js"
import { type Edit, existingTracker, type Recorder, type Tracker, trackerOf } from "./tracker.js"

type Step = (child: Tracker, parent: Tracker, key?: unknown) => boolean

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
  } else if (child._otherParents?.delete(parent) && !child._otherParents.size) {
    child._otherParents = undefined
  }
}

/** Adds a link, and returns whether the child's own children now need theirs. */
const attach: Step = (child, parent, key) => {
  const wasLinked = isLinked(child)
  setPlaces(child, parent, placesIn(child, parent) + 1)
  child._lastKey = key
  if (!wasLinked) child._home = parent._home ?? parent
  return !wasLinked
}

const detach: Step = (child, parent) => {
  const places = placesIn(child, parent)
  if (places) setPlaces(child, parent, places - 1)
  if (places === 1) child._lastKey = undefined
  if (isLinked(child)) return false
  child._home = undefined
  DEV: hooks._unlinked?.(child)
  return places > 0
}

function spread(top: Tracker, step: Step): void {
  const pending = [top]
  let parent = top
  const visit = (child: Tracker, key: unknown): unknown =>
    step(child, parent, key) && pending.push(child)
  for (parent of pending) parent._eachChild(visit)
}

export function link(value: unknown, parent: Tracker, key: unknown): void {
  const child = trackerOf(value)
  if (child && attach(child, parent, key)) spread(child, attach)
}

export function unlink(value: unknown, parent: Tracker): void {
  const child = existingTracker(value)
  if (child && detach(child, parent)) spread(child, detach)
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

/** The given trackers and all that hold them, at any height, but none above `top`. */
export function ancestry(start: Iterable<Tracker>, top?: Tracker): Set<Tracker> {
  const reached = new Set(start)
  for (const tracker of reached) {
    if (tracker === top) continue
    if (tracker._parent) reached.add(tracker._parent)
    for (const other of tracker._otherParents?.keys() ?? []) reached.add(other)
  }
  return reached
}

/** Beyond this height a chain of single parents may be a cycle. */
const PLAIN_HEIGHT = 32

function isPlainChain(start: Tracker): boolean {
  let above: Tracker | undefined = start
  for (let height = 0; above && !above._otherParents && height < PLAIN_HEIGHT; height++) {
    above = above._parent
  }
  return !above
}

/** Tells each recorder at or above `tracker` of its edits or, without any, that `key` was assigned. */
export function record(tracker: Tracker, edits: Edit[] | undefined, key?: unknown): void {
  const tell = ({ _recorders }: Tracker): void => {
    if (!_recorders) return
    for (const recorder of _recorders) {
      if (edits) recorder._record(tracker, edits)
      else recorder._touch?.(tracker, key)
    }
  }
  if (!isPlainChain(tracker)) ancestry([tracker]).forEach(tell)
  else for (let above: Tracker | undefined = tracker; above; above = above._parent) tell(above)
}
