/** Gives a node the arguments of its generator, each by its kind. `append` is where they part ways. */

import { describe, isFunction, refuse } from "../../observable/checks.js"
import type { Watched } from "../../observable/graph/watcher.js"
import { hooks } from "../../observable/hooks.js"
import { toSource } from "../../observable/interop/external.js"
import { isLive, within } from "../../observable/scope/context.js"
import { InnerScope } from "../../observable/scope/scope.js"
import { isObservable } from "../../observable/sources/contract.js"
import { setAttribute } from "../attributes/attributes.js"
import { kindOfKey } from "../attributes/keys.js"
import { syncControl } from "../forms/control.js"
import { hold } from "../lifetime/binding.js"
import { LiveChild } from "../ranges/live-child.js"
import { appendText, createFragment, type Part } from "../ranges/parts.js"
import { Region } from "../ranges/region.js"
import {
  flatten,
  GENERATOR,
  Insertable,
  isAttributes,
  isList,
  isNode,
  isNothing,
  isPrintable,
  isText,
} from "./argument-kinds.js"
import { labelOf, seam } from "./document.js"
import { appendParts, PARTS, partsOf, type Remembering } from "./fragment-parts.js"
import { typeOf, withNativeMembers } from "./native-members.js"

/** Gives an element or a fragment its arguments: children, attributes and initialisers. */
export function populate<N extends ParentNode>(host: N, values: unknown[]): N {
  if (seam._record) {
    seam._record(host, values)
  } else {
    const parent = contentOf(host)
    for (let index = 0; index < values.length; index++) {
      append(parent, values[index], host, index, values)
    }
    syncControl(host, true)
  }
  return host
}

/** Where a node's children go: into the `content` of a `<template>`, and otherwise into itself. */
export const contentOf = (host: ParentNode): ParentNode =>
  withNativeMembers(host as Element).localName === "template"
    ? ((host as HTMLTemplateElement).content ?? host)
    : host

/**
 * Whether children go straight into the element `host`. In a fragment or a live child they are put
 * together elsewhere first, so there can be no attributes among them.
 */
const isDirect = (parent: Node, host: Node): boolean =>
  typeOf(host) === 1 &&
  (parent === host || parent === seam._draft || parent === contentOf(host as Element))

/** Whether all other arguments of a call are attributes. */
export const isOnlyChild = (values: unknown[], index: number): boolean =>
  values.every((value, position) => position === index || isAttributes(value))

/** A live child needs no region of its own if it is all that its element holds. */
function placeFor(
  parent: ParentNode,
  host: Node,
  index: number,
  values?: unknown[],
): Region | ParentNode {
  return values && isDirect(parent, host) && isOnlyChild(values, index)
    ? parent
    : new Region(parent)
}

/**
 * `host` and `index` say which argument of which call this is. `values` are all its arguments, and are
 * left out for an item of a nested list, which so never counts as the only child.
 *
 * For speed, the commonest kinds also have shorter ways, which must agree with this one: in
 * `ordinary.ts`, in `template/steps.ts` and in `hydrate/unchanged.ts`.
 */
export function append(
  parent: ParentNode,
  value: unknown,
  host: Node,
  index: number,
  values?: unknown[],
): void {
  if (isNothing(value)) return
  if (isText(value)) {
    appendText(parent, value)
  } else if (isFunction(value)) {
    appendFunction(parent, value, host, index, values)
  } else if (isNode(value)) {
    if ((value as Remembering)[PARTS]) appendParts(withNativeMembers(parent), value)
    else withNativeMembers(parent).appendChild(value)
    seam._placed?.(parent)
  } else if (isAttributes(value)) {
    if (!isDirect(parent, host)) {
      refuseChild(value, host, index, "Attributes cannot stand here. Pass text or a node.")
    }
    DEV: hooks._attributes?.(host, value)
    for (const key in value) {
      if (Object.hasOwn(value, key)) applyAttribute(host as Element, key, value[key])
    }
  } else if (isObservable(value)) {
    appendLive(toSource(value), placeFor(parent, host, index, values), host, index)
  } else if (isList(value)) {
    for (const leaf of flatten(value)) append(parent, leaf, host, index)
  } else if (value instanceof Insertable) {
    value._insert(parent, host)
  } else if (isPrintable(value)) {
    appendText(parent, `${value}`)
  } else {
    const mend = isFunction((value as Promise<unknown>).then)
      ? "Await it first, or put its result in an observable."
      : "Pass text, a node or an Observable."
    refuseChild(value, host, index, mend)
  }
}

