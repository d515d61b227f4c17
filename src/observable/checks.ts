/** Questions about values of unknown type, shared by every layer. */

export type Dictionary = Record<string, unknown>

export const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null

export const isFunction = (value: unknown): value is (...parameters: unknown[]) => unknown =>
  typeof value === "function"

/** Counts prototypes instead of comparing them, so that objects from other frames pass. */
export function isPlainObject(value: unknown): value is Dictionary {
  if (!isObject(value)) return false
  const prototype: unknown = Object.getPrototypeOf(value)
  return prototype === Object.prototype || !prototype || !Object.getPrototypeOf(prototype)
}

/** Names a value's kind for an error message: "a Promise", "a symbol", "null". */
export function describe(value: unknown): string {
  if (value == null) return `${value}`
  // The names of our own classes do not survive minifying.
  const { _label, observable, peek, constructor: type } = Object(value)
  const isLive = !isPlainObject(value) && (observable || peek)
  const kind = (isObject(value) && (isLive ? "Observable" : (_label ?? type?.name))) || typeof value
  return `${/^([aeio]|un)/i.test(kind) ? "an" : "a"} ${kind}`
}

/** Throws an error that says where, what, and how to mend it. */
export function refuse(where: string, problem: string): never {
  throw new TypeError(`${where}: ${problem}`)
}

export function expectFunction(where: string, value: unknown): void {
  if (!isFunction(value)) refuse(where, `expected a function, but got ${describe(value)}.`)
}

/** Unlike an assignment, this makes an ordinary property even of `__proto__`. */
export function setOwn(target: object, key: PropertyKey, value: unknown): boolean {
  return key === "__proto__"
    ? Reflect.defineProperty(target, key, {
        value,
        writable: true,
        enumerable: true,
        configurable: true,
      })
    : Reflect.set(target, key, value)
}
