import { isFunction } from "../observable/checks.js"
import {
  type Change,
  type ChangeEvent,
  DeepObservable,
  type ObservableObjectOptions,
} from "../observable/deep/observable-object.js"
import { copy } from "../observable/deep/snapshot.js"
import { isolate } from "../observable/scope/context.js"

/** The type of the property named `value`. */
export type ValueOf<T> = "value" extends keyof T ? T["value"] : undefined

// Written as a method, whose parameters may be narrower than those declared.
type AnyCallback = { callback(next: unknown, previous: unknown): unknown }["callback"]

/** The `<key>Changed` callback of each property. */
export type ChangedCallbacks<T> = {
  [Key in keyof T & string as `${Key}Changed`]?: (next: T[Key], previous: T[Key]) => unknown
}

function callChanged<T>(state: object, { property, from, to }: Change<T>): void {
  if (typeof property !== "string") return
  const callback: unknown = Reflect.get(state, `${property}Changed`)
  if (isFunction(callback)) isolate(() => callback.call(state, to, from))
}

class State<T extends object, Events = { change: ChangeEvent<T> }> extends DeepObservable<
  T,
  ValueOf<T>,
  Events
> {
  [callback: `${string}Changed`]: AnyCallback | boolean | undefined

  valueChanged?(next: ValueOf<T>, previous: ValueOf<T>): unknown

  constructor(initial: T = {} as T, options?: ObservableObjectOptions) {
    super(copy(initial, { _faithful: true }), options, "value", change => callChanged(this, change))
  }

  /** Short for `values.value`. */
  get value(): ValueOf<T> {
    return (this.values as { value: ValueOf<T> }).value
  }

  set value(value: ValueOf<T>) {
    ;(this.values as { value: ValueOf<T> }).value = value
  }
}

/**
 * TypeScript lets no method override a member of a mapped type. So `new State(…)` infers the first
 * signature, with exact callbacks, while `extends State<T>` can only match the second.
 */
interface StateConstructor {
  new <T extends object, _Inferred>(
    initial: T,
    options?: ObservableObjectOptions,
  ): PublicState<T> & ChangedCallbacks<T>
  new <T extends object = Record<string, unknown>>(
    initial?: T,
    options?: ObservableObjectOptions,
  ): PublicState<T>
}

/**
 * Deep state in a copy of `initial`. After a flush it calls `<key>Changed(next, previous)` for each
 * property that changed, whether you assigned that or wrote it as a method of a subclass.
 */
const PublicState = State as StateConstructor
// An interface, so that a user's declaration files can name it.
interface PublicState<T extends object = Record<string, unknown>> extends State<T> {}

export { PublicState as State, State as BaseState }
