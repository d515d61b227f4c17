/**
 * Keeps what the user did to the server's page. The app's first render writes its state to each
 * field, over what was typed. So each entry is noted before that, and is made again afterwards.
 * Typed text is never overwritten at all, as that would move the caret and end a composition.
 */

import type { Dictionary } from "../../observable/checks.js"
import { announce, kindOfField, noteEntry } from "../app/entries.js"
import { syncControl } from "../forms/control.js"
import type { Field } from "../forms/fields.js"
import { hash } from "./numbering.js"

/** Called after the render. `isClaimed` says whether the element is part of the app. */
export type Replay = (isClaimed: boolean) => void

const identityOf = (field: Field): string => `${kindOfField(field)} ${field.name} ${field.id}`

/**
 * Hides members of an element behind plain properties until the replay. The render writes to those
 * and believes that the element shows its state, so the user's value is news to it afterwards.
 */
function hide(element: Element, members: Dictionary, replay: Replay): Replay {
  Object.defineProperties(element, Object.getOwnPropertyDescriptors(members))
  return isClaimed => {
    for (const name in members) Reflect.deleteProperty(element, name)
    replay(isClaimed)
  }
}

function noteField(field: Field): Replay | undefined {
  const entry = noteEntry(field)
  if (!entry) return undefined
  const identity = identityOf(field)
  const isText = !field.options && field.checked === field.defaultChecked
  return hide(
    field,
    isText ? { value: field.defaultValue, setSelectionRange() {} } : {},
    isClaimed => {
      if (!isClaimed) return
      if (identityOf(field) === identity && entry(field)) return announce(field)
      // With other data, the app has made another field of this one, and the entry is not meant for it.
      if (isText) field.value = field.defaultValue
      else if (!field.options) field.checked = field.defaultChecked
      syncControl(field, true)
    },
  )
}

/** Notes what the user did to an element, if anything. The result tells the app of it. */
export function noteChange(element: Element, tag: string, notes: string[]): Replay | undefined {
  const hideAndSend = (members: Dictionary, type: string): Replay =>
    hide(element, members, isClaimed => isClaimed && announce(element, [type]))
  // The last note of an editable element is a hash of the server's text.
  const editable = notes.at(-1)
  if (editable?.[0] === "=" && editable !== `=${hash(element.textContent)}`)
    return hideAndSend({ textContent: "", innerText: "", innerHTML: "" }, "input")
  if (tag !== "details" && tag !== "dialog") return noteField(element as Field)
  const wasOpen = notes.includes("open")
  return (element as Field).open === wasOpen
    ? undefined
    : hideAndSend({ open: wasOpen, close() {} }, "toggle")
}
