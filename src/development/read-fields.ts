/**
 * Problem: the item of an `eachBy` row is often a plain object, whose reads nothing tracks. Handing
 * the row a proxy would show them, but would break `===`.
 *
 * Idea: while the row is rendered, the item's fields are accessors that note who reads them.
 *
 * Invariant: afterwards each field is as it would have been. A frozen item is not looked into.
 */

import { type Dictionary, isObject, isPlainObject } from "../observable/checks.js"
import { isLiveObject } from "../observable/deep/tracker.js"
import type { GraphNode } from "../observable/graph/signals.js"
import { Trigger } from "../observable/graph/trigger.js"
import { context, type Scope, unowned } from "../observable/scope/context.js"
import { Cell } from "../observable/sources/cell.js"
import { Computed } from "../observable/sources/source.js"
import { sourcesOf } from "./edges.js"

/** The sources that a row read as it was rendered, and those that its bindings follow now. */
export interface RowSources {
  _read: Map<GraphNode, number>
  _bound: Set<GraphNode>
}

/** What a value shows, as a primitive. Objects are all alike, since each fetch makes new ones. */
function contentOf(value: unknown): unknown {
  if (value instanceof Date) return value.getTime()
  if (Array.isArray(value)) return value.map(each => (isObject(each) ? "" : String(each))).join()
  return isObject(value) || typeof value === "function" ? Object : value
}

const isTracking = (): boolean => new Trigger()._track()

interface Read {
  _path: string[]
  _content: unknown
  /** Read by the row's own function, and not through `peek` or `untracked`. */
  _isReadOnce: boolean
  /** Read by a binding or a computed in the row, which keeps it current. */
  _isBound: boolean
}

/** The fields that a row has read of its first item. It notes them until `_stop`. */
export class FieldReads {
  _reads: Read[] = []
  _spiedOn = new Set<object>()
  _restorers: (() => void)[] = []

  _item: unknown
  /** The scope that last read the item's `value`. Undefined after `peek()`, which asks for a first value. */
  _lastReader: Scope | undefined

  constructor(
    cell: Cell<unknown>,
    readonly _row: Scope,
  ) {
    this._item = cell.peek()
    this._spyOn(this._item, [])
    this._spyOnCell(cell)
  }

  _spyOnCell(cell: Cell<unknown>): void {
    const reach = (isPeeking: boolean) => (): unknown => {
      this._lastReader = isPeeking ? undefined : context._scope
      return isPeeking ? cell._current : Reflect.get(Cell.prototype, "value", cell)
    }
    Object.defineProperties(cell, {
      peek: { value: reach(true), configurable: true },
      value: { get: reach(false), set: value => cell._assign(value), configurable: true },
    })
    this._restorers.push(() => {
      for (const key of ["peek", "value"]) Reflect.deleteProperty(cell, key)
    })
  }

  _spyOn(object: unknown, path: string[]): void {
    if (!isPlainObject(object) || isLiveObject(object) || this._spiedOn.has(object)) return
    this._spiedOn.add(object)
    for (const key of Object.keys(object)) {
      const field = Object.getOwnPropertyDescriptor(object, key)
      if (field?.configurable && field.writable) this._spyOnField(object, [...path, key], field)
    }
  }

  _spyOnField(object: object, path: string[], field: PropertyDescriptor): void {
    const key = path.at(-1) as string
    let read: Read | undefined
    const get = (): unknown => {
      if (!read) {
        read = {
          _path: path,
          _content: contentOf(field.value),
          _isReadOnce: false,
          _isBound: false,
        }
        this._reads.push(read)
        this._spyOn(field.value, path)
      }
      // A function child or a computed runs in a scope of its own, and has to read the item itself.
      if (context._scope !== this._row) read._isBound ||= context._scope === this._lastReader
      else read._isReadOnce ||= !!this._lastReader && isTracking()
      return field.value
    }
    Object.defineProperty(object, key, { get, set: value => (field.value = value) })
    this._restorers.push(() => {
      const isStillOurs = Object.getOwnPropertyDescriptor(object, key)?.get === get
      if (isStillOurs) Reflect.defineProperty(object, key, field)
    })
  }

  _stop(): void {
    for (const restore of this._restorers.splice(0)) restore()
  }

  /** Whether `next` differs in a field that was read once. `cell` is the source that holds the item. */
  _differIn(next: unknown, cell: GraphNode, { _read: read, _bound: bound }: RowSources): boolean {
    const item = this._item
    const differs = (content: unknown, path: string[]): boolean =>
      !Object.is(content, contentOf(path.reduce((value, key) => Object(value)[key], next)))
    if (!isObject(item)) return !bound.has(cell) && differs(item, [])
    if (!isLiveObject(item)) {
      return this._reads.some(
        field => field._isReadOnce && !field._isBound && differs(field._content, field._path),
      )
    }
    // A deep object has a source for each field. The row's bindings have moved on to those of `next`.
    return Object.entries(item).some(
      ([key, value]) =>
        differs(contentOf(value), [key]) &&
        sourcesOfField(item, key).some(source => read.has(source)) &&
        !sourcesOfField(next, key).some(source => bound.has(source)),
    )
  }
}

function sourcesOfField(object: unknown, key: string): GraphNode[] {
  const reader = unowned(() => new Computed(() => (Object(object) as Dictionary)[key]))
  reader.peek()
  return sourcesOf(reader._graph)
}
