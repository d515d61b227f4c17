/**
 * The record of edits. Merging, undo and sync all have to know what was done to the data, and
 * comparing snapshots can only guess: a `shift` looks like a write to every index. The proxy sees
 * each edit as it is made, so `edit.ts` describes it and hands it to every recorder above it.
 *
 * Invariant: taking back a container's edits, newest first, gives what it held before them.
 *
 * An item has moved if one edit takes it out and another, or the same one, puts it in. A container
 * that is put in is one value in one edit, and its contents are not listed.
 */

import { batch } from "../graph/scheduler.js"
import { hooks } from "../hooks.js"
import type { Tracker } from "./tracker.js"

interface AnyEdit {
  /** The container that was edited. */
  _tracker: Tracker
  /** What `receive` was given, or undefined for an edit of the user's own. */
  _origin: object | undefined
}

/** A key was set or deleted. Values are raw or `ABSENT`. In a Set, a member is its own value. */
export interface KeyEdit extends AnyEdit {
  _key: unknown
  _from: unknown
  _to: unknown
}

/** Any change to the items or the length of an array. Items are raw, and holes stay holes. */
export interface Splice extends AnyEdit {
  _index: number
  _removed: unknown[]
  _added: unknown[]
}

export type Edit = KeyEdit | Splice

export const isSplice = (edit: Edit): edit is Splice => !!(edit as Splice)._added

/** How much longer a splice has made its array. */
export const growthOf = (splice: Splice): number => splice._added.length - splice._removed.length

/** Hears of every edit at or below a tracker. See `addRecorder`. */
export interface Recorder {
  /** Called when the container has changed, and before any reader wakes. It must write nothing. */
  _hear(edit: Edit): void
  /** The user has assigned the value that was there, which is no edit. */
  _touch?(tracker: Tracker, key: unknown): void
  /** A key may be about to be deleted, so this is the last chance to see in which order they stood. */
  _beforeDelete?(tracker: Tracker): void
}

/** The `_origin` of the edits that are being made now. */
export let currentOrigin: object | undefined

/**
 * Runs `run`, whose edits came from elsewhere, such as another tab. It is a batch, so listeners run
 * after it, and what they write is the user's own again.
 */
export const receive = <T>(origin: object, run: () => T): T =>
  batch(() => {
    const outer = currentOrigin
    currentOrigin = origin
    DEV: hooks._receiving?.(true)
    try {
      return run()
    } finally {
      currentOrigin = outer
      DEV: hooks._receiving?.(!!outer)
    }
  })
