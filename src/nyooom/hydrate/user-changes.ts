/**
 * Keeps what the user did to the server's page. The app's first render writes its state to each
 * field, over what was typed. So each entry is noted before that, and is made again afterwards.
 * Typed text is never overwritten at all, as that would move the caret and end a composition.
 * The render writes to a stand-in for `value`, so the Control records its state as what the field
 * shows. Once the real `value` is back the two differ, and the replayed event is taken as an entry.
 * A video's sound and the end of an image's load are kept in the same way.
 */

import type { Dictionary } from "../../observable/checks.js"
import { announce, announceToggle, isTick, kindOfField, noteEntry } from "../app/entries.js"
import { syncControl } from "../forms/control.js"
import type { Field } from "../forms/fields.js"
import { hash } from "./numbering.js"

/** Something that has happened to one element before the script came. */
export type Change = [
  /** Stand-ins for the members through which the render would undo it. See hide.ts. */
  hidden: Dictionary,
  /** Tells the app of it, after the render. */
  replay?: () => void,
]

const identityOf = (field: Field): string => `${kindOfField(field)} ${field.name} ${field.id}`

function noteField(field: Field): Change | undefined {
  const entry = noteEntry(field)
  if (!entry) return undefined
  const identity = identityOf(field)
  const isText = !field.options && !isTick(field)
  const replay = (): void => {
    if (identityOf(field) === identity && entry(field)) {
      announce(field)
      return
    }
    // With other data, the app has made another field of this one, and the entry is not meant for it.
    if (isText) field.value = field.defaultValue
    else if (!field.options) field.checked = field.defaultChecked
    syncControl(field, true)
  }
  return [isText ? { value: field.defaultValue, setSelectionRange() {} } : {}, replay]
}

/** In a fresh render, the app's listeners would hear how an image's load ends. */
async function repeatLoad(image: HTMLImageElement): Promise<void> {
  if (!image.complete || !(image.src || image.srcset)) return
  let type = "load"
  // An SVG without a size has no width either, so only decoding tells it from a broken image.
  await (image.naturalWidth || image.decode().catch(() => (type = "error")))
  image.dispatchEvent(new Event(type))
}

/** Notes what has happened to an element, if anything. */
export function noteChange(element: Element, tag: string, notes: string): Change | undefined {
  // The last note of an editable element is `=` and a hash of the server's text.
  if (notes.includes("=") && !notes.endsWith(`=${hash(element.textContent)}`)) {
    return [{ textContent: "", innerText: "", innerHTML: "" }, () => announce(element, ["input"])]
  }
  if (/^(input|select|textarea)$/.test(tag)) return noteField(element as Field)
  if (tag === "img") return [{}, () => repeatLoad(element as HTMLImageElement)]
  const { muted, defaultMuted } = element as HTMLMediaElement
  // Not `!==`, since a form may have a field named "muted", and a custom element such a prop.
  if (defaultMuted === !muted) return [{ muted: defaultMuted }]
  const wasOpen = notes.includes("open")
  if (!/^(dialog|details)$/.test(tag) || (element as Field).open === wasOpen) return undefined
  return [{ open: wasOpen, close() {} }, () => announceToggle(element as Field)]
}
