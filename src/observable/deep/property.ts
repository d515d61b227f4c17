import { describe, refuse } from "../checks.js"
import { watchChanges } from "../graph/watcher.js"
import type { WritableObservable } from "../sources/contract.js"
import { Computed } from "../sources/source.js"
import { sameUnlessDeep, trackDeeply } from "./revision.js"
import { isLiveObject } from "./tracker.js"

export class Property<T> extends Computed<T> {
  constructor(object: object, key: PropertyKey) {
    const values = object as Record<PropertyKey, T>
    super(
      () => values[key] as T,
      value => {
        values[key] = value
      },
    )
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
