import { isFunction } from "../checks.js"
import { hooks } from "../hooks.js"
import { isolate, unowned } from "../scope/context.js"
import type { Handler } from "./contract.js"

export type ListenerOptions = boolean | AddEventListenerOptions | undefined

interface Registration {
  _type: string
  _capture: boolean
  _deliver(event: Event): void
  _remove(): void
}

/** The events on which `stopImmediatePropagation` was called. */
const stopped = new WeakSet<Event>()

function stopImmediatePropagation(this: Event): void {
  stopped.add(this)
  this.stopPropagation()
}

const captures = (options: ListenerOptions): boolean =>
  options === true || !!(options as AddEventListenerOptions | undefined)?.capture

/**
 * The listeners of one Observable. A real EventTarget costs six times as much to make, cannot say
 * whether it has listeners, and in Node ends the process when one throws.
 */
export class EventListeners {
  /** In the order in which they were added. */
  _all = new Set<Registration>()
  /** The same again, so that one is found without a search through all. */
  _byHandler = new WeakMap<object, Registration[]>()
  /** The event of the last change. All listeners get the same one, so that one can stop it. */
  _shared: Event | undefined

  constructor(readonly _target: object) {}

  _find(type: string, handler: unknown, options: ListenerOptions): Registration | undefined {
    return this._byHandler
      .get(handler as object)
      ?.find(each => each._type === type && each._capture === captures(options))
  }

  /**
   * With `watch`, the listener has a watcher of its own, and so hears only of changes after this call.
   * `watch` calls back at each change, and returns how to end that. Without it, only `dispatch`
   * calls the listener.
   */
  _add(
    type: string,
    handler: Handler<never> | null,
    options: ListenerOptions,
    watch?: (changed: () => void) => () => void,
  ): void {
    const { once, signal } = (options ?? {}) as AddEventListenerOptions
    if (!handler || signal?.aborted || this._find(type, handler, options)) return
    const siblings = this._byHandler.get(handler) ?? []
    const target = { value: this._target, configurable: true }
    const registration: Registration = {
      _type: type,
      _capture: captures(options),
      _deliver: event => {
        if (stopped.has(event)) return
        DEV: hooks._ran?.(registration)
        if (once) registration._remove()
        Object.defineProperties(event, {
          target,
          currentTarget: target,
          stopImmediatePropagation: { value: stopImmediatePropagation, configurable: true },
        })
        isolate(() =>
          isFunction(handler)
            ? handler.call(this._target, event)
            : (handler as EventListenerObject).handleEvent(event),
        )
      },
      _remove: () => {
        if (this._all.delete(registration)) siblings.splice(siblings.indexOf(registration), 1)
        signal?.removeEventListener("abort", registration._remove)
        stop?.()
      },
    }
    DEV: hooks._made?.(registration)
    let last = this._shared
    const changed = (): void => {
      // If this listener has had the shared event already, this is a new change and needs a new one.
      if (last === this._shared) this._shared = new Event(type)
      last = this._shared as Event
      registration._deliver(last)
    }
    const stop = watch && unowned(() => watch(changed))
    this._all.add(registration)
    this._byHandler.set(handler, siblings)
    siblings.push(registration)
    signal?.addEventListener("abort", registration._remove)
  }
}

/** Calls the listeners now. It is no method, so that an app without deep objects leaves it out. */
export function dispatch({ _all: all }: EventListeners, event: Event): void {
  for (const each of [...all]) if (each._type === event.type && all.has(each)) each._deliver(event)
  stopped.delete(event)
}
