/**
 * The fast way to fill a server's element.
 *
 * Most elements of a page have just the children and attributes that the app gives them again.
 * Those need no draft and no clearing up, only their listeners and bindings. So this first looks
 * whether that is the case, and writes nothing until it is sure.
 */

import type { Dictionary } from "../../observable/checks.js"
import { hooks } from "../../observable/hooks.js"
import { Source } from "../../observable/sources/source.js"
import { isAttributes, isNothing, isText } from "../elements/argument-kinds.js"
import { applyAttribute, isOnlyChild, LiveArgument } from "../elements/arguments.js"
import { nextOf } from "../elements/native-members.js"
import { hasAlready } from "./attributes.js"

/** The keys that are left to apply. Undefined if the element has an attribute that none has matched. */
function newKeys(element: Element, attributes: Dictionary): string[] | undefined {
  let unmatched = element.getAttributeNames().length
  const keys: string[] = []
  for (const key of Object.keys(attributes)) {
    // A property such as `.innerHTML` may have made the server's children.
    if (key[0] === ".") return undefined
    if (hasAlready(element, key, attributes[key])) unmatched--
    else keys.push(key)
  }
  return unmatched ? undefined : keys
}

/** Binds an element's only child, as if the server's text were what it had written last. */
function adoptText(element: Element, source: Source<unknown>, index: number): void {
  const served = element.firstChild as Text
  const child = new LiveArgument(source, element, element, index)
  child._written = served.data
  child._check()
  // If the source has thrown, a fresh render shows nothing.
  if (child._seen === undefined) served.remove()
}

/** For an element of an ordinary tag. Returns false, having done nothing, if anything differs. */
export function fillUnchanged(element: Element, values: unknown[]): boolean {
  let node = element.firstChild
  let attributes: Dictionary | undefined
  let liveIndex = -1
  // By index, since this runs once, before the engine has optimised iterators away.
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    if (isNothing(value)) continue
    if (value !== node) {
      if (!attributes && isAttributes(value)) {
        attributes = value
        continue
      }
      if (node?.nodeType !== 3) return false
      if (value instanceof Source && isOnlyChild(values, index)) liveIndex = index
      else if (!isText(value) || node.nodeValue !== `${value}`) return false
    }
    node = nextOf(node as Node)
  }
  const keys = !node && newKeys(element, attributes ?? {})
  if (!keys) return false
  DEV: if (attributes) hooks._attributes?.(element, attributes)
  for (const key of keys) applyAttribute(element, key, attributes?.[key])
  if (liveIndex >= 0) adoptText(element, values[liveIndex] as Source<unknown>, liveIndex)
  return true
}
