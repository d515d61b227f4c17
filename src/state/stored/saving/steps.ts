/**
 * Firefox stops the script of a closing tab wherever it is, without running `finally`, and then
 * still sends events. A state that was stopped between reading an entry and showing it would take
 * what the other tabs have added for its own removals, and save that.
 */

import { batch } from "../../../observable/graph/scheduler.js"

let depth = 0
let isCutOff = false

/** Whether a step never ended, so that the values in memory cannot be trusted. */
export const wasCutOff = (): boolean => isCutOff

/** A batch during which the values in memory and the entries are out of step. */
export function step<T>(run: () => T): T {
  // A microtask runs on an empty stack, so any step that is open then will never end.
  if (!depth++) Promise.resolve().then(() => (isCutOff = depth > 0))
  try {
    return batch(run)
  } finally {
    depth--
  }
}
