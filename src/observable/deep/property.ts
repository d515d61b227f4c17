import { describe, refuse } from "../checks.js"
import { watchChanges } from "../graph/watcher.js"
import { untracked } from "../scope/context.js"
import type { WritableObservable } from "../sources/contract.js"
import { Computed, Source } from "../sources/source.js"
import { sameUnlessDeep, trackDeeply } from "./revision.js"
import { isLiveObject } from "./tracker.js"

/** One key of a deep object as an Observable. The proxy does the tracking, so this holds no value. */
export class Property<T> extends Source<T> {
  constructor(
    readonly _object: object,
    readonly _key: PropertyKey,
  ) {
    super()
  }

  get value(): T {
    return (this._object as Record<PropertyKey, T>)[this._key] as T
  }

  set value(value: T) {
    this._write(value)
  }

  peek(): T {
    return untracked(() => this.value)
  }

  override _write(value: T): void {
    ;(this._object as Record<PropertyKey, T>)[this._key] = value
  }

  /** Listeners hear of changes inside the value too. Bindings track just the parts they use. */
  override _watch(callback: (value: T) => void, rooted: boolean): () => void {
    const deep = new Computed(() => trackDeeply(this.value), undefined, sameUnlessDeep)
    return watchChanges(deep, callback, rooted)
  }
}

/** A writable Observable of one key of an object inside a `State` or an `ObservableObject`. */
export function property<T extends object, Key extends keyof T>(
  proxy: T,
  key: Key,
): WritableObservable<T[Key]> {
  if (!isLiveObject(proxy)) {
    refuse(
      "property",
      `argument 1 is ${describe(proxy)} that is not tracked. Read it from the values of a State or an ObservableObject.`,
    )
  }
  return new Property(proxy, key)
}
