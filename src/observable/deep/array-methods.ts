import { editItems } from "./edit.js"
import { existingTracker, type Tracker, toRaw } from "./tracker.js"

export type Wrap = <T>(value: T) => T
export type Method = (tracker: Tracker, wrap: Wrap, ...parameters: unknown[]) => unknown

type Native = (...parameters: unknown[]) => unknown

const callNative = (tracker: Tracker, name: string, parameters: unknown[]): unknown =>
  (Array.prototype[name as never] as Native).apply(tracker._raw, parameters)

const lengthOf = (tracker: Tracker): number => (tracker._raw as unknown[]).length

/** The range of items that a mutating method replaces, so that a small edit does not scan the array. */
function replacedBy(name: string, length: number, parameters: unknown[]): [number?, number?] {
  if (name === "push") return [length]
  if (name === "pop") return [Math.max(length - 1, 0)]
  if (name === "shift") return [0, 1]
  if (name === "unshift") return [0, 0]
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
    const range = replacedBy(name, lengthOf(tracker), parameters)
    const result = editItems(tracker, () => callNative(tracker, name, raw), ...range)
    return name === "splice" ? (result as unknown[]).map(wrap) : wrap(result)
  }

/** Looks for the raw object and for its proxy, since an array may hold either. */
const search =
  <T>(name: string, combine: (raw: T, proxy: T) => T): Method =>
  (tracker, _, item, ...rest) => {
    tracker._trackContents()
    const find = (candidate: unknown): T => callNative(tracker, name, [candidate, ...rest]) as T
    const proxy = existingTracker(item)?._proxy
    return proxy ? combine(find(toRaw(item)), find(proxy)) : find(item)
  }

/** Reads every item, so one dependency on the contents serves for one on each. */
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

/** Like a native iterator, and unlike a generator, it goes on after a `break`. */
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

export function arrayMethod(name: PropertyKey): Method | undefined {
  switch (name) {
    case "push":
    case "pop":
    case "shift":
    case "unshift":
    case "splice":
    case "sort":
    case "reverse":
    case "fill":
    case "copyWithin":
      return mutator(name)
    case "forEach":
    case "map":
    case "filter":
      return visitor(name)
    case "includes":
      return search<boolean>(name, (raw, proxy) => raw || proxy)
    case "lastIndexOf":
      return search<number>(name, Math.max)
    case "indexOf":
      return search<number>(name, (raw, proxy) =>
        raw < 0 || proxy < 0 ? Math.max(raw, proxy) : Math.min(raw, proxy),
      )
    case "values":
    case Symbol.iterator:
      return values
    default:
      return undefined
  }
}
