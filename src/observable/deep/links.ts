/**
 * Links lead from each container up to those that hold it, so that an edit can find the recorders
 * above it. Only containers with a recorder above them are linked: a discarded array is then not
 * kept alive by its items. All walks are loops, since data can be deeper than the stack.
 */

import { type Recorder, type Tracker, trackerOf } from "./tracker.js"

export const isLinked = (tracker: Tracker): boolean =>
  tracker._parents.length + tracker._recorders.length > 0

function remove<T>(list: T[], item: T): boolean {
  const index = list.lastIndexOf(item)
  if (index >= 0) list.splice(index, 1)
  return index >= 0
}

/** Adds a link, and returns whether the child's own children now need theirs. */
function attach(child: Tracker, parent: Tracker): boolean {
  const wasLinked = isLinked(child)
  child._parents.push(parent)
  return !wasLinked
}

const detach = (child: Tracker, parent: Tracker): boolean =>
  remove(child._parents, parent) && !isLinked(child)

function spread(top: Tracker, step: typeof attach): void {
  const pending = [top]
  for (const parent of pending) {
    for (const child of parent._children()) if (step(child, parent)) pending.push(child)
  }
}

export function link(value: unknown, parent: Tracker): void {
  const child = trackerOf(value)
  if (child && attach(child, parent)) spread(child, attach)
}

export function unlink(value: unknown, parent: Tracker): void {
  const child = trackerOf(value)
  if (child && detach(child, parent)) spread(child, detach)
}

export function addRecorder(tracker: Tracker, recorder: Recorder): void {
  const wasLinked = isLinked(tracker)
  tracker._recorders.push(recorder)
  if (!wasLinked) spread(tracker, attach)
}

export function removeRecorder(tracker: Tracker, recorder: Recorder): void {
  if (remove(tracker._recorders, recorder) && !isLinked(tracker)) spread(tracker, detach)
}

/** The given trackers and all that can be reached from them by `next`. */
export function reach(
  start: Iterable<Tracker>,
  next: (tracker: Tracker) => Tracker[],
): Set<Tracker> {
  const reached = new Set(start)
  for (const tracker of reached) for (const other of next(tracker)) reached.add(other)
  return reached
}
