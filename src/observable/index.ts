export { observable } from "./cell.js"
export { computed } from "./computed.js"
export { unowned, untracked } from "./context.js"
export {
  type ForeignObservable,
  isObservable,
  type Observable,
  type ObservableLike,
  type WritableObservable,
} from "./contract.js"
export {
  type Change,
  type ChangeEvent,
  ObservableObject,
  type ObservableObjectOptions,
} from "./deep/observable-object.js"
export { property } from "./deep/property.js"
export { snapshot } from "./deep/snapshot.js"
export { effect } from "./effect.js"
export { from, fromEvent } from "./from.js"
export { type ListenerProxy, listener } from "./listener.js"
export { batch, flush } from "./scheduler.js"
export { onCleanup } from "./scope.js"
export { selector } from "./selector.js"
