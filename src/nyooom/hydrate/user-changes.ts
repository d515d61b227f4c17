/**
 * Keeps what the user did to the server's page. The app's first render writes its state to each
 * field, over what was typed. So each entry is noted before that, and is made again afterwards.
 * Typed text is never overwritten at all, as that would move the caret and end a composition.
 * The render writes to a hidden `value` instead, and believes that the field shows its state. So the
 * user's text is news to it afterwards.
 */

import type { Dictionary } from "../../observable/checks.js"
import { announce, kindOfField, noteEntry } from "../app/entries.js"
import { syncControl } from "../forms/control.js"
import type { Field } from "../forms/fields.js"
import { hash } from "./numbering.js"

/** Something that the user has done to one element. */
export interface Change {
  /** Stand-ins for the members through which the render would undo it. See hide.ts. */
  _hidden: Dictionary
  /** Tells the app of it, after the render. */
  _replay(): void
}

const identityOf = (field: Field): string => `${kindOfField(field)} ${field.name} ${field.id}`

function noteField(field: Field): Change | undefined {
  const entry = noteEntry(field)
  if (!entry) return undefined
  const identity = identityOf(field)
  const isText = !field.options && field.checked === field.defaultChecked
  return {
    _hidden: isText ? { value: field.defaultValue, setSelectionRange() {} } : {},
    _replay() {
      if (identityOf(field) === identity && entry(field)) return announce(field)
      // With other data, the app has made another field of this one, and the entry is not meant for it.
      if (isText) field.value = field.defaultValue
      else if (!field.options) field.checked = field.defaultChecked
      syncControl(field, true)
    },
  }
}

/** Notes what the user did to an element, if anything. */
export function noteChange(element: Element, tag: string, notes: string): Change | undefined {
  // The last note of an editable element is `=` and a hash of the server's text.
  if (notes.includes("=") && !notes.endsWith(`=${hash(element.textContent)}`)) {
    return {
      _hidden: { textContent: "", innerText: "", innerHTML: "" },
      _replay: () => announce(element, ["input"]),
    }
  }
  if (/^(input|select|textarea)$/.test(tag)) return noteField(element as Field)
  const wasOpen = notes.includes("open")
  if (!/^(dialog|details)$/.test(tag) || (element as Field).open === wasOpen) return undefined
  return { _hidden: { open: wasOpen, close() {} }, _replay: () => announce(element, ["toggle"]) }
}
