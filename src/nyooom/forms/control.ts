/** Who has the newest value, the field or the state. docs/architecture.md has the table. */

import { effectQueue, enqueue, type Job } from "../../observable/graph/scheduler.js"
import type { Watched } from "../../observable/graph/watcher.js"
import { hooks } from "../../observable/hooks.js"
import { current } from "../../observable/interop/current.js"
import { toSource } from "../../observable/interop/external.js"
import { isolate, unowned, untracked } from "../../observable/scope/context.js"
import { isObservable } from "../../observable/sources/contract.js"
import { Computed, type Source } from "../../observable/sources/source.js"
import { unwrap } from "../attributes/walk.js"
import type { Writer } from "../attributes/writer.js"
import { isInBrowser } from "../elements/document.js"
import { withNativeMembers } from "../elements/native-members.js"
import { Binding, HELD, type Holder, heldBy } from "../lifetime/binding.js"
import { createObserver } from "../lifetime/mutations.js"
import { afterEvent, afterListeners } from "./event-order.js"
import { chooses, type Field, hasFocus, readField, readingOf, writeField } from "./fields.js"

const controlsOf = (node: Node): Control[] =>
  heldBy(node).filter(held => held instanceof Control && !held._stopped) as Control[]

/** Shows a field's state again, since what it can show depends on its attributes and options. */
export function syncControl(node: Holder, initial?: boolean): void {
  if (!node[HELD]) return
  for (const control of controlsOf(node)) {
    control._push(initial)
    // Radios that trade names take each other's check until all have their new ones.
    if (!initial) enqueue(effectQueue, control)
  }
}

let optionsObserver: MutationObserver | undefined

function syncSelects(records: MutationRecord[]): void {
  // A `selectedcontent` is the browser's copy of the choice, and so changes at each of our writes.
  const selects = records.map(({ target }) =>
    ((target as Element).closest ? (target as Element) : target.parentElement)?.closest(
      "select,selectedcontent",
    ),
  )
  for (const select of new Set(selects)) if (select) syncControl(select)
}

let dialogsObserver: MutationObserver | undefined

/** The `close` event can take a frame, and a write of `true` before it would change nothing. */
function noteClosings(records: MutationRecord[]): void {
  for (const control of records.flatMap(({ target }) => controlsOf(target))) {
    if (control._state && !control._reading() && !control._graph._isStale()) control._enter()
  }
}

function onReset(event: Event): void {
  afterListeners(event, isLast => {
    if (!isLast || event.defaultPrevented) return
    const controls = [
      ...(withNativeMembers(event.target as HTMLFormElement).elements ?? []),
    ].flatMap(controlsOf)
    // Of several controls for one state, the oldest knows its first value.
    const done = new Set<unknown>()
    for (const control of controls.sort((left, right) => left._number - right._number)) {
      const { _target: target, _first: first } = control
      const isUnchecked = (other: Control): boolean =>
        other._target !== target || (other._node.type === "radio" && !chooses(first, other._node))
      if (target?._write && !done.has(target)) {
        done.add(target)
        const isNone = control._key === "group" && controls.every(isUnchecked)
        isolate(() => target._write?.(isNone ? null : unwrap(first)))
      }
    }
    for (const control of controls) {
      control._fieldIsNewer = false
      control._refresh()
    }
    // The browser's own reset follows, and knows nothing of options that came late.
    afterEvent(event, () => controls.forEach(control => void control._push()))
  })
}

let count = 0

/** One stateful key of a form control, such as an input's `value`. */
class Control extends Binding<unknown, Field> implements Job {
  _number = count++
  _state: unknown
  _first: unknown
  _started = false
  _fieldIsNewer = false
  /** What the field showed when it was last written or read. An event without news is no entry. */
  _shown: unknown
  /** The state as the last entry left it. */
  _echo: unknown
  /** During IME composition: whether the field had the focus at its start. */
  _composing: boolean | undefined

  constructor(
    field: Field,
    source: Watched<unknown>,
    readonly _key: string,
    readonly _target: Source<unknown> | undefined,
    /** Present on a custom element, for as long as it lacks the property. */
    readonly _fallback: Writer | undefined,
  ) {
    super(field, source)
  }

  _apply(state: unknown): void {
    const isFirst = !this._started
    if (isFirst) this._first = state
    this._started = true
    this._state = state
    this._fieldIsNewer = false
    this._push(isFirst)
    // A radio's `group` depends on its `value`.
    if (!isFirst && this._key === "value")
      for (const other of controlsOf(this._node)) if (other !== this) other._push()
  }

  _reading(): unknown {
    return untracked(() =>
      this._fallback ? this._node[this._key] : readingOf(this._node, this._key),
    )
  }

  _push(initial?: boolean): void {
    const { _node: field, _key: key, _state: state, _fallback: fallback } = this
    // A field that is taken out in mid-composition gets no event for its end.
    if (this._composing && !hasFocus(field)) this._composing = undefined
    if (this._composing !== undefined || this._fieldIsNewer || this._stopped) return
    untracked(() => {
      if (!fallback) writeField(field, key, state, initial, state === this._echo)
      else if (!(key in field)) fallback(field, key, state)
      else if (field[key] !== state) field[key] = state
    })
    this._settle()
  }

