/** Reading and writing the state of each kind of form control. */

import { toText } from "../attributes/attribute-text.js"
import { isInBrowser } from "../elements/document.js"
import { whenAttached } from "../lifetime/presence.js"
import { moveCaret } from "./caret.js"

/** The `value` that an option, radio or checkbox was given, so that a number or null comes back. */
export const GIVEN = Symbol()

const OPENING = Symbol()

type Choice = { value: string; [GIVEN]?: unknown }

export type Field = HTMLInputElement &
  Pick<HTMLSelectElement, "options" | "selectedIndex"> &
  Partial<Pick<HTMLDialogElement, "showModal" | "close">> &
  Choice &
  Record<string, unknown>

const asText = (value: unknown): string => `${value ?? ""}`

export const hasFocus = (field: Field): boolean =>
  (field.getRootNode?.() as Document | undefined)?.activeElement === field.valueOf()

const isNumeric = (field: Field): boolean => field.type === "number" || field.type === "range"

const choiceOf = ({ [GIVEN]: given, value }: Choice): unknown =>
  typeof given === "number" || given === null ? given : value

/** Each array is a copy that no longer changes, and thousands of choices may ask about it. */
const textsOf = new WeakMap<unknown[], Set<string>>()

export function chooses(state: unknown, choice: Choice): boolean {
  const own = choiceOf(choice)
  if (state == null) return own === null
  if (!Array.isArray(state)) return `${state}` === asText(own)
  if (!textsOf.has(state)) textsOf.set(state, new Set(state.map(asText)))
  return !!textsOf.get(state)?.has(asText(own))
}

/** What the field shows, as a value to compare. */
export const readingOf = (field: Field, key: string): unknown =>
  key === "value" && field.options
    ? Array.from(field.options, option => +option.selected).join("")
    : field[{ group: "checked", modal: "open", files: "value" }[key] ?? key]

/** What the state should be for the field to show what it does. */
export function readField(field: Field, key: string, state: unknown): unknown {
  if (key === "group") {
    const own = choiceOf(field)
    if (field.type === "radio") return field.checked ? own : state
    const all = [state ?? []].flat()
    const others = all.filter(item => asText(item) !== asText(own))
    if (field.checked === others.length < all.length) return state
    return field.checked ? [...others, own] : others
  }
  if (key === "files") return [...(field.files ?? [])]
  if (key !== "value") return readingOf(field, key)
  if (field.options) {
    const chosen = [...field.options].filter(option => option.selected).map(choiceOf)
    return field.multiple ? chosen : chosen.length ? chosen[0] : ""
  }
  return isNumeric(field) ? (field.value ? Number(field.value) : null) : field.value
}

/** The first value is also the default, which the markup shows. */
function setFlag(target: object, key: string, on: boolean, initial?: boolean): void {
  const field = target as Record<string, unknown>
  const defaultKey = initial && `default${key[0]?.toUpperCase()}${key.slice(1)}`
  if (defaultKey && field[defaultKey] === !on) field[defaultKey] = on
  if (field[key] !== on) field[key] = on
}

function setText(field: Field, state: unknown, initial?: boolean, isEcho?: boolean): void {
  const text = typeof state === "boolean" ? `${state}` : toText(field, "value", state)
  const { value, selectionStart: start, selectionEnd: end } = field
  // `7.` and `7.0` are 7 on their way to 7.05.
  const isNumber = typeof state === "number" || (isEcho && text && isNumeric(field))
  if (value !== text && !(isNumber && value.trim() && Number(value) === Number(text))) {
    field.value = text
    if (end != null && hasFocus(field)) {
      field.setSelectionRange(moveCaret(value, text, start as number), moveCaret(value, text, end))
    }
  }
  // This comes second, since only a new value puts the caret at the end.
  if (initial && text) field.defaultValue = text
}

function setChoice(select: Field, state: unknown, initial?: boolean): void {
  const options = [...select.options]
  let index = options.findIndex(option => choiceOf(option) === (state ?? null))
  if (index < 0 && !select.multiple)
    index = options.findIndex(option => chooses(asText(state), option))
  if (!select.multiple && select.selectedIndex !== index) select.selectedIndex = index
  options.forEach((option, position) => {
    setFlag(
      option,
      "selected",
      select.multiple ? chooses(state, option) : position === index,
      initial,
    )
  })
}

function setFiles(field: Field, files: File[]): void {
  const shown = field.files ?? []
  if (files.length === shown.length && files.every((file, index) => file === shown[index])) return
  const transfer = new DataTransfer()
  for (const file of files) transfer.items.add(file)
  field.files = transfer.files
}

/** `isEcho` says that the state is what the last entry made it. */
export function writeField(
  field: Field,
  key: string,
  state: unknown,
  initial?: boolean,
  isEcho?: boolean,
): void {
  // Only `close()` ends a modal dialog's hold on the page.
  if (!state && (key === "open" || key === "modal")) field.close?.()
  if (key === "group") {
    setFlag(field, "checked", chooses(state, field), initial)
  } else if (key === "modal") {
    whenAttached(field, OPENING, !!state && (() => field.open || field.showModal?.()))
  } else if (key === "files") {
    if (isInBrowser(field)) setFiles(field, (state ?? []) as File[])
  } else if (key !== "value") {
    setFlag(field, key, !!state, initial)
  } else if (field.options) {
    setChoice(field, state, initial)
  } else {
    field[GIVEN] = state
    setText(field, state, initial, isEcho)
  }
}
