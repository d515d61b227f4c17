/**
 * Problem: a number field that holds `5e`, or a date field with half a date, reads as empty. Its
 * state is then null or "" already. A Clear button that writes this changes nothing, and the text stays.
 *
 * Idea: such a field asks the sources of its state to tell it of equal writes too.
 *
 * Invariant: only a write clears the text. The user may be on the way to `5e3`, and the browser
 * needs the text to refuse the form.
 */

import { upstreamOf } from "../../observable/graph/signals.js"
import { Trigger } from "../../observable/graph/trigger.js"
import type { Control } from "./control.js"

// A function of its own, so that the state's hold on this callback keeps no field alive.
const clearerOf = (reference: WeakRef<Control>, event: WeakRef<Event>) => (): void => {
  // A write during the event itself only stores what was typed.
  if (!event.deref()?.eventPhase) reference.deref()?._clearUnparsable()
}

/** Called at `input`, and also at `focus`, since half a date sends no `input`. */
export function hearEqualWrites(control: Control, event: Event): void {
  if (!/number|date|time|month|week/.test(control._node.type)) return
  const clear = clearerOf(new WeakRef(control), new WeakRef(event))
  for (const node of upstreamOf(control._graph)) if (node instanceof Trigger) node._onRepeat = clear
}
