/**
 * Keeps one row for each item of a list.
 *
 * An update has three steps. `match` finds the old row for each item, rows that are left over are
 * stopped and removed, and `arrange` puts the kept and the new ones in order with the fewest moves.
 * A row is a scope, which owns what its render function made, and it shows as exactly one part.
 */

import { Roster } from "../../observable/graph/roster.js"
import type { Readable } from "../../observable/graph/watcher.js"
import { hooks } from "../../observable/hooks.js"
import { context, report, within } from "../../observable/scope/context.js"
import { clear, PlainScope } from "../../observable/scope/scope.js"
import { Cell } from "../../observable/sources/cell.js"
import { isNode } from "../elements/argument-kinds.js"
import { nextOf, typeOf, withNativeMembers } from "../elements/native-members.js"
import { Binding } from "../lifetime/binding.js"
import { arrange } from "../ranges/arrange.js"
import { show } from "../ranges/branch.js"
import {
  createFragment,
  createRange,
  END,
  lastNodeOf,
  mendRange,
  type Part,
  PLACE,
  type Place,
  removePart,
} from "../ranges/parts.js"
import { Region } from "../ranges/region.js"
import { match } from "./match-rows.js"
import { keepSpecimens } from "./specimens.js"

export type RenderRow = (item: never, index: Cell<number>) => unknown
export type KeyOf = (item: never, index: number) => unknown

/** The key of a row that threw. It matches no item, so the next change tries that row again. */
const FAILED = Symbol()

export class Row extends PlainScope implements Place {
  declare _key: unknown
  declare _index: Cell<number>
  /** Only where rows are matched by key. */
  declare _item: Cell<unknown> | undefined
  declare _part: Part

  constructor(list: List, key: unknown, item: unknown, index: number) {
    super(list)
    this._key = key
    this._index = new Cell(index)
    this._item = list._keyOf && new Cell(item)
    context._scope = this
    try {
      this._part = list._toPart(this._render(list._render, this._item ?? item))
    } catch (error) {
      clear(this)
      this._key = FAILED
      this._part = createRange(createFragment())
      report(error, list)
    }
    context._scope = list
    this._part[PLACE] = this
  }

  _render(render: RenderRow, item: unknown): unknown {
    DEV: if (hooks._renderRow) {
      return hooks._renderRow(render.bind(undefined, item as never, this._index), this._item)
    }
    return render(item as never, this._index)
  }

  /** The watchers of all rows share one weak link. See `roster.ts`. */
  get _roster(): Roster {
    const list = this._parent as List
    list._rowWatchers ??= new Roster()
    return list._rowWatchers
  }

  _replace(_: Part, next: Part): void {
    this._part = next
    next[PLACE] = this
  }
}

function reportRepeats(keys: unknown[]): void {
  const seen = new Set<unknown>()
  const index = keys.findIndex(key => seen.has(key) || !seen.add(key))
  if (index < 0) return
  const key = typeof keys[index] === "object" ? "an object" : String(keys[index])
  report(
    new Error(`eachBy: item ${index} repeats the key ${key}. Give each item a key of its own.`),
  )
}

/**
 * The binding of a list, whose node is the start of the range that holds the rows. A row has the list as
 * its parent scope, but is not among what the list owns, or each update would end all rows.
 */
export class List extends Binding<unknown[], Part> {
  _rows: Row[] = []
  _rowWatchers: Roster | undefined = undefined

  constructor(
    parent: Node,
    items: Readable<unknown[]>,
    readonly _host: Node,
    readonly _render: RenderRow,
    readonly _keyOf: KeyOf | undefined,
  ) {
    super(createRange(parent), items)
  }

  /** A row that is one element needs no range. Text does, or `normalize()` would merge rows. */
  _toPart(result: unknown): Part {
    if (isNode(result) && typeOf(result) === 1) return result as Part
    const region = new Region(createFragment())
    show(region, result, this._host)
    return region._start
  }

  _apply(items: unknown[]): void {
    within(this, () => this._update(items))
  }

  _update(items: unknown[]): void {
    const keyOf = this._keyOf
    const keys = keyOf ? items.map((item, index) => keyOf(item as never, index)) : items
    if (keyOf) reportRepeats(keys)
    const [rows, leftOver] = match(this._rows, keys)
    this._discard(leftOver)
    const parts: Part[] = []
    this._rows = rows
    for (let index = 0; index < rows.length && !this._stopped; index++) {
      const kept = rows[index]
      kept?._index._set(index)
      kept?._item?._set(items[index])
      const row = kept ?? new Row(this, keys[index], items[index], index)
      if (!kept && !index) keepSpecimens(row)
      rows[index] = row
      parts.push(row._part)
    }
    this._arrange(parts)
  }

  /** Takes two shortcuts before the general reorder, which together cover a new list and an append. */
  _arrange(parts: Part[]): void {
    const parent = withNativeMembers(mendRange(this._node))
    const end = lastNodeOf(this._node)
    let settled = this._node
    let count = 0
    // The first rows are mostly in place already.
    while (count < parts.length && nextOf(settled) === parts[count]) {
      settled = lastNodeOf(parts[count++] as Part)
    }
    // If nothing follows them, new rows go in as they come. A part without a parent is a new single
    // element. A new range is still in its fragment, and is left to `arrange`.
    if (nextOf(settled) === end) {
      while (count < parts.length && parts[count]?.parentNode === null) {
        settled = parent.insertBefore(parts[count++] as Part, end)
      }
    }
    arrange(this._node, parts.slice(count), settled)
  }

  _discard(rows: Row[]): void {
    // By index, since an iterator is slow until the engine has optimised this function.
    for (let index = 0; index < rows.length; index++) rows[index]?._stop()
    if (rows.length > 1 && this._areAllOfParent(rows)) {
      // Emptying the parent in one step is much faster than removing each row.
      const parent = this._node.parentNode as ParentNode
      withNativeMembers(parent).replaceChildren(this._node, lastNodeOf(this._node))
      for (const row of rows) row._part[PLACE] = undefined
    } else {
      // A node that another list or live child has taken over is no longer ours to remove.
      for (const row of rows) if (row._part[PLACE] === row) removePart(row._part)
    }
  }

  /** Whether `rows` are single nodes, and with the list's range all that its parent holds. */
  _areAllOfParent(rows: Row[]): boolean {
    const start = this._node
    const end = lastNodeOf(start)
    if (start.previousSibling || end.nextSibling) return false
    let next = start.nextSibling
    for (const row of rows) {
      const part = row._part
      if (part !== next || part[PLACE] !== row || part[END]) return false
      next = nextOf(part)
    }
    return next === end
  }

  override _stop(): void {
    super._stop()
    for (const row of this._rows.splice(0).reverse()) row?._stop()
  }
}
