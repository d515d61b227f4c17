import {
  type Dictionary,
  describe,
  expectFunction,
  isFunction,
  isPlainObject,
  refuse,
} from "../observable/checks.js"
import { type ChangeEvent, keepFollowing } from "../observable/deep/observable-object.js"
import { enqueue, settledQueue } from "../observable/graph/scheduler.js"
import { isLive } from "../observable/scope/context.js"
import type { Observable } from "../observable/sources/contract.js"
import type { Fault } from "./fault.js"
import { Persistence } from "./persistence.js"
import { BaseState, type ChangedCallbacks } from "./state.js"
import { isBrowser } from "./storage.js"
import type {
  MergingStatus,
  StorageErrorEvent,
  StorageStatus,
  StoredStateOptions,
} from "./types.js"
import { update } from "./update.js"

function checkArguments(
  defaults: unknown,
  { version = 0, migrate, codec, schema, key, merge }: StoredStateOptions,
): void {
  if (!isPlainObject(defaults)) {
    refuse(
      "StoredState",
      `the defaults are ${describe(defaults)}. Pass an object, such as { value: 0 }.`,
    )
  }
  if (!Number.isInteger(version) || version < 0) {
    refuse("StoredState", `version is ${String(version)}. Pass a whole number from 0 up.`)
  }
  if (migrate !== undefined) expectFunction("StoredState: migrate", migrate)
  if (key !== undefined && typeof key !== "string" && !isFunction(key)) {
    refuse(
      "StoredState",
      `key is ${describe(key)}. Pass a property's name or a function of the item.`,
    )
  }
  if (merge !== undefined && typeof merge !== "boolean") {
    refuse("StoredState", `merge is ${describe(merge)}. Pass true or false.`)
  }
  if (codec) {
    expectFunction("StoredState: codec.parse", codec.parse)
    expectFunction("StoredState: codec.stringify", codec.stringify)
  }
  if (schema && "~standard" in schema) {
    refuse("StoredState", "schema is one schema. Pass an object with one for each property.")
  }
}

function emitFault(state: Pick<EventTarget, "dispatchEvent">, fault: Fault): void {
  const { reason, property, cause, message } = fault
  const event = Object.assign(new Event("error"), { reason, property, cause, message })
  state.dispatchEvent(event)
  // An event gets its target when it is delivered.
  if (!event.target && (isBrowser() || reason !== "unavailable")) console.error(fault)
}

/** A state with a `<key>Changed` callback has to go on following, even if nothing else holds it. */
function keepForCallbacks(state: { values: object }, keys: string[]): void {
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

class StoredState<T extends object, Status = StorageStatus> extends BaseState<
  T,
  { change: ChangeEvent<T>; error: StorageErrorEvent }
> {
  readonly #persistence: Persistence

  /** Whether storage holds what this state shows: `"saved"`, `"saving"`, `"unsaved"` or `"memory"`. */
  readonly status: Observable<Status>

  constructor(defaults: T, options: StoredStateOptions<T> = {}) {
    checkArguments(defaults, options as StoredStateOptions)
    const persistence = new Persistence({ ...options } as StoredStateOptions)
    super(persistence._load(defaults as Dictionary) as T, options)
    persistence._start(this.values, fault => emitFault(this, fault))
    this.#persistence = persistence
    this.status = persistence._status as Observable<unknown> as Observable<Status>
    keepForCallbacks(this, Object.keys(defaults))
  }

  /**
   * A read-modify-write that is atomic across tabs. `change` runs once, on the newest values, and
   * must be synchronous. If it throws, nothing changes. Rejects if the result could not be saved.
   */
  async update<Result>(change: (values: T) => Result): Promise<Result> {
    expectFunction("update", change)
    if (this.#persistence._isDisposed)
      refuse("update", "this StoredState was disposed. Make a new one.")
    return update(this.#persistence, () => change(this.values))
  }

  /** Removes the entry of one property, or those of all, and shows the defaults. */
  reset(property?: keyof T & string): void {
    this.#persistence._reset(property)
  }

  /** Saves what is pending and stops following storage. A state that is dropped needs no such call. */
  dispose(): void {
    this.#persistence._dispose()
  }
}

/** The last two signatures serve the same end as those of `State`. */
interface StoredStateConstructor {
  new <T extends object, _Inferred>(
    defaults: T,
    options: StoredStateOptions<NoInfer<T>> & { merge: true },
  ): PublicStoredState<T, MergingStatus> & ChangedCallbacks<T>
  new <T extends object, _Inferred>(
    defaults: T,
    options?: StoredStateOptions<NoInfer<T>>,
  ): PublicStoredState<T> & ChangedCallbacks<T>
  new <T extends object = Record<string, unknown>>(
    defaults: T,
    options?: StoredStateOptions<NoInfer<T>>,
  ): PublicStoredState<T>
}

/**
 * A `State` that survives reloads and follows every other one on the same storage and keys, in this
 * page and in other tabs. Each property of `defaults` is one entry.
 */
const PublicStoredState = StoredState as StoredStateConstructor
// An interface, so that a user's declaration files can name it.
interface PublicStoredState<T extends object = Record<string, unknown>, Status = StorageStatus>
  extends StoredState<T, Status> {}

export { PublicStoredState as StoredState }
