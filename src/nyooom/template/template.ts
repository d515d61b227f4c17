import { expectFunction } from "../../observable/checks.js"
import { within } from "../../observable/scope/context.js"
import type { Observable } from "../../observable/sources/contract.js"
import { isNode } from "../elements/argument-kinds.js"
import { currentDocument, seam } from "../elements/document.js"
import { fragment } from "../elements/fragment.js"
import { keepNodeLayout } from "../lists/specimens.js"
import type { Child, Slot as SlotOf } from "../types/children.js"
import { createCloner } from "./locate.js"
import { Recorder } from "./recorder.js"
import { type Clone, Slot, type SlotFunction } from "./slot.js"
import type { Step } from "./steps.js"

/** Marks a place whose value differs for each clone. `index` is the row's, inside `each`. */
export type SlotMaker<Data> = <T>(get: (data: Data, index: Observable<number>) => T) => SlotOf<T>

/** Makes one row. It fits `each` as it is. */
export type Template<Data, Result> = (data: Data, index?: Observable<number>) => Result

type Build = (slot: (get: SlotFunction) => unknown) => unknown
type Instantiate = (data: unknown, index: unknown) => Node

const toNode = (result: unknown): Node => (isNode(result) ? result : fragment(result as Child))

function record(build: Build): Instantiate {
  const recorder = new Recorder()
  const take = (node: Node, values: unknown[]): void => recorder._record(node, values)
  const slot = (get: SlotFunction): unknown => {
    expectFunction("slot", get)
    const made = new Slot(recorder, get)
    // After the build, as in a branch of `when`, there is a clone and the slot can give its value.
    return seam._record === take ? made : made._resolveLate()
  }
  seam._record = take
  let position: number
  try {
    position = recorder._positionOf(within(recorder, () => toNode(build(slot))))
  } finally {
    seam._record = undefined
  }
  recorder._nodes.forEach(keepNodeLayout)
  const cloneNodes = createCloner(recorder._nodes)
  const steps = recorder._steps
  return (data, index) => {
    const clone: Clone = { _data: data, _index: index, _nodes: cloneNodes() }
    // By index, since an iterator is slow until the engine has optimised this function.
    for (let step = 0; step < steps.length; step++) (steps[step] as Step)(clone)
    return clone._nodes[position] as Node
  }
}

/**
 * Builds a row once and clones it for each call. Whatever differs between rows goes in a `slot`.
 * The nodes are the same as without `template`, but state that `build` itself makes may be shared.
 */
export function template<Data, Result extends Node = HTMLElement>(
  build: (slot: SlotMaker<Data>) => Result,
): Template<Data, Result>
export function template<Data>(build: (slot: SlotMaker<Data>) => Child): Template<Data, Node>
export function template(given: unknown): Instantiate {
  expectFunction("template", given)
  const build = given as Build
  let instantiate: Instantiate | undefined
  return (data, index) => {
    // A server has nothing to gain by cloning, and another template records this one's calls itself.
    if (currentDocument() !== globalThis.document || seam._record) {
      return toNode(build(get => (data instanceof Slot ? data._map(get, index) : get(data, index))))
    }
    instantiate ??= record(build)
    return instantiate(data, index)
  }
}
