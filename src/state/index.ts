export { MemoryStorage } from "./memory-storage.js"
export { type ChangedCallbacks, State } from "./state.js"
export { StoredState } from "./stored-state.js"
export type { StorageErrorEvent, StorageStatus, StoredStateOptions } from "./types.js"
