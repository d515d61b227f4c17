/**
 * Brings outside data into the graph. A computed reads the data, and depends on a trigger that changes
 * whenever the outside says so. The subscription behind that exists only while the computed is in use.
 */

import { Signal } from "@preact/signals-core"
import { isObject } from "../checks.js"
import { OnDemandTrigger } from "../graph/on-demand-trigger.js"
import { publish } from "../graph/scheduler.js"
import type { Equality } from "../graph/trigger.js"
import { hooks } from "../hooks.js"
import { isolate, untracked, within, withScope } from "../scope/context.js"
import type { ForeignObservable, ObservableLike, SignalLike } from "../sources/contract.js"
import { isSignal } from "../sources/contract.js"
import { Computed, Source } from "../sources/source.js"

/** Starts calling `changed`, and returns how to end that. */
export type Subscribe = (changed: () => void) => () => void

/** A subscription to something outside nyooom. */
class Subscription extends OnDemandTrigger {
  /** Weak, since it leads to the emitter, which may be a DOM node of the widget that reads it. */
  _unsubscribe: WeakRef<() => void> | undefined

  _open(subscribe: Subscribe): void {
    const changed = (): void => this._announce()
    // The emitter holds `changed`, and through it the way to unsubscribe.
    changed._unsubscribe = within(undefined, () => subscribe(changed))
    this._unsubscribe = new WeakRef(changed._unsubscribe)
    this._activate()
  }

  _announce(): void {
    if (!this._isActive) return
    this._change()
    publish()
  }

  _release(): void {
    isolate(() => this._unsubscribe?.deref()?.())
  }
}

/** Equality for outside data: an object that is announced again may have changed inside. */
export const samePrimitive = (previous: unknown, next: unknown): boolean =>
  !isObject(next) && Object.is(previous, next)

/** An Observable of outside data, subscribed only while it is in use. */
export function external<T>(
  subscribe: Subscribe,
  read: () => T,
  set?: (value: T) => void,
  equals?: Equality<T>,
): Source<T> {
  const subscription = new Subscription()
  return new Computed(
    () => {
      subscription._track()
      if (!subscription._isActive) subscription._open(subscribe)
      return untracked(read)
    },
    set &&
      (value => {
        set(value)
        // The emitter may announce the write later, and reads have to be current now.
        subscription._announce()
      }),
    equals,
  )
}

type Emitter = Pick<ForeignObservable<unknown>, "addEventListener" | "removeEventListener">

export function listenTo(target: Emitter, type: string): Subscribe {
  return changed => {
    target.addEventListener(type as "change", changed)
    return () => target.removeEventListener?.(type as "change", changed)
  }
}

function isWritable(target: object | null): boolean {
  if (!target) return false
  const descriptor = Object.getOwnPropertyDescriptor(target, "value")
  return descriptor
    ? !!(descriptor.set || descriptor.writable)
    : isWritable(Object.getPrototypeOf(target))
}

/**
 * A signal from a second copy of signals-core cannot be tracked by ours, so it is subscribed to. Its
 * `subscribe` reads `this.value` in an effect, which would end for good if that threw. So it is called
 * on a stand-in whose `value` never throws.
 */
function followOtherCopy(signal: SignalLike<unknown>): Subscribe {
  DEV: hooks._otherCopy?.()
  const get = (): void => {
    try {
      signal.value
    } catch {
      // Our own read meets the error again, and passes it on.
    }
  }
  return changed => Object.create(signal, { value: { get } }).subscribe(changed)
}

function adapt(foreign: ObservableLike<unknown>): Source<unknown> {
  const read = (): unknown => foreign.value
  const write = (value: unknown): unknown => Object.assign(foreign, { value })
  const set = isWritable(foreign) ? write : undefined
  if (foreign instanceof Signal) return new Computed(read, set)
  return isSignal(foreign)
    ? external(followOtherCopy(foreign), read, set)
    : external(listenTo(foreign as ForeignObservable<unknown>, "change"), read, set, samePrimitive)
}

/** The Source behind each Observable that is not one itself. */
export const sources = new WeakMap<object, Source<unknown>>()

/** One of our own Observables that stands for `observable`. Each gets the same one every time. */
export function toSource<T>(observable: ObservableLike<T>): Source<T> {
  if (observable instanceof Source) return observable
  // In no scope, since it is shared by all who bind this Observable.
  if (!sources.has(observable)) sources.set(observable, withScope(undefined, adapt, observable))
  return sources.get(observable) as Source<T>
}
