/** Reading and writing the state of form controls. */

import { toText } from "../attributes/attribute-text.js"

/** The `value` that an option, radio or checkbox was given, so that a number comes back as one. */
export const GIVEN = Symbol()

export type Field = HTMLInputElement &
  Pick<HTMLSelectElement, "options"> & { [GIVEN]?: unknown } & Record<string, unknown>

export const asText = (value: unknown): string => `${value ?? ""}`

const isNumeric = (field: Field): boolean => field.type === "number" || field.type === "range"

const choiceOf = (choice: { value: string; [GIVEN]?: unknown }): unknown =>
  typeof choice[GIVEN] === "number" ? choice[GIVEN] : choice.value

const chooses = (state: unknown, choice: { value: string }): boolean =>
  [state].flat().some(item => asText(item) === choice.value)

/** What the state should be for the field to show what it does. */
export function readField(field: Field, key: string, state: unknown, wasReset?: boolean): unknown {
  if (key === "group") {
    const chosen = chooses(state, field)
    if (field.checked === chosen) return state
    if (field.type === "radio") return field.checked ? choiceOf(field) : wasReset ? null : state
    const others = [state ?? []].flat().filter(item => !chooses(item, field))
    return field.checked ? [...others, choiceOf(field)] : others
  }
  if (key !== "value") return field[key]
  if (field.localName === "select") {
    const chosen = [...field.options].filter(option => option.selected).map(choiceOf)
    return field.multiple ? chosen : (chosen[0] ?? "")
  }
  return isNumeric(field) ? (field.value ? Number(field.value) : null) : field.value
}

/** The first value is also the default, which a form reset and the markup show. */
function setFlag(
  field: Record<string, unknown>,
  key: string,
  on: boolean,
  initial?: boolean,
): void {
  const defaultKey = `default${key[0]?.toUpperCase()}${key.slice(1)}`
  if (initial && defaultKey in field) field[defaultKey] = on
  if (field[key] !== on) field[key] = on
}

function setText(field: Field, state: unknown, initial?: boolean): void {
  const text = typeof state === "boolean" ? `${state}` : toText(field, "value", state)
  if (initial && text) field.defaultValue = text
  const { value, selectionStart, selectionEnd } = field
  // `7.` and `7.0` are 7 on their way to 7.05.
  if (value === text || (typeof state === "number" && value.trim() && Number(value) === state))
    return
  field.value = text
  if (selectionEnd == null || !field.matches(":focus")) return
  // If the change was before the caret, the caret keeps its distance from the end.
  const shift = text.endsWith(value.slice(selectionEnd)) ? text.length - value.length : 0
  field.setSelectionRange(
    Math.max((selectionStart as number) + shift, 0),
    Math.max(selectionEnd + shift, 0),
  )
}

export function writeField(field: Field, key: string, state: unknown, initial?: boolean): void {
  if (key === "group") {
    setFlag(field, "checked", state != null && chooses(state, field), initial)
  } else if (key !== "value") {
    // Only `close()` ends a modal dialog's hold on the page.
    if (key === "open" && !state) (field.close as (() => void) | undefined)?.call(field)
    setFlag(field, key, !!state, initial)
  } else if (field.localName !== "select") {
    field[GIVEN] = state
    setText(field, state, initial)
  } else {
    if (!field.multiple) field.value = asText(state)
    for (const option of field.options) {
      const on = field.multiple ? state != null && chooses(state, option) : option.selected
      setFlag(option as unknown as Field, "selected", on, initial)
    }
  }
}
