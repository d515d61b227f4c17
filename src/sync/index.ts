export type { SyncedStatus } from "./store/store.js"
export { SyncedState, type SyncedStateOptions } from "./synced-state.js"
