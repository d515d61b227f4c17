import { isFunction } from "../../observable/checks.js"
import { keepFollowing } from "../../observable/deep/observable-object.js"
import { enqueue, settledQueue } from "../../observable/graph/scheduler.js"
import { isLive } from "../../observable/scope/context.js"

/** A state with a `<key>Changed` callback has to go on following, even if nothing else holds it. */
export function keepForCallbacks(state: { values: object }, keys: string[]): void {
  const names = keys.map(key => `${key}Changed`)
  let release: (() => void) | undefined
  function check(): void {
    release?.()
    release = names.some(name => isFunction(Reflect.get(state, name)))
      ? keepFollowing(state)
      : undefined
  }
  for (const name of names.filter(name => !(name in state))) {
    let callback: unknown
    Object.defineProperty(state, name, {
      configurable: true,
      get: () => callback,
      set(value) {
        callback = value
        check()
      },
    })
  }
  // A subclass's fields are there only after this constructor.
  if (isLive()) enqueue(settledQueue, { _run: check })
}
