import { describe, isObject, refuse } from "../../observable/checks.js"
import { copy } from "../../observable/deep/snapshot.js"
import { enqueue, type Job, renderQueue } from "../../observable/graph/scheduler.js"
import { Cell } from "../../observable/sources/cell.js"
import { isText } from "../elements/argument-kinds.js"
import { hyphenate } from "../elements/names.js"

/** Undefined where the text is not of that type. */
function fromText(text: string, initial: unknown): unknown {
  try {
    switch (typeof initial) {
      case "boolean":
        return text !== "false"
      case "number":
        return text.trim() && !Number.isNaN(Number(text)) ? Number(text) : undefined
      case "bigint":
        return BigInt(text)
      case "object":
        return initial ? JSON.parse(text) : text
      default:
        return text
    }
  } catch {
    return undefined
  }
}

/** One prop of one element: an Observable, a property and an attribute in step. */
export class Prop extends Cell<unknown> implements Job {
  /** Set while the prop writes its own attribute, and before an upgrade reports an outdated one. */
  _ignoresAttribute = false
  _queued = false

  constructor(
    readonly _host: Element,
    readonly _name: string,
    readonly _default: unknown,
  ) {
    super(undefined)
    this._current = this._freshDefault()
  }

  _freshDefault(): unknown {
    return isObject(this._default) ? copy([this._default], { _faithful: true })[0] : this._default
  }

  /** Gives a value the type of the default, or throws. A default of null takes any value. */
  _convert(value: unknown): unknown {
    const initial = this._default
    if (initial == null) return value
    if (value == null) {
      if (value === null && typeof initial === "object") return null
      return typeof initial === "boolean" ? false : this._freshDefault()
    }
    const isForeignText = isText(value) && typeof value !== typeof initial
    const converted = isForeignText ? fromText(`${value}`, initial) : value
    if (
      typeof converted === typeof initial &&
      (!Array.isArray(initial) || Array.isArray(converted))
    ) {
      return converted
    }
    const got = typeof value === "string" ? JSON.stringify(value) : describe(value)
    return refuse(
      `<${this._host.localName}>`,
      `the prop "${this._name}" is ${got}. Pass ${describe(initial)}.`,
    )
  }

  override _write(value: unknown): void {
    // A text field that was emptied gives "", where a number field gives null.
    this._set(this._convert(value === "" && typeof this._default === "number" ? null : value))
    enqueue(renderQueue, this)
  }

  _readAttribute(text: string | null): void {
    if (this._ignoresAttribute) this._ignoresAttribute = false
    else
      this._set(
        text === null && typeof this._default !== "boolean"
          ? this._freshDefault()
          : this._convert(text),
      )
  }

  /** Reflects the value to the attribute. */
  _run(): void {
    this._queued = false
    const { _host: host, _current: value } = this
    const name = hyphenate(this._name)
    const text = value === true ? "" : isText(value) ? `${value}` : null
    if (text === host.getAttribute(name)) return
    this._ignoresAttribute = true
    if (text === null) host.removeAttribute(name)
    else host.setAttribute(name, text)
    this._ignoresAttribute = false
  }
}
