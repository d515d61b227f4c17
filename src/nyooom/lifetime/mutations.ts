import { afterRender } from "../../observable/graph/scheduler.js"

/** A MutationObserver that also reports within each flush, so that `flush()` leaves nothing undone. */
export function createObserver(
  near: Element,
  callback: (records: MutationRecord[]) => void,
): MutationObserver {
  // Our own window's comes first, since an observer from a frame stops when that frame is removed.
  const Observer = globalThis.MutationObserver ?? near.ownerDocument.defaultView?.MutationObserver
  const observer = new Observer(callback)
  afterRender.push(() => {
    const records = observer.takeRecords()
    if (records.length) callback(records)
  })
  return observer
}
