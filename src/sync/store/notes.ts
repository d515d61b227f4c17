/**
 * IndexedDB answers later, and a page that is being closed has no later. So what it has not yet
 * confirmed is also left in localStorage, which writes at once. Whoever opens the copy next finds it.
 */

function withStorage<T>(run: (storage: Storage) => T): T | undefined {
  try {
    return run(localStorage)
  } catch {
    // A worker has none, and it may be blocked or full. The database is still tried.
    return undefined
  }
}

export const readNote = (key: string): string | null | undefined =>
  withStorage(storage => storage.getItem(key))

/** Without a text, the note is removed. */
export const writeNote = (key: string, text?: string): void =>
  withStorage(storage => (text ? storage.setItem(key, text) : storage.removeItem(key)))

export const createNoteKey = (name: string): string => `${name}\n${Math.random()}`

/** The keys of all tabs' notes for one copy. */
export const findNotes = (name: string): string[] =>
  withStorage(storage => Object.keys(storage).filter(key => key.startsWith(`${name}\n`))) ?? []

export const toText = (update: Uint8Array): string =>
  btoa(Array.from(update, byte => String.fromCharCode(byte)).join(""))

export const fromText = (text: string): Uint8Array =>
  Uint8Array.from(atob(text), letter => letter.charCodeAt(0))
