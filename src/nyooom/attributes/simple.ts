/** A shorter way for fixed text or a listener under a plain name, which rows of lists and templates take. */

import { attributeName } from "../elements/names.js"
import { remembered } from "../elements/remember.js"
import { listen } from "./events.js"
import { kindOfKey, SPELLED } from "./keys.js"
import { SUSPECT } from "./safety.js"

/** Attributes that a clone does not get, or that make their element load something. */
export const UNCLONED_KEY = /^(nonce|src|srcset|poster)$/i

/** Whether a key is a valid name that cannot run code, and means no more than its attribute. */
const isPlain = (key: string): boolean =>
  /^(other|limit)$/.test(kindOfKey(key)) &&
  /^[a-z][\w-]*$/i.test(key) &&
  !SUSPECT.test(key) &&
  !UNCLONED_KEY.test(key)

const describeKey = /* @__PURE__ */ remembered(key => {
  const name = attributeName(key)
  return {
    _kind: kindOfKey(key),
    /**
     * The attribute's name, where text can be written to it with no further thought. A name with
     * capitals is left out, since HTML, SVG and MathML each treat those in their own way.
     */
    _plainName: isPlain(key) && !/[A-Z]/.test(name) && name,
    _isSpelled: SPELLED.test(name),
  }
})

/** Does what `setAttribute` would if the key and value are simple, and returns whether they were. Not for custom elements. */
export function setSimpleAttribute(element: Element, key: string, value: unknown): boolean {
  const { _plainName: name, _isSpelled: isSpelled } = describeKey(key)
  if (!name) return false
  if (typeof value === "function") {
    listen(element, key, value as EventListener)
  } else if (
    typeof value === "string" ||
    typeof value === "number" ||
    (isSpelled && typeof value === "boolean")
  ) {
    element.setAttribute(name, `${value}`)
  } else {
    return false
  }
  return true
}
