/**
 * Keeps a form field and a state in step.
 *
 * Both sides change, and events do not say which changed last: `change` comes long after the
 * typing, and a mask rewrites the field with no event at all. So a `Control` remembers what its
 * field showed when the two last agreed. A field that differs from that has an entry, and one that
 * does not has no news, whatever events it sends.
 *
 * The invariant: the newer side is never overwritten by the older one. `reactions.ts` has the table
 * of what each event means.
 */

import { effectQueue, enqueue, type Job } from "../../observable/graph/scheduler.js"
import type { Watched } from "../../observable/graph/watcher.js"
import { isolate, untracked } from "../../observable/scope/context.js"
import type { Source } from "../../observable/sources/source.js"
import { unwrap } from "../attributes/walk.js"
import type { Writer } from "../attributes/writer.js"
import { isInBrowser } from "../elements/document.js"
import { withNativeMembers } from "../elements/native-members.js"
import { Binding, heldBy } from "../lifetime/binding.js"
import { afterEvent, afterListeners } from "./event-order.js"
import {
  type Field,
  fingerprintOf,
  hasFocus,
  isSelectedBy,
  stateFromField,
  writeField,
} from "./fields.js"

export const controlsOf = (node: Node): Control[] =>
  heldBy(node).filter(held => held instanceof Control && !held._stopped) as Control[]

/** Shows a field's state again, since what it can show depends on its attributes and options. */
export function syncControl(node: Node, initial?: boolean): void {
  for (const control of controlsOf(node)) {
    control._showState(initial)
    // Two radios that swap `name` share a group for a moment, and the browser unchecks one. So the
    // state is shown once more, after all DOM updates.
    if (!initial) enqueue(effectQueue, control)
  }
}

let count = 0

/** One stateful key of a form control, such as an input's `value`. */
export class Control extends Binding<unknown, Field> implements Job {
  /** Lower for an older control. */
  _number = count++
  /** Which side changed last. Undefined until the state's first value has come. */
  _newer: "state" | "field" | undefined
  /** An IME composition that is under way, by whether the field had the focus at its start. */
  _composition: "focused" | "unfocused" | undefined
  _state: unknown
  /** What a reset goes back to. */
  _firstState: unknown
  /** What the field showed when it was last written or read. */
  _shown: unknown
  /** When `_apply` gets this value, it is the user's entry arriving through the state, and no write by the app. */
  _stateAfterEntry: unknown

  constructor(
    field: Field,
    source: Watched<unknown>,
    readonly _key: string,
    /** The Observable that takes entries, if it is writable. */
    readonly _target: Source<unknown> | undefined,
    /** Present on a custom element. It writes the attribute until the element has the property. */
    readonly _writeAttribute: Writer | undefined,
  ) {
    super(field, source)
  }

  /** The state has changed. */
  _apply(state: unknown): void {
    const isFirst = !this._newer
    if (isFirst) this._firstState = state
    this._state = state
    this._newer = "state"
    if (state !== this._stateAfterEntry) this._clearUnparsable()
    this._showState(isFirst)
    // A radio's `group` depends on its `value`.
    if (!isFirst && this._key === "value") {
      for (const other of controlsOf(this._node)) if (other !== this) other._showState()
    }
  }

  /** Empties a field that holds text such as `5e`, and has it show the state. See `unparsable.ts`. */
  _clearUnparsable(): void {
    // With a read-only state, the app's own listener may just have stored the empty reading of `5e`.
    // That must not clear the text.
    if (!this._target?._write || this._writeAttribute || !this._node.validity?.badInput) return
    this._node.value = ""
    enqueue(effectQueue, this)
  }

  /** What the field shows now, to compare with `_shown`. */
  _fingerprint(): unknown {
    return untracked(() =>
      this._writeAttribute ? this._node[this._key] : fingerprintOf(this._node, this._key),
    )
  }

  _hasEntry(): boolean {
    return !Object.is(this._fingerprint(), this._shown)
  }

  /** Writes the field, unless it is newer or a composition is under way. */
  _showState(initial?: boolean): void {
    const { _node: field, _key: key, _state: state, _writeAttribute: writeAttribute } = this
    // A field that is taken out in mid-composition gets no event for its end.
    if (this._composition === "focused" && !hasFocus(field)) this._composition = undefined
    if (this._composition || this._newer === "field" || this._stopped) return
    untracked(() => {
      if (!writeAttribute) writeField(this, initial)
      else if (!(key in field)) writeAttribute(field, key, state)
      else if (field[key] !== state) field[key] = state
    })
    this._rememberShown()
  }

  _rememberShown(): void {
    const field = this._node
    if (!isInBrowser(field)) return
    this._shown = this._fingerprint()
    // The field may have joined a form since. Until then the document listens, but it hears of no
    // form that is detached or in a shadow root.
    withNativeMembers(field.form ?? field.ownerDocument).addEventListener("reset", onReset, true)
  }

  /** Writes the state from the field. */
  _takeEntry(): void {
    const { _node: field, _key: key, _target: target } = this
    this._newer = "field"
    this._rememberShown()
    enqueue(effectQueue, this)
    if (!target?._write || this._stopped) return
    isolate(() => {
      const state = target.peek()
      const entered = this._writeAttribute ? this._shown : stateFromField(field, key, state)
      if (entered !== state) target._write?.(entered)
      this._stateAfterEntry = target.peek()
    })
  }

  /** In the flush after an entry: a setter may have changed or refused it, and the field follows. */
  _run(): void {
    if (this._target?._write) this._newer = "state"
    this._showState()
  }

  /** Takes what a listener has put in the field as an entry, unless the state was written since. */
  _takeRewrite = (): void => {
    const wasWrittenSince = this._graph._isStale() && this._target?.peek() !== this._stateAfterEntry
    if (!wasWrittenSince && this._hasEntry()) this._takeEntry()
  }
}

/** Gives each state of a form its first value. */
function resetStates(controls: Control[]): void {
  const done = new Set<unknown>()
  // Of several controls for one state, the oldest knows its first value.
  for (const control of controls.sort((left, right) => left._number - right._number)) {
    const { _target: target, _firstState: first } = control
    if (!target?._write || done.has(target)) continue
    done.add(target)
    const checksNoRadio =
      control._key === "group" &&
      controls
        .filter(other => other._target === target)
        .every(({ _node }) => _node.type === "radio" && !isSelectedBy(first, _node))
    isolate(() => target._write?.(checksNoRadio ? null : unwrap(first)))
  }
}

function onReset(event: Event): void {
  afterListeners(event, isLast => {
    if (!isLast || event.defaultPrevented) return
    const { elements = [] } = withNativeMembers(event.target as HTMLFormElement)
    const controls = [...elements].flatMap(controlsOf)
    resetStates(controls)
    for (const control of controls) {
      control._newer = "state"
      control._check()
    }
    // The browser's own reset follows, and knows nothing of options that came late.
    afterEvent(event, () => controls.forEach(control => void control._showState()))
  })
}
