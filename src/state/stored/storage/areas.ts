/** Finding the storage, and telling what kind it is. */

import { describe, isFunction } from "../../../observable/checks.js"
import { isBrowser } from "../../shared/platform.js"
import type { StorageLike, StoredStateOptions } from "../options.js"
import { MemoryStorage } from "./memory-storage.js"

/** Throws if there is none that works. */
export function openStorage(option: StoredStateOptions["storage"]): StorageLike {
  const storage: unknown =
    option === undefined ? localStorage : isFunction(option) ? option() : option
  const methods = ["getItem", "setItem", "removeItem"]
  if (!methods.every(name => isFunction((storage as Record<string, unknown> | null)?.[name]))) {
    throw new TypeError(`The storage is ${describe(storage)}, without ${methods.join(", ")}.`)
  }
  const answer = (storage as StorageLike).getItem("") as Partial<Promise<unknown>> | null
  if (isFunction(answer?.then)) {
    answer.then(undefined, () => {})
    throw new TypeError(
      "The storage is asynchronous: getItem returned a Promise. Use one that is not.",
    )
  }
  return storage as StorageLike
}

/** Merely naming one of the browser's storages throws where it is denied. */
function browserStorage(name: "localStorage" | "sessionStorage"): Storage | undefined {
  try {
    return isBrowser() ? globalThis[name] : undefined
  } catch {
    return undefined
  }
}

/** The browser's storage that holds the data. A user's own class may well wrap localStorage. */
export function areaOf(storage: StorageLike): Storage | undefined {
  if (storage instanceof MemoryStorage) return undefined
  const session = browserStorage("sessionStorage")
  return storage === session ? session : browserStorage("localStorage")
}

export function needsFence(storage: StorageLike): boolean {
  const local = browserStorage("localStorage")
  return storage === local || (!!local && areaOf(storage) === local && "indexedDB" in globalThis)
}

export const isLocalStorage = (storage: StorageLike | undefined): boolean =>
  !!storage && storage === browserStorage("localStorage")
