import { flush, MemoryStorage, StoredState } from "nyooom"

/** A storage that starts with `entries` and logs the key of each write. */
export class LoggingStorage extends MemoryStorage {
  writes = []

  constructor(entries = {}) {
    super()
    for (const [key, text] of Object.entries(entries)) super.setItem(key, text)
  }

  setItem(key, text) {
    super.setItem(key, text)
    this.writes.push(key)
  }

  removeItem(key) {
    super.removeItem(key)
    this.writes.push(key)
  }
}

export const dump = storage =>
  Object.fromEntries(
    Array.from({ length: storage.length }, (_, index) => storage.key(index)).map(key => [
      key,
      storage.getItem(key),
    ]),
  )

/** A state, with `faults()` to flush and get `reason property` for each error event since. */
export function open(defaults, options = {}) {
  const { storage = new LoggingStorage(options.entries) } = options
  const state = new StoredState(defaults, { ...options, storage })
  const events = []
  state.addEventListener("error", event => events.push(event))
  const takeEvents = () => {
    flush()
    return events.splice(0)
  }
  const faults = () => takeEvents().map(({ reason, property }) => `${reason} ${property}`)
  return { state, values: state.values, storage, faults, takeEvents }
}

/**
 * Another object for the same entries, whose states hear nothing of the others. As a MemoryStorage it
 * needs no turns, so a browser saves to it in the same flush too.
 */
export const deaf = storage =>
  Object.assign(new MemoryStorage(), {
    getItem: key => storage.getItem(key),
    setItem: (key, text) => storage.setItem(key, text),
    removeItem: key => storage.removeItem(key),
  })
