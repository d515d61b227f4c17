import * as Y from "yjs"
import { describe, isObject, isPlainObject, refuse } from "../observable/checks.js"
import type { ChangeEvent, ObservableObjectOptions } from "../observable/deep/observable-object.js"
import type { Observable } from "../observable/sources/contract.js"
import { emitFault, type StorageErrorEvent } from "../state/shared/fault.js"
import { checkKeyOption, createKeyOf, type KeyOption } from "../state/shared/keys.js"
import { BaseState, type ChangedCallbacks } from "../state/state.js"
import { textUndo } from "../state/undo/reversible.js"
import { Link } from "./link.js"
import type { SyncedStatus } from "./store/store.js"

/** The options of a `SyncedState` whose values have the type `T`. */
export interface SyncedStateOptions<T = Record<string, unknown>> extends ObservableObjectOptions {
  /** Keeps the document in IndexedDB under this name, and in step with this browser's other tabs. */
  name?: string
  /** The document to bind to. The default is a new one. */
  doc?: Y.Doc
  /** What matches the items of arrays, before `id` is tried: a property's name, or a function of the item. */
  key?: KeyOption<T>
  /** Names of properties, at any depth, whose strings merge by character. */
  text?: readonly string[]
}

function checkArguments(defaults: unknown, options: SyncedStateOptions): void {
  function check(isRight: boolean, subject: string, value: unknown, remedy: string): void {
    if (!isRight) refuse("SyncedState", `${subject} ${describe(value)}. Pass ${remedy}.`)
  }
  const isString = (value: unknown): boolean => typeof value === "string"
  check(isPlainObject(defaults), "the defaults are", defaults, "an object, such as { value: 0 }")
  check(isObject(options), "the options are", options, 'an object, such as { name: "notes" }')
  const { name, doc, key, text } = options
  check(name === undefined || isString(name), "name is", name, "a string")
  check(
    doc === undefined || doc instanceof Y.Doc,
    "doc is",
    doc,
    "a Y.Doc, and load only one copy of yjs",
  )
  const isNames = Array.isArray(text) && text.every(isString)
  check(text === undefined || isNames, "text is", text, "an array of property names")
  checkKeyOption("SyncedState", key)
}

class SyncedState<T extends object> extends BaseState<
  T,
  { change: ChangeEvent<T>; error: StorageErrorEvent }
> {
  readonly #link: Link

  /** The document, for any Yjs provider. It has each edit by the end of the flush. */
  readonly doc: Y.Doc
  /** Resolves when this browser's copy has been read, or has failed to be. */
  readonly ready: Promise<void>
  /** Whether this browser's copy holds what the state shows. It says nothing about a server. */
  readonly status: Observable<SyncedStatus>

  constructor(defaults: T, options: SyncedStateOptions<T> = {}) {
    checkArguments(defaults, options as SyncedStateOptions)
    super(defaults, options)
    const { name, doc = new Y.Doc(), key, text = [] } = options as SyncedStateOptions
    const link = new Link(this.values, doc, name, createKeyOf(key), text, fault =>
      emitFault(this, fault),
    )
    this.#link = link
    this.doc = doc
    this.ready = link._ready
    this.status = link._status
    textUndo.set(this, link._reversible)
  }

  /** Saves what is pending, and stops following the document and other tabs. */
  dispose(): void {
    this.#link._dispose()
  }

  /** Disposes, and deletes this browser's copy. Other devices keep theirs. */
  async erase(): Promise<void> {
    this.dispose()
    await this.#link._store?._erase()
  }
}

/** The two signatures serve the same end as those of `State`. */
interface SyncedStateConstructor {
  new <T extends object, _Inferred>(
    defaults: T,
    options?: SyncedStateOptions<NoInfer<T>>,
  ): PublicSyncedState<T> & ChangedCallbacks<T>
  new <T extends object = Record<string, unknown>>(
    defaults: T,
    options?: SyncedStateOptions<NoInfer<T>>,
  ): PublicSyncedState<T>
}

/**
 * A `State` in a Yjs document. Any provider carries it to other devices, and with a `name` it is
 * kept in IndexedDB. `defaults` show wherever the document has nothing, and are never written.
 */
const PublicSyncedState = SyncedState as SyncedStateConstructor
// An interface, so that a user's declaration files can name it.
interface PublicSyncedState<T extends object = Record<string, unknown>> extends SyncedState<T> {}

export { PublicSyncedState as SyncedState }
