/** Reading and writing the state of each kind of form control. */

import { toText } from "../attributes/attribute-text.js"
import { isInBrowser } from "../elements/document.js"
import { whenAttached } from "../lifetime/presence.js"
import { moveCaret } from "./caret.js"

/** The `value` that an option, radio or checkbox was given, so that it comes back with its type. */
export const GIVEN = Symbol()

/** On a dialog: the wait for it to be attached. */
const OPENING = Symbol()

type Choice = { value: string; [GIVEN]?: unknown }

/** Any element with live state. Which of these members it really has depends on its tag. */
export type Field = HTMLInputElement &
  Pick<HTMLSelectElement, "options" | "selectedIndex"> &
  Partial<Pick<HTMLDialogElement, "showModal" | "close">> &
  Choice &
  Record<string, unknown>

/** What writing a field needs of its `Control`. */
interface Showing {
  _node: Field
  _key: string
  _state: unknown
  _stateAfterEntry: unknown
}

const asText = (value: unknown): string => `${value ?? ""}`

export const hasFocus = (field: Field): boolean =>
  (field.getRootNode?.() as Document | undefined)?.activeElement === field.valueOf()

const isNumeric = (field: Field): boolean => field.type === "number" || field.type === "range"

/** What the state becomes when this option, radio or checkbox is chosen. */
const typedValueOf = ({ [GIVEN]: given, value }: Choice): unknown =>
  given === null || /number|boolean|bigint/.test(typeof given) ? given : value

/** Thousands of checkboxes may ask about one array. It is a copy, so its texts never change. */
const textsOf = new WeakMap<unknown[], Set<string>>()

/** Whether a state selects this choice. They are compared as text, so `1` selects `"1"`. */
export function isSelectedBy(state: unknown, choice: Choice): boolean {
  const own = typedValueOf(choice)
  if (state == null) return own === null
  if (!Array.isArray(state)) return `${state}` === asText(own)
  if (!textsOf.has(state)) textsOf.set(state, new Set(state.map(asText)))
  return !!textsOf.get(state)?.has(asText(own))
}

/** What the field shows, as a value to compare. */
export const fingerprintOf = (field: Field, key: string): unknown =>
  key === "value" && field.options
    ? Array.from(field.options, option => +option.selected).join("")
    : field[{ group: "checked", modal: "open", files: "value" }[key] ?? key]

/** What the state should be for the field to show what it does. */
export function stateFromField(field: Field, key: string, state: unknown): unknown {
  if (key === "group") {
    const own = typedValueOf(field)
    if (field.type === "radio") return field.checked ? own : state
    const all = [state ?? []].flat()
    const others = all.filter(item => asText(item) !== asText(own))
    const isListed = others.length < all.length
    if (field.checked === isListed) return state
    return field.checked ? [...others, own] : others
  }
  if (key === "files") return [...(field.files ?? [])]
  if (key !== "value") return fingerprintOf(field, key)
  if (field.options) {
    const chosen = [...field.options].filter(option => option.selected).map(typedValueOf)
    return field.multiple ? chosen : chosen.length ? chosen[0] : ""
  }
  return isNumeric(field) ? (field.value ? Number(field.value) : null) : field.value
}

/** An `initial` value also goes to `defaultChecked` or its kind, for the markup and for a reset. */
function setFlag(target: object, key: string, on: boolean, initial?: boolean): void {
  const field = target as Record<string, unknown>
  const defaultKey = initial && `default${key[0]?.toUpperCase()}${key.slice(1)}`
  if (defaultKey && field[defaultKey] === !on) field[defaultKey] = on
  if (field[key] !== on) field[key] = on
}

function setText(
  { _node: field, _state: state, _stateAfterEntry }: Showing,
  initial?: boolean,
): void {
  const text = typeof state === "boolean" ? `${state}` : toText(field, "value", state)
  const { value, selectionStart: start, selectionEnd: end } = field
  const isEcho = state === _stateAfterEntry
  // A number may still be on its way. `7.0` is 7 and may become 7.05. An empty field is about to be
  // typed anew, though a setter may have put a default in the state.
  const isUnfinished =
    (typeof state === "number" || (isEcho && isNumeric(field))) &&
    (value.trim() ? text && Number(value) === Number(text) : isEcho && hasFocus(field))
  if (value !== text && !isUnfinished) {
    field.value = text
    if (end != null && hasFocus(field)) {
      field.setSelectionRange(moveCaret(value, text, start as number), moveCaret(value, text, end))
    }
  }
  // Not earlier: the default would fill the field, and leave the caret at the start of the text.
  if (initial && text) field.defaultValue = text
}

/** A dialog that leaves the page stays open but is no longer modal, so it is shown anew each time it is attached. */
function setModal(dialog: Field, isModal: boolean): void {
  let isFirst = true
  function open(): boolean {
    if (dialog.showModal && (dialog.open ? !dialog.matches(":modal") : isFirst)) {
      // Unlike `close()`, this sends no event.
      dialog.open = false
      dialog.showModal()
    }
    isFirst = false
    return true
  }
  whenAttached(dialog, OPENING, isModal && open)
}

function setChoice(select: Field, state: unknown, initial?: boolean): void {
  const options = [...select.options]
  let index = options.findIndex(option => typedValueOf(option) === (state ?? null))
  if (index < 0 && !select.multiple)
    index = options.findIndex(option => isSelectedBy(asText(state), option))
  if (!select.multiple && select.selectedIndex !== index) select.selectedIndex = index
  options.forEach((option, position) => {
    setFlag(
      option,
      "selected",
      select.multiple ? isSelectedBy(state, option) : position === index,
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

export function writeField(control: Showing, initial?: boolean): void {
  const { _node: field, _key: key, _state: state } = control
  // Only `close()` ends a modal dialog's hold on the page.
  if (!state && (key === "open" || key === "modal")) field.close?.()
  if (key === "group") {
    setFlag(field, "checked", isSelectedBy(state, field), initial)
  } else if (key === "modal") {
    setModal(field, !!state)
  } else if (key === "files") {
    if (isInBrowser(field)) setFiles(field, (state ?? []) as File[])
  } else if (key !== "value") {
    setFlag(field, key, !!state, initial)
  } else if (field.options) {
    setChoice(field, state, initial)
  } else {
    field[GIVEN] = state
    setText(control, initial)
  }
}
