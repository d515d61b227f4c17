import { setOwn } from "../checks.js"
import { isLiveObject, type Kind, kindOf, toRaw, trackerOf } from "./tracker.js"

interface CopyRules {
  /** Follow the source's contents, for a copy made inside an effect. */
  _track?: boolean
  /** Keep getters as getters, and frozen objects and Dates as they are. */
  _faithful?: boolean
}

export function createEmpty(raw: object, kind: Kind): object {
  if (kind === "array") return new Array((raw as unknown[]).length)
  if (kind === "object") return Object.getPrototypeOf(raw) ? {} : Object.create(null)
  return kind === "map" ? new Map() : new Set()
}

/** A deep copy without proxies. It loops instead of recursing, and keeps cycles. */
export function copy<T>(source: T, { _track, _faithful }: CopyRules = {}): T {
  const copies = new Map<object, object>()
  const copyOf = (value: unknown): unknown => {
    const raw = toRaw(value) as object
    const kind = kindOf(raw)
    if (_faithful && value !== source && (!kind || Object.isFrozen(raw))) return value
    if (!kind) return raw?.constructor === Date ? new Date(raw as Date) : value
    if (!copies.has(raw)) copies.set(raw, createEmpty(raw, kind))
    return copies.get(raw)
  }
  const result = copyOf(source) as T
  for (const [raw, target] of copies) {
    if (_track) trackerOf(raw)?._trackContents()
    if (target instanceof Map) {
      for (const [key, value] of raw as Map<unknown, unknown>)
        target.set(copyOf(key), copyOf(value))
    } else if (target instanceof Set) {
      for (const value of raw as Set<unknown>) target.add(copyOf(value))
    } else {
      for (const key of Reflect.ownKeys(raw)) {
        const descriptor = Object.getOwnPropertyDescriptor(raw, key) as PropertyDescriptor
        if (_faithful && descriptor.get) Object.defineProperty(target, key, descriptor)
        else if (descriptor.enumerable) setOwn(target, key, copyOf(Reflect.get(raw, key)))
      }
    }
  }
  return result
}

/**
 * A plain deep copy of a deep object, fit for `structuredClone`. Class instances are kept as they
 * are. Inside a `computed` or an `effect`, it tracks everything that it copies.
 */
export const snapshot = <T>(proxy: T): T => copy(proxy, { _track: isLiveObject(proxy) })
