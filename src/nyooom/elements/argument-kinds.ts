/** Tells the kinds of a generator's arguments apart. docs/rendering.md has the table. */

import { isObject, isPlainObject, refuse } from "../../observable/checks.js"
import { isObservable } from "../../observable/sources/contract.js"
import { isForm } from "./native-members.js"

/** A child that puts itself into a parent, such as a list. It is a class, so JSON cannot pose as one. */
export abstract class Insertable {
  abstract _insert(parent: ParentNode, host: Node): void
  /** Present on the result of `unsafeHTML`. */
  _markup?(): unknown
}

/** Marks generators, so that a bare `html.br` as a child is called with no arguments. */
export const GENERATOR = Symbol()

/** Goes by shape, so that nodes of other frames and of the server pass, but parsed JSON does not. */
export const isNode = (value: unknown): value is Node =>
  isObject(value) && (typeof (value as Node).appendChild === "function" || isForm(value))

export const isText = (value: unknown): value is string | number | bigint =>
  typeof value === "string" || typeof value === "number" || typeof value === "bigint"

export const isNothing = (value: unknown): value is null | undefined | boolean =>
  value == null || typeof value === "boolean"

export const isList = (value: unknown): value is Iterable<unknown> =>
  isObject(value) && Symbol.iterator in value && !isNode(value) && !isObservable(value)

/** Whether an object says how to write it as text, as a Date or a URL does. */
export const isPrintable = (value: unknown): boolean =>
  isObject(value) &&
  typeof value.toString === "function" &&
  (isPlainObject(value) ? Object.hasOwn(value, "toString") : value.toString !== {}.toString)

/** A plain object that is not also an Observable, a list or a printable value. */
export const isAttributes = (value: unknown): value is Record<string, unknown> =>
  isPlainObject(value) &&
  !isObservable(value) &&
  !(Symbol.iterator in value) &&
  (value.toString === Object.prototype.toString || !isPrintable(value))

/** The items of nested iterables. Each is copied first, since moving a node edits a NodeList. */
export function flatten(value: unknown): unknown[] {
  const leaves: unknown[] = []
  const pending = [value]
  for (let lists = 0; pending.length; ) {
    const next = pending.pop()
    if (!isList(next)) leaves.push(next)
    else if (++lists > 1e7)
      refuse("nyooom", "a list of children contains itself. Remove the cycle.")
    else for (const item of [...next].reverse()) pending.push(item)
  }
  return leaves
}