  _settle(): void {
    if (!isInBrowser(this._node)) return
    this._shown = this._reading()
    // The form may not be known yet. The document hears of none that is detached or in a shadow.
    withNativeMembers(this._node.form ?? this._node.ownerDocument).addEventListener(
      "reset",
      onReset,
      true,
    )
  }

  /** A setter may have changed or refused the entry, and then the field has to follow. */
  _run(): void {
    if (this._target?._write) this._fieldIsNewer = false
    this._push()
  }

  _enter(): void {
    const { _node: field, _key: key, _target: target } = this
    this._fieldIsNewer = true
    this._settle()
    enqueue(effectQueue, this)
    if (!target?._write || this._stopped) return
    isolate(() => {
      const state = target.peek()
      const entered = this._fallback ? this._shown : readField(field, key, state)
      if (entered !== state) target._write?.(entered)
      this._echo = target.peek()
    })
  }

  /** Takes what other code has put in the field as an entry, unless a write is newer still. */
  _look = (): void => {
    const isOverruled = this._graph._isStale() && this._target?.peek() !== this._echo
    if (!isOverruled && !Object.is(this._reading(), this._shown)) this._enter()
  }

  handleEvent(event: Event): void {
    const { type } = event
    const field = this._node
    // The radio that loses its check gets no event.
    const peers =
      field.type === "radio" && field.name && this._key !== "value"
        ? [...(withNativeMembers(field.getRootNode() as Element).querySelectorAll?.("input") ?? [])]
            .filter(
              other => other !== field && other.name === field.name && other.form === field.form,
            )
            .flatMap(controlsOf)
        : []
    if (/^comp|^focus/.test(type)) {
      this._composing = type === "compositionstart" ? hasFocus(field) : undefined
      enqueue(effectQueue, this)
    } else if (type === "click") {
      // The browser takes a prevented click back, and with it whatever was shown meanwhile.
      afterEvent(event, () => {
        if (event.defaultPrevented) for (const control of [this, ...peers]) control._push()
      })
    } else if (type === "pageshow") {
      // After Back, the browser fills fields in again. A state with a value may be newer than that.
      setTimeout(() => (`${this._state || ""}` ? this._push() : this._look()))
    } else {
      // A `change` repeats what `input` told, and so does the `input` that ends a composition.
      const isEntry =
        type === "close" || (type === "input" && !(event.isTrusted && this._key === "value"))
      if ((isEntry && !this._fallback) || !Object.is(this._reading(), this._shown)) this._enter()
      else if (this._fallback) isolate(() => (this._echo = this._target?.peek()))
      for (const peer of peers) if (peer._reading() !== peer._shown) peer._enter()
      afterListeners(event, this._look)
    }
  }
}

/** The boxes of a group share one copy of its array. */
const copies = new WeakMap<Source<unknown>, Source<unknown>>()

function copyOf(source: Source<unknown>): Source<unknown> {
  const copy = copies.get(source) ?? unowned(() => new Computed(() => unwrap(source)))
  copies.set(source, copy)
  return copy
}

// A function of its own, so that the registry's hold on this callback keeps no node alive.
function pushWhenDefined(tag: string, control: WeakRef<Control>): void {
  customElements.whenDefined(tag).then(() => {
    const field = control.deref()?._node
    if (field) customElements.upgrade(field)
    control.deref()?._push()
  })
}

/** Which elements have each key as live state, beyond those with a property of that name. */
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
  // A wrong value that is fixed throws, and a live one is reported.
  if (target || control._failed || control._graph._hasSources()) control._deliver()
  else control._apply(control._seen)
  if (!isInBrowser(field) || /^(selected|indeterminate|muted)$/.test(key)) return true
  DEV: if (target?._write) hooks._bound?.(field, key, target)
  const types = /^(open|modal)$/.test(key)
    ? "toggle close"
    : `input change ${key === "value" ? "compositionstart compositionend focus" : "click"}`
  for (const type of types.split(" ")) {
    // Capturing runs before the user's listeners. A custom element updates itself only after that.
    field.addEventListener(type, control, true)
    if (isCustom && /^(input|change)$/.test(type)) field.addEventListener(type, control._look)
  }
  if (isCustom && !(key in field) && globalThis.customElements)
    pushWhenDefined(tag, new WeakRef(control))
  if (target && field.ownerDocument.readyState !== "complete") {
    field.ownerDocument.defaultView?.addEventListener("pageshow", control, { once: true })
  }
  if (tag === "dialog") {
    dialogsObserver ??= createObserver(field, noteClosings)
    dialogsObserver.observe(field, { attributeFilter: ["open"] })
  }
  if (tag === "select") {
    optionsObserver ??= createObserver(field, syncSelects)
    optionsObserver.observe(field, {
      childList: true,
      subtree: true,
      characterData: true,
      attributeFilter: ["value"],
    })
  }
  return true
}
