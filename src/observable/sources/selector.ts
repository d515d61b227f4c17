/**
 * Problem: if each of 10,000 rows compares the selected id with its own, each change runs them all.
 *
 * Idea: a row depends on a trigger for its key, and not on the source. One watcher, the relay, follows
 * the source and changes two triggers: the old key's and the new one's.
 *
 * Invariant: the relay has run before anything relies on the version of a key's trigger. After our own
 * writes it runs as part of the write. A raw signal's write gives us no such moment, so the relay runs
 * at the start of the flush, or earlier when a computed asks one of the triggers.
 */

import { describe, isFunction, isObject, refuse } from "../checks.js"
import { OnDemandTrigger } from "../graph/on-demand-trigger.js"
import { earlyQueue, enqueue, publish, unpublished, wake, writeQueue } from "../graph/scheduler.js"
import { hasEagerReader } from "../graph/signals.js"
import { Watcher } from "../graph/watcher.js"
import type { Reactive } from "../interop/current.js"
import { toSource } from "../interop/external.js"
import { unowned } from "../scope/context.js"
import { isObservable, type Observable } from "./contract.js"
import { Computed, Source } from "./source.js"

const tokens = new WeakMap<object, object>()

/** Stands in for an object or a function, which could lead to a DOM node, so that the graph does not hold it. */
function tokenOf(key: unknown): unknown {
  // A Map takes -0 for 0, and `Object.is` does not. So -0 gets a token too, and any object will do.
  if (!isObject(key) && !isFunction(key)) return Object.is(key, -0) ? tokens : key
  if (!tokens.has(key)) tokens.set(key, {})
  return tokens.get(key)
}

/** The triggers of the keys that are in use, and the node of the relay that changes them. */
type Table = Map<unknown, KeyTrigger> & { _relay?: Relay["_graph"] }

/** Changes when its key is selected, and when it no longer is. */
class KeyTrigger extends OnDemandTrigger {
  declare _table: Table
  declare _token: unknown

  override _catchUp(): void {
    this._table._relay?.deref()?._check()
  }

  _release(): void {
    this._table.delete(this._token)
    if (!this._table.size) this._table._relay?.deref()?._stop()
  }
}

/** A function of its own, so that the closure holds the table and not the relay. */
function connect(node: Relay["_graph"], table: Table): void {
  table._relay = node
  const afterRawWrite = { _run: () => node._run(), _skip: () => node._skip() }
  // This also has the source hold the table, and through it the rooted effects that read a key.
  node._wake = () => {
    // In a write of ours, the relay runs before that write returns.
    if (unpublished.length) return wake(node)
    // A raw signal's write. In `writeQueue` the relay would run at our next write. That may come while
    // the relay's source is running, from another relay that it reads, and would look like a cycle.
    enqueue(earlyQueue, afterRawWrite)
    // The new key is not known yet, so every key that a computed reads is marked. The next read of one
    // runs the relay, and only the old key and the new one get a new version.
    for (const trigger of table.values()) if (hasEagerReader(trigger)) trigger._markReaders()
  }
}

class Relay extends Watcher<unknown> {
  /** Empty at first. In an array, since `undefined` can be a key. */
  _selected: unknown[] = []

  constructor(
    source: Source<unknown>,
    readonly _table: Table,
  ) {
    // The source may be a key of another selector. After a raw signal's write, that marks only the
    // keys which a computed or a raw effect reads (see `connect`). The Computed makes us such a reader.
    super(new Computed(() => source.value), writeQueue)
    connect(this._graph, _table)
    this._check()
  }

  _apply(value: unknown): void {
    for (const token of this._selected) this._table.get(token)?._change(true, false, Object.is)
    this._selected = [tokenOf(value)]
    this._table.get(this._selected[0])?._change(false, true, Object.is)
    publish()
  }
}

/** What the keys of one selector share. It holds the relay, which runs only while a key is in use. */
class Selection {
  _table: Table = new Map()
  _relay: Relay | undefined

  constructor(readonly _source: Source<unknown>) {}

  _start(): void {
    if (this._relay && !this._relay._stopped) return
    this._relay = unowned(() => new Relay(this._source, this._table))
  }
}

class IsSelected extends Source<boolean> {
  constructor(
    readonly _selection: Selection,
    readonly _key: unknown,
  ) {
    super()
  }

  get value(): boolean {
    const { _table: table, _relay: relay } = this._selection
    if (relay?._graph._isStale()) relay._check()
    const token = tokenOf(this._key)
    const trigger = table.get(token) ?? new KeyTrigger()
    if (trigger._track() && !trigger._isActive) {
      this._selection._start()
      trigger._table = table.set(token, trigger)
      trigger._token = token
      trigger._activate()
    }
    return this.peek()
  }

  set value(value: boolean) {
    this._assign(value)
  }

  peek(): boolean {
    return Object.is(this._selection._source.peek(), this._key)
  }
}

/**
 * Returns a function from a key to an Observable of whether `source` holds that key. A change of
 * `source` wakes the old key and the new one, however many there are.
 */
export function selector<T>(source: Reactive<T>): (key: T) => Observable<boolean> {
  if (!isObservable(source) && !isFunction(source)) {
    refuse("selector", `got ${describe(source)}. Pass an Observable or a function.`)
  }
  const selection = new Selection(isFunction(source) ? new Computed(source) : toSource(source))
  return key => new IsSelected(selection, key)
}
