import type { Readable } from "../observable/atom.js"
import { within } from "../observable/context.js"
import { isObservable } from "../observable/contract.js"
import { Derivation } from "../observable/derivation.js"
import { toSource } from "../observable/external.js"
import { isFunction, isObject } from "../observable/values.js"
import { CONTROL_KEY, createControl } from "./controls.js"
import { listen } from "./events.js"
import { Binding, CallbackBinding, HELD, type Holder } from "./held.js"
import { attributeName } from "./names.js"
import { remembered } from "./remember.js"
import { SUSPECT } from "./safety.js"
import { classText, findAll, unwrap } from "./unwrap.js"
import {
  PROPS,
  takesProperty,
  type WithProps,
  type Writer,
  writeAttribute,
  writeClass,
  writeProperty,
  writerFor,
} from "./writers.js"

const STRUCTURED_KEY = /^(style|dataset)$/

/** Whether a value is written as it is, with no look inside for Observables. */
const isOpaque = (element: Element, key: string, write: Writer, value: unknown): boolean =>
  write === writeProperty ||
  (write !== writeClass &&
    !STRUCTURED_KEY.test(key) &&
    !isObservable(value) &&
    takesProperty(element, key, value))

const resolve = (element: Element, write: Writer, value: unknown, tracked?: boolean): unknown =>
  write === writeClass ? classText(value, tracked, element) : unwrap(value, tracked)

const trackAll = (element: Element, write: Writer, given: unknown): Readable<unknown> =>
  new Derivation(() => resolve(element, write, given, true), true)

/** Keeps one key of an element current. Its source is the only Observable given, or all of them. */
class AttributeBinding extends Binding<unknown, Element> {
  declare _key: string
  declare _write: Writer
  /** The value as the user gave it, with its Observables. */
  declare _given: unknown
  declare _written: unknown

  constructor(
    element: Element,
    source: Readable<unknown>,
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

  _apply(value: unknown): void {
    const { _node, _key, _write, _given } = this
    if (this._source?._private) this._put(value)
    else if (!isObject(value)) this._put(resolve(_node, _write, _given))
    else if (isOpaque(_node, _key, _write, value)) this._put(value)
    else this._followInside()
  }

  /** The value may be a deep object or hold more Observables, so reading inside it is tracked. */
  _followInside(): void {
    const put = (value: unknown): void => this._put(value)
    within(this, () =>
      new CallbackBinding(this._node, trackAll(this._node, this._write, this._given), put)._check(),
    )
  }

  _put(value: unknown): void {
    this._write(this._node, this._key, value, this._written)
    this._written = value ?? null
  }
}

function bind(
  element: Element,
  key: string,
  write: Writer,
  given: unknown,
): AttributeBinding | undefined {
  const isWhole = !isObject(given) || (!isObservable(given) && isOpaque(element, key, write, given))
  const live = isWhole ? [] : findAll(given, isObservable)
  if (!live[0]) {
    write(element, key, write === writeClass ? classText(given, false, element) : given)
    return undefined
  }
  const source = live[1] ? trackAll(element, write, given) : toSource(live[0])
  const binding = new AttributeBinding(element, source, key, write, given)
  binding._check()
  return binding
}

/** All classes of an element share one binding, so that a name given twice stays while either does. */
function addClass(element: Element, value: unknown): void {
  // Only an HTML element without a class has this `className`, which is the fastest way to set one.
  const isFirst = element.className === ""
  let earlier: unknown = isFirst ? undefined : element.getAttribute("class")
  for (let held = (element as Holder)[HELD]; held; held = held._nextHeld) {
    if (held instanceof AttributeBinding && held._write === writeClass && !held._stopped) {
      held._stop()
      earlier = held._given
    }
  }
  if (isFirst && !earlier && value && typeof value === "string") element.className = value
  else bind(element, "class", writeClass, earlier ? [earlier, value] : value)
}

/** The attribute name of a key that no rule applies to, and else "". Most keys are of this kind. */
const plainName = /* @__PURE__ */ remembered(key => {
  const isSpecial =
    key === "focus" || [STRUCTURED_KEY, CONTROL_KEY, SUSPECT].some(keys => keys.test(key))
  return isSpecial || !/^[a-z][\w-]*$/i.test(key) ? "" : attributeName(key)
})

export function setAttribute(element: Element, key: string, value: unknown): void {
  if (key === "class" || key === "className") {
    addClass(element, value)
  } else if (isObject(value) || !plainName(key) || (element as WithProps)[PROPS]) {
    const control = isFunction(value) ? undefined : createControl(element, key, value)
    const binding = bind(element, key, control?._writer ?? writerFor(key), value)
    if (control) control._binding = binding
  } else if (isFunction(value)) {
    listen(element, key, value)
  } else if (typeof value === "string") {
    element.setAttribute(plainName(key), value)
  } else {
    writeAttribute(element, key, value)
  }
}
