import {
  type Dictionary,
  describe,
  expectFunction,
  isPlainObject,
  refuse,
} from "../../observable/checks.js"
import type { ChangeEvent } from "../../observable/deep/observable-object.js"
import type { Observable } from "../../observable/sources/contract.js"
import { keepForCallbacks } from "../shared/callbacks.js"
import { emitFault, type StorageErrorEvent } from "../shared/fault.js"
import { checkKeyOption } from "../shared/keys.js"
import type { MergingStatus, StorageStatus } from "../shared/status.js"
import { BaseState, type ChangedCallbacks } from "../state.js"
import type { StoredStateOptions } from "./options.js"
import { Persistence } from "./saving/persistence.js"
import { update } from "./saving/update.js"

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
  checkKeyOption("StoredState", key)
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
