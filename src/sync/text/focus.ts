/** The text field in which the user is typing. It is known by its value, however it was bound. */

import type * as Y from "yjs"
import { effectQueue, enqueue } from "../../observable/graph/scheduler.js"
import { isBrowser } from "../../state/shared/platform.js"
import { type Character, newest, scan } from "./characters.js"

type Field = HTMLInputElement & { selectionStart: number; selectionEnd: number }

/** The field that has the focus, if it shows this string. */
export function fieldShowing(value: unknown): Field | undefined {
  let element = isBrowser() ? document.activeElement : null
  while (element?.shadowRoot?.activeElement) element = element.shadowRoot.activeElement
  const field = element as Field | null
  return field?.selectionEnd != null && field.value === value ? field : undefined
}

/**
 * Once the field shows the new text, selects the characters that are selected among `shown`.
 * What others type at the caret goes behind it. What undo or redo puts there goes before it, as
 * the user's own typing does.
 */
export function keepSelection(
  field: Field,
  text: Y.Text,
  shown: Character[],
  isUndo?: boolean,
): void {
  const { selectionStart: start, selectionEnd: end, selectionDirection: direction } = field
  function restore(): void {
    // What others type at either edge of a selection stays outside it.
    const [first, last] = [shown[start], shown[end - 1]].map(each => each && newest(each))
    let [from, to] = [text.length, 0]
    scan(text, (character, { deleted }, index) => {
      if (character === first) from = index
      if (character === last) to = index + +!deleted
    })
    if (start === end) from = to = isUndo ? from : to
    if (fieldShowing(text.toString()) === field)
      field.setSelectionRange(from, to, direction ?? undefined)
  }
  enqueue(effectQueue, { _run: restore })
}
