/**
 * When the last instance of a class is collected, V8 forgets its layout and discards all code that
 * was compiled for it. The next list after an empty one would then take about 1.5 times as long. So
 * one blank instance is kept of each class that a row is made of.
 */

import { ReaderNode, SourceNode, upstreamOf } from "../../observable/graph/signals.js"
import { Watcher } from "../../observable/graph/watcher.js"
import type { Scope } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import { Source } from "../../observable/sources/source.js"
import { HELD } from "../lifetime/binding.js"
import { PLACE } from "../ranges/parts.js"

const specimens = new Map<unknown, object>()

function keepSpecimen(instance: object | undefined): void {
  if (!instance || specimens.has(instance.constructor)) return
  const base = [PlainScope, SourceNode, ReaderNode, Source].find(base => instance instanceof base)
  if (!base) return
  // This gives the layout of the subclass without running its constructor.
  const specimen = Reflect.construct(base, [], instance.constructor)
  for (const key of Object.keys(instance))
    specimen[key] = typeof instance[key as never] === "number" ? 0 : undefined
  specimens.set(instance.constructor, specimen)
}

/** Keeps a blank of the row, its index, its bindings and their sources. */
export function keepSpecimens(row: Scope & { _index: object }): void {
  keepSpecimen(row)
  keepSpecimen(row._index)
  for (let owned = row._owned; owned; owned = owned._next) {
    const watcher = typeof owned._entry !== "function" && owned._entry.deref()
    if (watcher instanceof Watcher) {
      for (const part of [watcher, watcher._source, ...upstreamOf(watcher._graph)])
        keepSpecimen(part)
    }
  }
}

/** Gives a template's node the two properties that its clones get later, so that V8 keeps that layout too. */
export function keepNodeLayout(prototype: Node): void {
  Object.assign(prototype, { [HELD]: undefined, [PLACE]: undefined })
}
