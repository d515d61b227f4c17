/**
 * What a page has to know for as long as it lives, even while it has no state: whether it is being
 * left, and what other tabs have written lately.
 */

import { askToRepair, hearFold } from "../notes/repair.js"
import { isLocalStorage } from "../storage/areas.js"
import { hearMark, SAVING_KEY } from "../storage/write-together.js"
import { comeBack, leave } from "./fence.js"
import { hearStorageEvent } from "./revision.js"

function hearPageEvent(event: Event | undefined): void {
  const { type, key, newValue, storageArea } = (event ?? {}) as StorageEvent
  if (type === "pagehide" || type === "freeze") leave()
  if (type === "pageshow" || type === "resume") comeBack()
  if (type === "visibilitychange" && document.visibilityState !== "hidden") comeBack()
  if (type !== "storage" || !isLocalStorage(storageArea as Storage)) return
  hearStorageEvent(event as StorageEvent)
  hearFold(event as StorageEvent)
  if (key !== SAVING_KEY) return
  hearMark(newValue)
  askToRepair()
}

export function listenToPage(
  method: "addEventListener" | "removeEventListener",
  listener: EventListenerOrEventListenerObject,
  isFirst?: boolean,
): void {
  for (const type of ["storage", "pageshow", "pagehide"]) window[method](type, listener, isFirst)
  for (const type of ["visibilitychange", "freeze", "resume"])
    document[method](type, listener, isFirst)
}

export function watchPage(): void {
  listenToPage("addEventListener", hearPageEvent, true)
  // The state may be made in a listener of one of those events.
  hearPageEvent(window.event)
}
