import { afterRender } from "../../observable/graph/scheduler.js"

/** A MutationObserver that also reports within each flush, so that `flush()` leaves nothing undone. */
export function createObserver(
  near: Element,
  callback: (records: MutationRecord[]) => void,
): MutationObserver {
  const observer = new (near.ownerDocument.defaultView ?? globalThis).MutationObserver(callback)
  afterRender.push(() => {
    const records = observer.takeRecords()
    if (records.length) callback(records)
  })
  return observer
}