/** The index of a child that is no argument, but what a branch, row, route or component returned. */
export const RENDERED = -1

function refuseChild(value: unknown, host: Node, index: number, mend: string): never {
  const problem = `${describe(value)}. ${mend}`
  if (index === RENDERED) refuse("nyooom", `a render function returned ${problem}`)
  refuse(labelOf(host), `argument ${index + 1} is ${problem}`)
}

export function applyAttribute(element: Element, key: string, value: unknown): void {
  if (kindOfKey(key) !== "shadowRoot") setAttribute(element, key, value)
  else if (value != null)
    populate(element.shadowRoot ?? element.attachShadow({ mode: "open" }), [value])
}

function appendLive(
  source: Watched<unknown>,
  where: Region | ParentNode,
  host: Node,
  index: number,
): void {
  new LiveArgument(source, where, host, index)._check()
}

/** A function is a bare generator, an initialiser if it has parameters, or else a child to compute. */
function appendFunction(
  parent: ParentNode,
  render: (host?: Node) => unknown,
  host: Node,
  index: number,
  values?: unknown[],
): void {
  if (GENERATOR in render) {
    append(parent, (render as () => Node)(), host, index)
    return
  }
  if (render.length) {
    if (!isLive()) return
    const scope = new InnerScope()
    hold(host, scope)
    // The initialiser may read a select's value, which has to take in the options so far.
    syncControl(host, true)
    const result = within(scope, () => render(host))
    DEV: hooks._initialised?.(host, result)
    return
  }
  // Only running it shows whether it reads an Observable, and so whether it needs a live place.
  const child = new LiveArgument(() => flatten(render(host)), parent, host, index)
  child._pull()
  const result = child._seen
  const isStatic = !child._graph._hasSources()
  // A function that read no Observable never runs again, so its error is thrown at the generator's call.
  if (isStatic && child._failed) {
    child._stop()
    throw result
  }
  // `parent` holds the child, and so the effects that the function made. A fragment is dropped after
  // its insertion and would take them along, so in that case the child gets a range to hold it.
  if (isStatic && (isDirect(parent, host) || !child._owned)) {
    within(child, () => append(parent, result, host, index))
  } else {
    child._usePlace(placeFor(parent, host, index, values))
    child._deliver()
  }
}

/** Turns flattened children into what a region can show. */
export function toContent(leaves: unknown[], host: Node, index: number): (Part | string)[] {
  return leaves.flatMap((leaf): Part | string | Part[] => {
    if (isText(leaf)) return `${leaf}`
    if (isNothing(leaf)) return []
    if (isNode(leaf) && typeOf(leaf) !== 11) return leaf as Part
    const fragment = isNode(leaf) ? leaf : createFragment()
    if (fragment !== leaf) append(fragment as DocumentFragment, leaf, host, index)
    return partsOf(fragment)
  })
}

/** A live child that knows which argument of which call it is, for error messages. */
export class LiveArgument extends LiveChild {
  declare _host: Node
  declare _index: number

  constructor(source: Watched<unknown>, where: Region | ParentNode, host: Node, index: number) {
    super(source, where)
    this._host = host
    this._index = index
  }

  _toContent(leaves: unknown[]): (Part | string)[] {
    return toContent(leaves, this._host, this._index)
  }

  _nest(source: Watched<unknown>, region: Region): void {
    appendLive(source, region, this._host, this._index)
  }
}
