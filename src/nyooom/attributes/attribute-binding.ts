/**
 * Keeps an attribute current whose value has Observables in it, as in `style: { top: offset }`.
 *
 * A writer takes only plain values. So at each change the binding copies what the user gave, with
 * each Observable replaced by its value, and hands that to the writer along with the last copy.
 */

import { isFunction, isObject } from "../../observable/checks.js"
import type { Watched } from "../../observable/graph/watcher.js"
import { toSource } from "../../observable/interop/external.js"
import { untracked, within } from "../../observable/scope/context.js"
import { isObservable } from "../../observable/sources/contract.js"
import { CUSTOM, type Marked } from "../elements/names.js"
import { Binding, CallbackBinding } from "../lifetime/binding.js"
import { classText, findAll, unwrap } from "./walk.js"
import type { Writer } from "./writer.js"
import { takesProperty, writeAny, writeClass, writeProperty } from "./writers.js"

/** Whether a value is written as it is, with no look inside for Observables. */
const isOpaque = (element: Element, key: string, write: Writer, value: unknown): boolean =>
  write === writeProperty ||
  (write === writeAny && !isObservable(value) && takesProperty(element, key, value))

/** A source that reads every Observable in `given`. */
const trackAll = (element: Element, write: Writer, given: unknown) => (): unknown =>
  write === writeClass ? classText(given, element) : unwrap(given)

/** Keeps one key of an element current. Its source is the only Observable given, or all of them. */
export class AttributeBinding extends Binding<unknown, Element> {
  declare _key: string
  declare _write: Writer
  declare _given: unknown
  /** What the writer was last handed. It is undefined only before the first write. */
  declare _written: unknown

  constructor(
    element: Element,
    source: Watched<unknown>,
    key: string,
    write: Writer,
    given: unknown,
  ) {
    super(element, source)
    this._key = key
    this._write = write
    this._given = given
    this._written = undefined
  }

  /** The value as the user gave it, with its Observables. */
  _whole(): unknown {
    return this._given
  }

  _apply(value: unknown): void {
    const { _node, _key, _write } = this
    // A function source is `trackAll`, whose result is ready. Otherwise `value` is that of the one
    // Observable, which may be only a part of what was given.
    if (isFunction(this._source)) this._put(value)
    else if (!isObject(value)) this._put(untracked(trackAll(_node, _write, this._whole())))
    else if (isOpaque(_node, _key, _write, value)) this._put(value)
    else this._followInside()
  }

  /** The value may be a deep object or hold more Observables, so reading inside it is tracked. */
  _followInside(): void {
    const put = (value: unknown): void => this._put(value)
    within(this, () =>
      new CallbackBinding(
        this._node,
        trackAll(this._node, this._write, this._whole()),
        put,
      )._check(),
    )
  }

  _put(value: unknown): void {
    const { _node, _key, _write, _written } = this
    // A custom element runs code at a write, and no reader around us must depend on what that reads.
    untracked(() => _write(_node, _key, value, _written))
    this._written = value ?? null
  }
}

/** Writes a value, and keeps it current if it has Observables in it. */
export function bindAttribute(element: Element, key: string, write: Writer, given: unknown): void {
  const isWrittenAsIs =
    !isObject(given) || (!isObservable(given) && isOpaque(element, key, write, given))
  const live = isWrittenAsIs ? [] : findAll(given, isObservable)
  if (live[0]) {
    const source = live.length > 1 ? trackAll(element, write, given) : toSource(live[0])
    new AttributeBinding(element, source, key, write, given)._check()
  } else if (write === writeClass) {
    write(element, key, classText(given, element))
  } else if ((element as Marked)[CUSTOM]) {
    // Inside a function child, reading the value is tracked, but the element's own code is not.
    const value = isWrittenAsIs ? given : unwrap(given)
    untracked(() => write(element, key, value))
  } else {
    write(element, key, given)
  }
}
