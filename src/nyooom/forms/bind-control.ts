/** Decides which keys are a field's live state, and connects each `Control` to all that it must hear of. */

import { hooks } from "../../observable/hooks.js"
import { current } from "../../observable/interop/current.js"
import { toSource } from "../../observable/interop/external.js"
import { unowned } from "../../observable/scope/context.js"
import { isObservable } from "../../observable/sources/contract.js"
import { Computed, type Source } from "../../observable/sources/source.js"
import { unwrap } from "../attributes/walk.js"
import type { Writer } from "../attributes/writer.js"
import { isInBrowser } from "../elements/document.js"
import { createObserver } from "../lifetime/mutations.js"
import { Control, controlsOf, syncControl } from "./control.js"
import type { Field } from "./fields.js"
import { afterRestoring, REACTIONS } from "./reactions.js"

let observer: MutationObserver | undefined

/** Handles the two changes that send no event in time: a select's options, and a dialog's closing. */
function onMutations(records: MutationRecord[]): void {
  const selects = new Set<Element | null | undefined>()
  for (const { target, attributeName } of records) {
    if (attributeName === "open") {
      // The `close` event can take a frame, and a write of `true` before it would change nothing.
      for (const control of controlsOf(target)) {
        if (control._state && !control._fingerprint() && !control._graph._isStale())
          control._takeEntry()
      }
    } else {
      const element = target.nodeType === 1 ? (target as Element) : target.parentElement
      // A `selectedcontent` is the browser's copy of the choice, and changes at each of our writes.
      // The search stops there, at an element that has no control.
      selects.add(element?.closest("select,selectedcontent"))
    }
  }
  for (const select of selects) if (select) syncControl(select)
}

/** The checkboxes of a group share one copy of its array, or each change would copy it for each box. */
const copies = new WeakMap<Source<unknown>, Source<unknown>>()

function copyOf(source: Source<unknown>): Source<unknown> {
  const copy = copies.get(source) ?? unowned(() => new Computed(() => unwrap(source)))
  copies.set(source, copy)
  return copy
}

// A function of its own, so that the registry's hold on this callback keeps no node alive.
function showWhenDefined(tag: string, control: WeakRef<Control>): void {
  customElements.whenDefined(tag).then(() => {
    const field = control.deref()?._node
    if (field) customElements.upgrade(field)
    control.deref()?._showState()
  })
}

function listenToField(control: Control): void {
  const { _node: field, _key: key, _writeAttribute: isCustom } = control
  const { localName: tag, ownerDocument: document } = field
  for (const [type, react] of Object.entries(REACTIONS[key] ?? {})) {
    // Capturing runs before the user's listeners. A custom element updates itself only after that.
    field.addEventListener(type, event => react(control, event), true)
    if (isCustom && (type === "input" || type === "change")) {
      field.addEventListener(type, control._takeRewrite)
    }
  }
  if (isCustom && !(key in field) && globalThis.customElements) {
    showWhenDefined(tag, new WeakRef(control))
  }
  if (control._target && document.readyState !== "complete") {
    document.defaultView?.addEventListener("pageshow", () => afterRestoring(control), {
      once: true,
    })
  }
  if (tag === "dialog" || tag === "select") {
    observer ??= createObserver(field, onMutations)
    observer.observe(
      field,
      tag === "dialog"
        ? { attributeFilter: ["open"] }
        : { childList: true, subtree: true, characterData: true, attributeFilter: ["value"] },
    )
  }
}

/** The tags on which these keys are live state. Any other key is that where the element has the property. */
const OWNERS: Record<string, RegExp> = {
  value: /^(input|select|textarea|output)$|-/,
  group: /^input$/,
  files: /^input$/,
  modal: /^dialog$/,
}

/** Binds `key` if it is live state of this element, which an attribute would not drive. */
export function bindControl(element: Element, key: string, given: unknown, write: Writer): boolean {
  const field = element as Field
  const tag = field.localName
  const isCustom = tag.includes("-")
  const target = isObservable(given) ? toSource(given) : undefined
  const isState = OWNERS[key]?.test(tag) ?? (isCustom || key in Object.getPrototypeOf(field))
  if (given == null || !isState) return false
  const source =
    key === "group" && target ? copyOf(target) : () => (isCustom ? current(given) : unwrap(given))
  // An output shows a result, and takes no entry.
  const control = new Control(
    field,
    source,
    key,
    tag === "output" ? undefined : target,
    isCustom ? write : undefined,
  )
  control._pull()
  // `_deliver` reports a wrong value, as suits a live one. A fixed one has to throw at the call.
  if (target || control._failed || control._graph._hasSources()) control._deliver()
  else control._apply(control._seen)
  if (isInBrowser(field) && REACTIONS[key]) {
    DEV: if (target?._write) hooks._bound?.(field, key, target)
    listenToField(control)
  }
  return true
}
