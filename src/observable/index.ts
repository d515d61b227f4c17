export { type ListenerProxy, listener } from "./deep/listener-proxy.js"
export {
  type Change,
  type ChangeEvent,
  ObservableObject,
  type ObservableObjectOptions,
} from "./deep/observable-object.js"
export { property } from "./deep/property.js"
export { snapshot } from "./deep/snapshot.js"
export { batch, flush } from "./graph/scheduler.js"
export { from, fromEvent } from "./interop/from.js"
export { unowned, untracked } from "./scope/context.js"
export { owned } from "./scope/owned.js"
export { onCleanup } from "./scope/scope.js"
export { observable } from "./sources/cell.js"
export { computed } from "./sources/computed.js"
export {
  type ForeignObservable,
  isObservable,
  type Observable,
  type ObservableLike,
  type WritableObservable,
} from "./sources/contract.js"
export { effect } from "./sources/effect.js"
export { selector } from "./sources/selector.js"
