import { describe, expectFunction, isFunction, refuse } from "../checks.js"
import { isLive, unowned } from "../scope/context.js"
import {
  type IsWritable,
  isObservable,
  type Observable,
  type ObservableLike,
  type WritableObservable,
} from "../sources/contract.js"
import type { Source } from "../sources/source.js"
import { external, listenTo, type Subscribe, samePrimitive, toSource } from "./external.js"

/** A Svelte store, a Nano Store or an RxJS subject. */
interface Store<T> {
  subscribe(callback: (value: T) => void): (() => void) | { unsubscribe(): void }
}

type WritableStore<T> = Store<T> & ({ set(value: T): void } | { next(value: T): void })

/** With `Extract` in place of a plain "value", TypeScript waits until it knows `S` to decide. */
type Adapted<S extends ObservableLike<unknown>> =
  IsWritable<S, Extract<keyof S, "value">> extends true
    ? WritableObservable<S["value"]>
    : Observable<S["value"]>

interface AnyStore<T> extends Store<T> {
  set?(value: T): void
  next?(value: T): void
  getValue?(): T
  get?(): T
}

// A function of its own, so that the store's hold on these closures keeps nothing else alive.
function subscribeTo<T>(store: Store<T>, latest: { _value?: T }): Subscribe {
  return changed => {
    const subscription = store.subscribe(value => {
      latest._value = value
      changed()
    })
    return typeof subscription === "function" ? subscription : () => subscription.unsubscribe()
  }
}

/**
 * Two kinds of derived store have a method for writing that is not meant to be called: what RxJS's
 * `pipe` makes of a subject, and a Nano Stores `computed`, an atom whose `get` was replaced.
 */
const isDerived = (store: AnyStore<unknown>): boolean =>
  !!(store.next && (store as { operator?: unknown }).operator) ||
  ("lc" in store && store.get?.name === "")

function fromStore<T>(store: AnyStore<T>): Source<T> {
  const latest: { _value?: T } = {}
  const set = isDerived(store) ? undefined : (store.set ?? store.next)?.bind(store)
  // A store may announce late, or no more once it is complete, so it is asked where it can be.
  const ask = [store.getValue, store.get].find(method => isFunction(method) && !method.length)
  const read = ask?.bind(store) ?? (() => latest._value as T)
  const source = external(subscribeTo(store, latest), read, set, samePrimitive)
  // A plain subject does not repeat its value for a new subscriber, so the subscription must never
  // lapse. A watcher sees to that. Only the Observable holds it, so the two are collected together.
  if (store.next && !ask && isLive()) {
    Object.assign(source, { _ownWatcher: unowned(() => source._watch(() => {}, false)) })
  }
  return source
}

/**
 * One of nyooom's Observables from a foreign Observable, a signal, a Svelte or Nano Stores store or
 * an RxJS subject. It is writable if the source is.
 */
export function from<T>(source: WritableStore<T>): WritableObservable<T>
export function from<S extends ObservableLike<unknown>>(source: S): Adapted<S>
export function from<T>(source: Store<T>): Observable<T>
export function from(source: unknown): Observable<unknown> {
  if (isObservable(source)) return toSource(source)
  if (isFunction((source as Store<unknown> | null)?.subscribe)) {
    return fromStore(source as Store<unknown>)
  }
  return refuse(
    "from",
    `got ${describe(source)}. Pass an Observable, a signal, or a store with a subscribe method.`,
  )
}

/** A read-only Observable of what `read` returns, read again whenever `target` emits `type`. */
export function fromEvent<T>(
  target: Pick<EventTarget, "addEventListener" | "removeEventListener">,
  type: string,
  read: () => T,
): Observable<T> {
  if (!isFunction(target?.addEventListener)) {
    refuse("fromEvent", `argument 1 is ${describe(target)}. Pass an event target.`)
  }
  expectFunction("fromEvent: argument 3", read)
  return external(listenTo(target, type), read)
}
