import { describe, refuse } from "../checks.js"
import { batchQueue, effectQueue } from "../graph/scheduler.js"
import { watchChanges } from "../graph/watcher.js"
import { sources } from "../interop/external.js"
import { unowned } from "../scope/context.js"
import type { Handler, Observable, WritableObservable } from "../sources/contract.js"
import { dispatch, EventListeners, type ListenerOptions } from "../sources/event-listeners.js"
import { Computed, type Source } from "../sources/source.js"
import { Journal } from "./journal.js"
import { Property } from "./property.js"
import { wrap } from "./proxy.js"
import { sameUnlessDeep, trackDeeply } from "./revision.js"
import { copy } from "./snapshot.js"
import { ABSENT, trackerOf } from "./tracker.js"

/** One top-level property that changed. After a change inside it, `from` and `to` are one object. */
export type Change<T> = {
  [Key in keyof T]-?: { readonly property: Key; readonly from: T[Key]; readonly to: T[Key] }
}[keyof T]

/** The `"change"` event of an `ObservableObject` or a `State`. */
export interface ChangeEvent<T> extends Event {
  readonly changes: readonly Change<T>[]
}

/** The options of an `ObservableObject` or a `State`. */
export interface ObservableObjectOptions {
  /** With `false`, `"change"` is emitted at each write instead of once in each flush. */
  defer?: boolean
}

const present = (value: unknown): unknown => (value === ABSENT ? undefined : wrap(value))

/**
 * A StoredState that the app has dropped is collected, even though other tabs may still change it. This
 * keeps it alive for a listener, by watching its `_anchor`. Call the result to let it go.
 */
export function keepFollowing(state: { values: object }): () => void {
  const anchor = trackerOf(state.values)?._anchor
  return anchor
    ? unowned(() => watchChanges(() => anchor._track() && state, undefined, true))
    : () => {}
}

/**
 * What `ObservableObject` and `State` share. Users subclass those, so all that is not public is
 * `#private` or passed to the constructor.
 */
export abstract class DeepObservable<T extends object, Value, Events> {
  /** A deep proxy of the data. Read it and change it as you would the plain object. */
  readonly values: T
  readonly #listeners = new EventListeners(this)
  readonly #properties = new Map<PropertyKey, Property<unknown>>()
  readonly #source: Source<Value>

  /** `valueKey` names the property that `value` stands for. Without it, that is the whole object. */
  protected constructor(
    target: T,
    options: ObservableObjectOptions | undefined,
    valueKey?: string,
    afterChange?: (change: Change<T>) => void,
  ) {
    const tracker = trackerOf(target)
    if (!tracker) {
      refuse(
        valueKey ? "State" : "ObservableObject",
        `cannot track ${describe(target)}. Pass a plain object, array, Map or Set that is not frozen.`,
      )
    }
    const values = wrap(target)
    this.values = values
    this.#source = unowned(() =>
      valueKey
        ? new Property<Value>(values, valueKey)
        : new Computed(() => trackDeeply(values as unknown as Value), undefined, sameUnlessDeep),
    )
    // What `console.log` shows in Node. Bundlers would never drop a class with such a method name.
    Object.defineProperty(this, Symbol.for("nodejs.util.inspect.custom"), {
      value: () => ({ values: copy(values) }),
    })
    sources.set(this, this.#source)
    const queue = options?.defer === false ? batchQueue : effectQueue
    const journal: Journal = new Journal(tracker, queue, () => {
      // A subclass that overrides `dispatchEvent` hears events without any listener.
      const isHeard =
        this.#listeners._all.size || this.dispatchEvent !== DeepObservable.prototype.dispatchEvent
      if (!isHeard && !afterChange && !this.#properties.size) return journal._forget()
      const changes = [...journal._take()].map(
        ([key, from]) =>
          ({
            property: wrap(key),
            from: present(from),
            to: present(tracker._peek(key)),
          }) as Change<T>,
      )
      if (!changes.length) return
      // An object whose keys come and go must not gather a `property` for each.
      for (const { property, to } of changes) {
        const hasListeners = this.#properties.get(property)?._listeners?._all.size
        if (to === undefined && !hasListeners) this.#properties.delete(property)
      }
      if (isHeard) this.dispatchEvent(Object.assign(new Event("change"), { changes }))
      if (afterChange) changes.forEach(afterChange)
    })
  }

  get observable(): true {
    return true
  }

  /** A writable Observable of one top-level property. */
  property<Key extends keyof T>(key: Key): WritableObservable<T[Key]> {
    const property = this.#properties.get(key) ?? unowned(() => new Property(this.values, key))
    // Kept, so that `property("a").removeEventListener(…)` finds what an earlier call added.
    this.#properties.set(key, property)
    return property as WritableObservable<T[Key]>
  }

  /** The current `value`, without tracking. */
  peek(): Value {
    return this.#source.peek()
  }

  /** A `computed` of `value`. */
  map<Result>(transform: (value: Value) => Result): Observable<Result> {
    return this.#source.map(transform)
  }

  /** Calls `callback` now and after each change in `value`. Returns a function that ends it. */
  subscribe(callback: (value: Value) => void): () => void {
    return this.#source.subscribe(callback)
  }

  addEventListener<Type extends keyof Events & string>(
    type: Type,
    listener: Handler<Events[Type]> | null,
    options?: boolean | AddEventListenerOptions,
  ): void
  addEventListener(
    type: string,
    listener: Handler<Event> | null,
    options?: boolean | AddEventListenerOptions,
  ): void
  addEventListener(type: string, listener: Handler<never> | null, options?: ListenerOptions): void {
    this.#listeners._add(
      type,
      listener,
      options,
      type === "change" ? () => keepFollowing(this) : undefined,
    )
  }

  removeEventListener(
    type: string,
    listener: Handler<never> | null,
    options?: boolean | EventListenerOptions,
  ): void {
    this.#listeners._find(type, listener, options)?._remove()
  }

  /** Calls the listeners for `event.type` now, as an EventTarget would. */
  dispatchEvent(event: Event): boolean {
    dispatch(this.#listeners, event)
    return !event.defaultPrevented
  }

  /** The text of `value`, tracked. */
  toString(): string {
    return this.#source.toString()
  }

  /** `value`, tracked. A State that has no such property gives all its values. */
  toJSON(): unknown {
    const lacksValue = this.#source instanceof Property && !("value" in this.values)
    return lacksValue ? this.values : this.#source.toJSON()
  }
}

/** Makes an object observable at any depth, through the proxy in `values`. */
export class ObservableObject<T extends object = Record<string, unknown>> extends DeepObservable<
  T,
  T,
  { change: ChangeEvent<T> }
> {
  constructor(target: T = {} as T, options?: ObservableObjectOptions) {
    super(target, options)
  }

  /** The same proxy as `values`. Reading it in a `computed` or `effect` tracks the whole object. */
  get value(): T {
    return (sources.get(this) as Source<T>).value
  }
}
