import { editItems } from "./edit.js"
import { existingTracker, type Tracker, toRaw } from "./tracker.js"

export type Wrap = <T>(value: T) => T
export type Method = (tracker: Tracker, wrap: Wrap, ...parameters: unknown[]) => unknown

type Native = (...parameters: unknown[]) => unknown

const callNative = (tracker: Tracker, name: string, parameters: unknown[]): unknown =>
  (Array.prototype[name as never] as Native).apply(tracker._raw, parameters)

const lengthOf = (tracker: Tracker): number => (tracker._raw as unknown[]).length

/** The first index that a mutating method can touch, so that `push` does not scan the array. */
function firstTouched(name: string, length: number, position: unknown): number {
  if (name === "push") return length
  if (name === "pop") return Math.max(length - 1, 0)
  if (name !== "splice" || !Number.isInteger(position)) return 0
  const index = position as number
  return index < 0 ? Math.max(length + index, 0) : Math.min(index, length)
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
    const start = firstTouched(name, lengthOf(tracker), first)
    const result = editItems(tracker, start, () => callNative(tracker, name, raw))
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

function* values(tracker: Tracker, wrap: Wrap): Iterable<unknown> {
  tracker._trackContents()
  for (const item of tracker._raw as unknown[]) yield wrap(item)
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
