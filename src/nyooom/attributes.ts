import type { Readable } from "../observable/atom.js"
import { within } from "../observable/context.js"
import { isObservable } from "../observable/contract.js"
import { Derivation } from "../observable/derivation.js"
import { toSource } from "../observable/external.js"
import { isFunction, isObject } from "../observable/values.js"
import { createControl } from "./controls.js"
import { Binding, HELD, type Holder } from "./held.js"
import { classText, findAll, unwrap } from "./unwrap.js"
import { takesProperty, type Writer, writeClass, writeProperty, writerFor } from "./writers.js"

/** Whether a value is written as it is, with no look inside for Observables. */
const isOpaque = (element: Element, key: string, write: Writer, value: unknown): boolean =>
  write === writeProperty ||
  (!/^(class(Name)?|style|dataset)$/.test(key) &&
    !isObservable(value) &&
    takesProperty(element, key, value))

const resolve = (write: Writer, value: unknown, tracked?: boolean): unknown =>
  write === writeClass ? classText(value, tracked) : unwrap(value, tracked)

/** Keeps one key of an element current. */
export class AttributeBinding extends Binding<unknown, Element> {
  declare _key: string
  declare _write: Writer
  /** The value as the user gave it, with its Observables. */
  declare _given: unknown
  declare _written: unknown

  /** `source` is the only Observable in `given`. Without one, all that are in it are tracked. */
  constructor(
    element: Element,
    key: string,
    write: Writer,
    given: unknown,
    source?: Readable<unknown>,
  ) {
    super(element, source ?? new Derivation(() => resolve(write, given, true), true))
    this._key = key
    this._write = write
    this._given = given
    this._written = undefined
  }

  _apply(value: unknown): void {
    const { _node, _key, _write, _given } = this
    if (this._source?._private) {
      this._put(value)
    } else if (!isObject(value)) {
      this._put(isObservable(_given) && _write !== writeClass ? value : resolve(_write, _given))
    } else if (isOpaque(_node, _key, _write, value)) {
      this._put(value)
    } else {
      // The value may be a deep object or hold more Observables, so reading inside it is tracked.
      within(this, () =>
        new AttributeBinding(
          _node,
          _key,
          (_, __, plain) => this._put(plain),
          null,
          new Derivation(() => resolve(_write, _given, true), true),
        )._check(),
      )
    }
  }

  _put(value: unknown): void {
    this._write(this._node, this._key, value, this._written)
    this._written = value ?? null
  }
}

/** All classes of an element share one binding, so that a name given twice stays while either does. */
function withOtherClasses(element: Element, value: unknown): unknown {
  for (let held = (element as Holder)[HELD]; held; held = held._nextHeld) {
    if (held instanceof AttributeBinding && held._write === writeClass && !held._stopped) {
      held._stop()
      return [held._given, value]
    }
  }
  const fixed = element.getAttribute("class")
  return fixed ? [fixed, value] : value
}

export function setAttribute(element: Element, key: string, value: unknown): void {
  const control = isFunction(value) ? undefined : createControl(element, key, value)
  const write = control?._writer ?? writerFor(key)
  const given = write === writeClass ? withOtherClasses(element, value) : value
  const live = isObservable(given)
    ? [given]
    : !isObject(given) || isOpaque(element, key, write, given)
      ? []
      : findAll(given, isObservable)
  if (!live[0]) {
    write(element, key, write === writeClass ? classText(given) : given)
    return
  }
  const binding = new AttributeBinding(
    element,
    key,
    write,
    given,
    live[1] ? undefined : toSource(live[0]),
  )
  if (control) control._binding = binding
  binding._check()
}
