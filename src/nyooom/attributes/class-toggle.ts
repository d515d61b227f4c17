/** A shorter way for `class: { name: observable }`, which rows of lists and templates take. */

import { Source } from "../../observable/sources/source.js"
import { isAttributes } from "../elements/argument-kinds.js"
import { AttributeBinding } from "./attribute-binding.js"
import { addClass } from "./classes.js"
import { writeClass } from "./writers.js"

/**
 * Keeps the name as `_key`, which `writeClass` does not look at, and the Observable as `_given`. It
 * builds the object again only if the value is no boolean.
 */
class ClassToggle extends AttributeBinding {
  override _whole(): unknown {
    return { [this._key]: this._given }
  }

  override _apply(value: unknown): void {
    // In most rows the class starts out absent, and there is nothing to write.
    if (value === false && !this._written) return
    if (typeof value === "boolean") this._put(value ? this._key : "")
    else super._apply(value)
  }
}

/** The key of a `{ name: condition }` that has no other. */
export function onlyName(value: unknown): string | undefined {
  const names = isAttributes(value) ? Object.keys(value) : []
  return names.length === 1 ? names[0] : undefined
}

/** Does what `addClass` does with `{ [name]: condition }`, for an element that has no class yet. */
export function toggleClass(element: Element, name: string, condition: unknown): void {
  if (condition instanceof Source)
    new ClassToggle(element, condition, name, writeClass, condition)._check()
  else addClass(element, { [name]: condition })
}
