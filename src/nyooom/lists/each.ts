import { describe, expectFunction, isFunction, refuse } from "../../observable/checks.js"
import { current, type Reactive } from "../../observable/interop/current.js"
import { isObservable, type Observable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { GENERATOR } from "../elements/argument-kinds.js"
import { fragmentOf } from "../elements/fragment.js"
import { speedUpGenerators } from "../elements/ordinary.js"
import type { Child, Slot } from "../types/children.js"
import { type KeyOf, List, type RenderRow } from "./list.js"

type Items<T> = Iterable<T> | null | undefined

/** What a list takes its items from. */
export type ItemSource<T> = Reactive<Items<T>> | Items<T> | Slot<Reactive<Items<T>> | Items<T>>

function iterable(name: string, items: unknown): Iterable<unknown> {
  if (items == null) return []
  if (isFunction((items as Iterable<unknown>)[Symbol.iterator])) return items as Iterable<unknown>
  return refuse(name, `the items are ${describe(items)}. Pass an array or another iterable.`)
}

function list(name: string, source: unknown, render: RenderRow, keyOf?: KeyOf): DocumentFragment {
  expectFunction(`${name}: argument ${keyOf ? 3 : 2}`, render)
  speedUpGenerators()
  // A bare generator, as in `each(names, html.li)`, would show the index as a child.
  const row: RenderRow = GENERATOR in render ? item => render(item, undefined as never) : render
  return fragmentOf((parent, host, items) => {
    // What can never become a list is the caller's mistake, so it throws instead of being reported.
    if (!isObservable(items) && !isFunction(items)) iterable(name, items)
    const read = new Computed(() => [...iterable(name, current(items))])
    new List(parent, read, host, row, keyOf)._check()
  }, source)
}

/**
 * Keeps one row for each item, matched by identity. `items` is an Observable, a function or an
 * array of a deep object. `render` runs once for each new item.
 */
export function each<T>(
  items: ItemSource<T>,
  render: (item: T, index: Observable<number>) => Child,
): DocumentFragment {
  return list("each", items, render)
}

/** Like `each`, but matches rows by key and hands each its item as an Observable. */
export function eachBy<T>(
  items: ItemSource<T>,
  key: ((item: T, index: number) => unknown) | keyof T,
  render: (item: Observable<T>, index: Observable<number>) => Child,
): DocumentFragment {
  const isName = /^(string|number|symbol)$/.test(typeof key)
  if (!isName) expectFunction("eachBy: argument 2", key)
  return list("eachBy", items, render, isName ? (item: T) => item[key as keyof T] : (key as KeyOf))
}
