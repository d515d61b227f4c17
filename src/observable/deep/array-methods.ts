/**
 * Stand-ins for the methods of an array. The native ones would work through the proxy, but there a
 * `shift` is a read and a write of every index. Methods that are not listed here do work that way.
 */

import { editItems } from "./edit.js"
import { existingTracker, type Tracker, toRaw } from "./tracker.js"

/** `wrap` of proxy.ts. It is passed in, since that file imports this one. */
export type Wrap = <T>(value: T) => T
export type Method = (tracker: Tracker, wrap: Wrap, ...parameters: unknown[]) => unknown

export type Native = (...parameters: unknown[]) => unknown

const callNative = (tracker: Tracker, name: string, parameters: unknown[]): unknown =>
  (Array.prototype[name as never] as Native).apply(tracker._raw, parameters)

/** The start and end of the items that a call may replace. Only those are compared afterwards. */
function replacedBy(name: string, length: number, parameters: unknown[]): [number?, number?] {
  if (name === "push") return [length]
  if (name === "pop") return [Math.max(length - 1, 0)]
  if (name === "shift") return [0, 1]
  if (name === "unshift") return [0, 0]
  if (name === "sort" || name === "reverse") return []
  const bounds = (name === "fill" ? parameters.slice(1) : parameters.slice(0, 2)) as number[]
  // Other bounds, such as "1", are left to the native method, and all items are compared.
  if (!bounds.every(Number.isInteger)) return []
  const [first = 0, second = length] = bounds
  const fromEitherEnd = (index: number): number => (index < 0 ? Math.max(length + index, 0) : index)
  const start = fromEitherEnd(first)
  if (name === "splice") return [start, start + Math.max(second, 0)]
  return name === "fill" ? [start, Math.max(start, fromEitherEnd(second))] : [start]
}

/** Runs on the raw array, so that no reader sees it half done and the caller depends on nothing. */
const mutator =
  (name: string): Method =>
  (tracker, wrap, ...parameters) => {
    const [first] = parameters
    const raw =
      name === "sort" && typeof first === "function"
        ? [(left: unknown, right: unknown) => first(wrap(left), wrap(right))]
        : parameters.map(toRaw)
    const range = replacedBy(name, (tracker._raw as unknown[]).length, parameters)
    const result = editItems(tracker, () => callNative(tracker, name, raw), ...range)
    return name === "splice" ? (result as unknown[]).map(wrap) : wrap(result)
  }

/** Looks for the raw object and for its proxy, since an array may hold either. */
const search =
  (name: string): Method =>
  (tracker, _, item, ...rest) => {
    tracker._trackContents()
    const find = (candidate: unknown) => callNative(tracker, name, [candidate, ...rest]) as number
    const proxy = existingTracker(item)?._proxy
    if (!proxy) return find(item)
    if (name === "includes") return find(toRaw(item)) || find(proxy)
    const found = [find(toRaw(item)), find(proxy)]
    return name === "indexOf" && !found.includes(-1) ? Math.min(...found) : Math.max(...found)
  }

/** These read every item, so the caller gets one dependency on the contents, not one for each index. */
const visitor =
  (name: string): Method =>
  (tracker, wrap, callback, self) => {
    if (typeof callback !== "function") return callNative(tracker, name, [callback])
    tracker._trackContents()
    const visit = (item: unknown, index: number): unknown =>
      callback.call(self, wrap(item), index, tracker._proxy)
    const result = callNative(tracker, name, [visit])
    return name === "filter" ? (result as unknown[]).map(wrap) : result
  }

/** No generator, since `break` closes one of those, while a native iterator can be used further. */
export function mapIterator<T>(iterator: Iterator<T>, transform: (item: T) => unknown): unknown {
  const next = (): IteratorResult<unknown> => {
    const result = iterator.next() as IteratorResult<unknown>
    if (!result.done) result.value = transform(result.value as T)
    return result
  }
  return { __proto__: Object.getPrototypeOf([].values()), next }
}

const values: Method = (tracker, wrap) => {
  tracker._trackContents()
  return mapIterator((tracker._raw as unknown[]).values(), wrap)
}

const MUTATORS = [
  "push",
  "pop",
  "shift",
  "unshift",
  "splice",
  "sort",
  "reverse",
  "fill",
  "copyWithin",
]

export function arrayMethod(key: PropertyKey): Method | undefined {
  if (key === "values" || key === Symbol.iterator) return values
  if (key === "forEach" || key === "map" || key === "filter") return visitor(key)
  if (key === "includes" || key === "indexOf" || key === "lastIndexOf") return search(key)
  return MUTATORS.includes(key as string) ? mutator(key as string) : undefined
}
