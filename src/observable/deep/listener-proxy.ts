import { describe, expectFunction, isObject, refuse, setOwn } from "../checks.js"
import { publish, roundsOverLimit } from "../graph/scheduler.js"
import { isolate } from "../scope/context.js"
import { announceKey } from "./announce.js"
import { ABSENT, selfTracking, Tracker } from "./tracker.js"

/** The object that `listener` returns. */
export type ListenerProxy<T> = T & {
  /** Calls `callback` after each write to any property. */
  listen(all: "*", callback: (value: T[keyof T], property: keyof T) => void): void
  /** Calls `callback` after each write to the given properties. */
  listen<Key extends keyof T>(
    properties: Key | readonly Key[],
    callback: (value: T[Key], property: Key) => void,
  ): void
  /** Removes all callbacks of the given properties. */
  listen(properties: keyof T | "*" | readonly (keyof T)[]): void
}

type Callback = (value: unknown, property: PropertyKey) => void

/** Returns a proxy of `target` whose callbacks run at once after each write. It is not deep. */
export function listener<T extends object = Record<string, unknown>>(
  target: T = {} as T,
): ListenerProxy<T> {
  if (!isObject(target)) refuse("listener", `got ${describe(target)}. Pass an object.`)
  const tracker = new Tracker(target, "object")
  const entries = new Set<[property: PropertyKey, callback: Callback]>()
  /** How many writes are running their callbacks, one inside the other. */
  let depth = 0

  function listen(properties: PropertyKey | PropertyKey[], callback?: Callback): void {
    if (callback !== undefined) expectFunction("listen", callback)
    const keys = [properties].flat().map(key => (typeof key === "number" ? `${key}` : key))
    for (const key of new Set(keys)) {
      if (callback) entries.add([key, callback])
      else for (const entry of entries) if (entry[0] === key) entries.delete(entry)
    }
  }

  function change(key: PropertyKey, mutate: () => boolean): boolean {
    const from = key in target ? Reflect.get(target, key) : ABSENT
    if (!mutate()) return false
    const to = key in target ? Reflect.get(target, key) : ABSENT
    announceKey(tracker, key, from, to)
    publish()
    // A callback that writes is called again from inside itself. Once that is cut off, the depth stays
    // infinite until the outermost write returns, or a callback that writes twice would go on for ages.
    if (roundsOverLimit(depth)) {
      depth = Infinity
      return true
    }
    const outer = depth++
    for (const entry of [...entries]) {
      if (entries.has(entry) && (entry[0] === key || entry[0] === "*")) {
        isolate(() => entry[1](to === ABSENT ? undefined : to, key))
      }
    }
    if (!outer || depth !== Infinity) depth = outer
    return true
  }

  const proxy = new Proxy(target, {
    get(_, key, receiver) {
      if (key === "listen") return listen
      tracker._trackValue(key)
      if (key === "__proto__" && !Object.hasOwn(target, key)) return undefined
      return Reflect.get(target, key, receiver)
    },
    set(_, key, value) {
      if (key === "listen") refuse("listener", '"listen" is its method. Use another property name.')
      return change(key, () => setOwn(target, key, value))
    },
    deleteProperty: (_, key) =>
      !Object.hasOwn(target, key) || change(key, () => Reflect.deleteProperty(target, key)),
  })
  selfTracking.add(proxy)
  return proxy as ListenerProxy<T>
}
