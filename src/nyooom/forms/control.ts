import { effectQueue, enqueue, type Job } from "../../observable/graph/scheduler.js"
import { toSource } from "../../observable/interop/external.js"
import { report } from "../../observable/scope/context.js"
import type { PlainScope } from "../../observable/scope/scope.js"
import { isObservable } from "../../observable/sources/contract.js"
import type { Source } from "../../observable/sources/source.js"
import { isInBrowser } from "../elements/document.js"
import { isCustomElement } from "../elements/names.js"
import { createObserver } from "../lifetime/mutations.js"
import { asText, type Field, readField, writeField } from "./fields.js"

const CONTROLS = Symbol()
const NONE: Control[] = []

const controlsOf = (node: unknown): Control[] =>
  (node as { [CONTROLS]?: Control[] } | null)?.[CONTROLS] ?? NONE

/** Writes a control's state again, since what it can show depends on its attributes and options. */
export function syncControl(node: Node, initial?: boolean): void {
  for (const control of controlsOf(node)) if (!control._edited) control._push(initial)
}

let optionsObserver: MutationObserver | undefined

function syncSelects(records: MutationRecord[]): void {
  const selects = records.map(({ target }) =>
    (target.nodeType === 1 ? (target as Element) : target.parentElement)?.closest("select"),
  )
  for (const select of new Set(selects)) if (select) syncControl(select)
}

function afterReset(event: Event): void {
  const form = event.target as HTMLFormElement
  const settle = (): void => {
    if (event.defaultPrevented) return
    for (const control of [...(form.elements ?? [])].flatMap(controlsOf)) control._pull(true)
  }
  // The reset follows its event. After a real click, microtasks run while that is still under way.
  enqueue(effectQueue, { _run: () => (event.eventPhase ? setTimeout(settle) : settle()) })
}

/** One stateful key of a form control, such as an input's `value`. */
class Control implements Job {
  _binding: PlainScope | undefined
  _state: unknown
  _started = false
  _composing = false
  /** The user has changed a field whose state cannot follow. */
  _edited = false

  constructor(
    readonly _field: Field,
    readonly _key: string,
    readonly _source: Source<unknown> | undefined,
  ) {}

  _writer = (_: Element, __: string, state: unknown): void => {
    this._state = state
    this._edited = false
    this._push(!this._started)
    // A radio's `group` depends on its `value`.
    if (this._started && this._key === "value") syncControl(this._field)
    this._started = true
  }

  _push(initial?: boolean): void {
    const { _field, _key, _state } = this
    if (this._composing || this._binding?._stopped) return
    if (!_field.localName.includes("-")) writeField(_field, _key, _state, initial)
    else if (_field[_key] !== _state) _field[_key] = _state
    this._hearResets()
  }

  _run(): void {
    this._push()
  }

  _pull(wasReset?: boolean): void {
    const { _field, _key, _source } = this
    this._edited = !wasReset && !_source?._write
    if (!_source || this._edited || this._binding?._stopped) return
    // A setter may change or refuse the entry, and then the field has to follow.
    enqueue(effectQueue, this)
    try {
      const state = _source.peek()
      const isCustom = _field.localName.includes("-")
      const entered = isCustom ? _field[_key] : readField(_field, _key, state, wasReset)
      if (isCustom ? entered !== state : asText(entered) !== asText(state))
        _source._write?.(entered)
    } catch (error) {
      report(error)
    }
    this._hearResets()
  }

  _hearResets(): void {
    if (!this._source || !isInBrowser(this._field)) return
    // The form may not be known yet. The document hears of none that is detached or in a shadow.
    const target = this._field.form ?? this._field.ownerDocument
    target.addEventListener("reset", afterReset, true)
  }

  handleEvent({ type }: Event): void {
    const { _field } = this
    if (type.startsWith("composition")) {
      this._composing = type === "compositionstart"
      if (!this._edited) enqueue(effectQueue, this)
      return
    }
    this._pull()
    if (_field.type !== "radio" || !_field.name || this._key === "value") return
    // The radio that lost its check gets no event.
    for (const other of (_field.getRootNode() as Element).querySelectorAll("input")) {
      if (other !== _field && other.name === _field.name && other.form === _field.form) {
        for (const control of controlsOf(other)) if (control._key !== "value") control._pull()
      }
    }
  }
}

/** Makes a control if `key` is live state of this element, which an attribute would not drive. */
export function createControl(element: Element, key: string, value: unknown): Control | undefined {
  if (value == null) return
  const tag = element.localName
  const isField = /^(input|select|textarea|output)$|-/.test(tag)
  if (key === "group" ? tag !== "input" : !(key in element) || (key === "value" && !isField)) return
  const control = new Control(
    element as Field,
    key,
    isObservable(value) ? toSource(value) : undefined,
  )
  Object.assign(element, { [CONTROLS]: [...controlsOf(element), control] })
  if (!isInBrowser(element) || /^(selected|indeterminate|muted)$/.test(key)) return control
  const types =
    key === "open" ? ["toggle", "close"] : ["input", "change", "compositionstart", "compositionend"]
  for (const type of types) {
    // Capturing runs before the user's listeners. A custom element updates itself only after that.
    element.addEventListener(type, control, true)
    if (isCustomElement(element)) element.addEventListener(type, control)
  }
  if (tag === "select") {
    optionsObserver ??= createObserver(element, syncSelects)
    optionsObserver.observe(element, {
      childList: true,
      subtree: true,
      characterData: true,
      attributeFilter: ["value"],
    })
  }
  return control
}
