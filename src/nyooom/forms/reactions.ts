/**
 * What each event of a field means for its `Control`. With the writes and the reset in `control.ts`,
 * this is the table "who has the newest value" of docs/architecture.md.
 */

import { effectQueue, enqueue } from "../../observable/graph/scheduler.js"
import { isolate } from "../../observable/scope/context.js"
import { loading } from "../../observable/scope/loading.js"
import { withNativeMembers } from "../elements/native-members.js"
import { type Control, controlsOf } from "./control.js"
import { afterEvent, afterListeners } from "./event-order.js"
import { hasFocus } from "./fields.js"
import { hearEqualWrites } from "./unparsable.js"

type Reaction = (control: Control, event: Event) => void

/** The controls of the radios that share a name with this one. They get no event as they lose the check. */
function rivalsOf({ _node: field, _key: key }: Control): Control[] {
  if (field.type !== "radio" || !field.name || key === "value") return []
  return [...(withNativeMembers(field.getRootNode() as Element).querySelectorAll?.("input") ?? [])]
    .filter(other => other !== field && other.name === field.name && other.form === field.form)
    .flatMap(controlsOf)
}

/** The field is newer if it differs from what it showed, or if the event `isCertain` of an entry. */
function lookForEntry(control: Control, event: Event, isCertain?: boolean): void {
  if ((isCertain && !control._writeAttribute) || control._hasEntry()) control._takeEntry()
  // A custom element changes its property only after this, and `_takeRewrite` will find that.
  else if (control._writeAttribute)
    isolate(() => (control._stateAfterEntry = control._target?.peek()))
  for (const rival of rivalsOf(control)) if (rival._hasEntry()) rival._takeEntry()
  afterListeners(event, control._takeRewrite)
}

/** The field is written again in the flush, with whatever had to wait. */
function endComposition(control: Control): void {
  control._composition = undefined
  enqueue(effectQueue, control)
}

function onInput(control: Control, event: Event): void {
  hearEqualWrites(control, event)
  // The browser's last `input` of a composition repeats the text, which a write may have outdated.
  // So a real `input` on a `value` counts only if the text differs. A synthetic one always counts.
  lookForEntry(control, event, !(event.isTrusted && control._key === "value"))
}

const TOGGLED: Record<string, Reaction> = {
  toggle: lookForEntry,
  close: (control, event) => lookForEntry(control, event, true),
}

const TYPED: Record<string, Reaction> = {
  input: onInput,
  // It mostly repeats what `input` told, and then a write that came after the typing stands.
  change: lookForEntry,
  compositionstart(control) {
    control._composition = hasFocus(control._node) ? "focused" : "unfocused"
  },
  compositionend: endComposition,
  focus(control, event) {
    endComposition(control)
    hearEqualWrites(control, event)
  },
  // An emptied number field now shows the default that a setter may have put in the state.
  blur: control => control._node.value || enqueue(effectQueue, control),
}

const CLICKED: Record<string, Reaction> = {
  input: onInput,
  change: lookForEntry,
  // The browser takes a prevented click back, and with it whatever was shown meanwhile.
  click(control, event) {
    const affected = [control, ...rivalsOf(control)]
    afterEvent(event, () => {
      if (event.defaultPrevented) for (const each of affected) each._showState()
    })
  },
}

/** The events that a key listens for. The keys that are missing here never write their state. */
export const REACTIONS: Record<string, Record<string, Reaction> | undefined> = {
  value: TYPED,
  checked: CLICKED,
  group: CLICKED,
  files: CLICKED,
  open: TOGGLED,
  modal: TOGGLED,
}

/** After Back, the browser fills fields in again. A state that has a value may be newer than that. */
export function afterRestoring(control: Control): void {
  Promise.all(loading).then(() =>
    setTimeout(() => (`${control._state || ""}` ? control._showState() : control._takeRewrite())),
  )
}
