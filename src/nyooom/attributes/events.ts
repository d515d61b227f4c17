import { expectFunction } from "../../observable/checks.js"
import { hooks } from "../../observable/hooks.js"
import { isHandlerKey } from "../elements/names.js"

/** On a listener from `on`: the options to add it with. */
const OPTIONS = Symbol()

type Listener = EventListener & { [OPTIONS]?: AddEventListenerOptions | boolean | undefined }

/** The events that a key names: itself, and for `onClick` or `onItemAdded` what follows `on`. */
export function eventNames(key: string): string[] {
  if (!isHandlerKey(key)) return [key]
  // `onClick` gives `click` twice, which is harmless: the browser adds a listener only once.
  return [key, key.slice(2).toLowerCase(), key.charAt(2).toLowerCase() + key.slice(3)]
}

export function listen(element: Element, type: string, listener: Listener): void {
  DEV: hooks._listening?.(element, type)
  const options = listener[OPTIONS]
  if (options === undefined) element.addEventListener(type, listener)
  else element.addEventListener(type, listener, options)
}

export function unlisten(element: Element, type: string, listener: Listener): void {
  element.removeEventListener(type, listener, listener[OPTIONS])
}

/** A listener with options, such as `{ once: true }`, `{ capture: true }` or `{ passive: false }`. */
export function on<E extends Event>(
  listener: (event: E) => unknown,
  options?: AddEventListenerOptions | boolean,
): (event: E) => unknown {
  expectFunction("on", listener)
  function withOptions(this: unknown, event: E): unknown {
    return listener.call(this, event)
  }
  return Object.assign(withOptions, { [OPTIONS]: options })
}

/** A listener that calls `preventDefault()`, then returns `listener(event)`. */
export function handle<E extends Event, Result = unknown>(
  listener: (event: E) => Result,
): (event: E) => Result {
  expectFunction("handle", listener)
  function preventing(this: unknown, event: E): Result {
    event.preventDefault()
    return listener.call(this, event)
  }
  return Object.assign(preventing, { [OPTIONS]: (listener as unknown as Listener)[OPTIONS] })
}
