import { isFunction } from "../checks.js"
import { isolate } from "../scope/context.js"
import type { Handler } from "./contract.js"

export type ListenerOptions = boolean | AddEventListenerOptions | undefined

interface Entry {
  _type: string
  _handler: Handler<never>
  _capture: boolean
  _deliver(event: Event): void
  _remove(): void
}

const captures = (options: ListenerOptions): boolean =>
  options === true || !!(options as AddEventListenerOptions | undefined)?.capture

/**
 * The listeners of one Observable. A real EventTarget costs six times as much to make, cannot say
 * whether it has listeners, and in Node ends the process when one throws.
 */
export class Listeners {
  _entries = new Set<Entry>()

  constructor(readonly _target: object) {}

  _find(type: string, handler: unknown, options: ListenerOptions): Entry | undefined {
    return [...this._entries].find(
      entry =>
        entry._type === type && entry._handler === handler && entry._capture === captures(options),
    )
  }

  /** `start` begins whatever produces this listener's events, and returns how to end it. */
  _add(
    type: string,
    handler: Handler<never> | null,
    options: ListenerOptions,
    start?: (deliver: (event: Event) => void) => () => void,
  ): void {
    const { once, signal } = (options ?? {}) as AddEventListenerOptions
    if (!handler || signal?.aborted || this._find(type, handler, options)) return
    const target = { value: this._target, configurable: true }
    const entry: Entry = {
      _type: type,
      _handler: handler,
      _capture: captures(options),
      _deliver: event => {
        if (once) entry._remove()
        Object.defineProperties(event, { target, currentTarget: target })
        isolate(() =>
          isFunction(handler)
            ? handler.call(this._target, event)
            : (handler as EventListenerObject).handleEvent(event),
        )
      },
      _remove: () => {
        this._entries.delete(entry)
        signal?.removeEventListener("abort", entry._remove)
        stop?.()
      },
    }
    const stop = start?.(entry._deliver)
    this._entries.add(entry)
    signal?.addEventListener("abort", entry._remove)
  }
}
