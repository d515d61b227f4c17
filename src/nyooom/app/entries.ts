/**
 * An entry is what a user has typed, ticked or chosen in a server's page before its script came.
 * `takeOver` and `hydrate` both note the entries first, and make them again once the app is live.
 */

import { withNativeMembers } from "../elements/native-members.js"
import type { Field } from "../forms/fields.js"

/** Puts a noted entry in a field. Returns false if that field cannot show it. */
export type Entry = (field: Field) => boolean

export const isTick = (field: Field): boolean => field.type === "checkbox" || field.type === "radio"

/** An entry fits only a field of the same kind: a password must not end up in a search box. */
export const kindOfField = (field: Field): string =>
  `${field.localName} ${field.type} ${isTick(field) && field.value}`

const chosenIn = (select: Field): string[] =>
  [...select.options].filter(option => option.selected).map(option => option.value)

const shownBy = (field: Field): string =>
  JSON.stringify(field.options ? chosenIn(field) : field.value)

/** Whether a field differs from what its markup gives. */
function wasTouched(field: Field): boolean {
  if (isTick(field)) return field.checked !== field.defaultChecked
  if (field.value === field.defaultValue) return false
  // A browser fills in and clamps values itself, as for a range. A copy that is reset shows how.
  const pristine = field.cloneNode(true) as Field
  const form = field.ownerDocument.createElement("form")
  pristine.removeAttribute("form")
  form.append(pristine)
  withNativeMembers(form).reset()
  return shownBy(field) !== shownBy(pristine)
}

/** Notes the entry in an input, a textarea or a select, if it has one. */
export function noteEntry(old: Field): Entry | undefined {
  if (!wasTouched(old)) return
  const { checked, files, type, value } = old
  // The entry of a group of radios is the one that has gained the check.
  if (type === "radio" && !checked) return
  const chosen = old.options && new Set(chosenIn(old))
  return field => {
    if (chosen) {
      const options = [...field.options]
      if (!field.multiple && !options.some(option => chosen.has(option.value))) return false
      for (const option of options) option.selected = chosen.has(option.value)
    } else if (isTick(field)) {
      field.checked = checked
    } else if (files) {
      field.files = files
    } else if (field.value !== value) {
      field.value = value
    }
    return true
  }
}

/** Sends the events of an entry, which take it to the field's Observable and to listeners. */
export function announce(field: Element, types = ["input", "change"]): void {
  for (const type of types)
    field.dispatchEvent(new Event(type, { bubbles: true, composed: type === "input" }))
}

/** The same for a `details` or a `dialog`. Not every browser has `ToggleEvent`. */
export function announceToggle(element: Field): void {
  const newState = element.open ? "open" : "closed"
  element.dispatchEvent(Object.assign(new Event("toggle"), { newState }))
}
