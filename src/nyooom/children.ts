import type { Readable } from "../observable/atom.js"
import { context, within } from "../observable/context.js"
import { isObservable } from "../observable/contract.js"
import { Derivation } from "../observable/derivation.js"
import { toSource } from "../observable/external.js"
import { own, PlainScope } from "../observable/scope.js"
import { describe, isFunction, isObject, refuse } from "../observable/values.js"
import { setAttribute } from "./attributes.js"
import { syncControl } from "./controls.js"
import { Binding, hold } from "./held.js"
import {
  flatten,
  GENERATOR,
  INSERT,
  type Insertable,
  isAttributes,
  isList,
  isNode,
  isNothing,
  isPrintable,
  isText,
} from "./leaves.js"
import { createFragment, type Part, partsFrom } from "./parts.js"
import { Region } from "./region.js"
import { currentDocument, labelOf, seam } from "./seam.js"

/** Gives an element or a fragment its arguments: children, attributes and initialisers. */
export function populate<N extends ParentNode>(host: N, values: unknown[]): N {
  if (seam._record) {
    seam._record(host, values)
    return host
  }
  const parent = contentOf(host)
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    if (typeof value === "string") parent.append(value)
    else append(parent, value, host, index, values)
  }
  syncControl(host, true)
  return host
}

export const contentOf = (host: ParentNode): ParentNode =>
  (host as Element).localName === "template"
    ? ((host as HTMLTemplateElement).content ?? host)
    : host

/** False inside a fragment, whose children will move on, and inside a live child. */
const isDirect = (parent: Node, host: Node): boolean =>
  host.nodeType === 1 && parent === contentOf(host as Element)

/** A live child needs no region of its own if it is all that its element holds. */
function placeFor(
  parent: ParentNode,
  host: Node,
  index: number,
  values?: unknown[],
): Region | ParentNode {
  const isAlone = values?.every((value, position) => position === index || isAttributes(value))
  return isAlone && isDirect(parent, host) ? parent : new Region(parent)
}

/** `host` and `index` say which argument of which call this is. `values` are all its arguments. */
export function append(
  parent: ParentNode,
  value: unknown,
  host: Node,
  index: number,
  values?: unknown[],
): void {
  if (isNothing(value)) return
  if (isText(value)) {
    parent.append(`${value}`)
  } else if (isNode(value)) {
    parent.appendChild(value)
  } else if (isObservable(value)) {
    new LiveChild(toSource(value), placeFor(parent, host, index, values), host, index)._check()
  } else if (isFunction(value)) {
    appendFunction(parent, value, host, index, values)
  } else if (isList(value)) {
    for (const leaf of flatten(value)) append(parent, leaf, host, index)
  } else if (isAttributes(value)) {
    if (!isDirect(parent, host)) {
      refuseChild(value, host, index, "Attributes cannot stand here. Pass text or a node.")
    }
    for (const key of Object.keys(value)) applyAttribute(host as Element, key, value[key])
  } else if (isObject(value) && INSERT in value) {
    ;(value as Insertable)[INSERT](parent, host)
  } else if (isPrintable(value)) {
    parent.append(`${value}`)
  } else {
    const mend = isFunction((value as Promise<unknown>).then)
      ? "Await it first, or put its result in an observable."
      : "Pass text, a node or an Observable."
    refuseChild(value, host, index, mend)
  }
}

const refuseChild = (value: unknown, host: Node, index: number, mend: string): never =>
  refuse(labelOf(host), `argument ${index + 1} is ${describe(value)}. ${mend}`)

export function applyAttribute(element: Element, key: string, value: unknown): void {
  if (key !== "shadowRoot") setAttribute(element, key, value)
  else if (value != null)
    populate(element.shadowRoot ?? element.attachShadow({ mode: "open" }), [value])
}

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
    if (context._inert) return
    const scope = new PlainScope(context._scope)
    own(context._scope, new WeakRef(scope))
    hold(host, scope)
    syncControl(host, true)
    within(scope, () => render(host))
    return
  }
  const derivation = new Derivation(() => flatten(render(host)), true)
  derivation._update()
  // A function that read none of our Observables stands here like any argument, and may throw.
  // It is watched all the same, since there is no telling whether it read a raw signal.
  const leaves = derivation._derived._sources.size ? undefined : derivation._read()
  const isStatic = leaves && isDirect(parent, host)
  const place = isStatic ? parent : placeFor(parent, host, index, values)
  const child = new LiveChild(derivation, place, host, index)
  if (isStatic && !(leaves.length === 1 && isWords(leaves[0]))) {
    child._seen = leaves
    child._previous = parent.lastChild
    within(child, () => append(parent, leaves, host, index))
    child._parts = partsFrom(child._previous ? child._previous.nextSibling : parent.firstChild)
  }
  child._check()
}

/** Empty text cannot mark a place, since `normalize()` removes it. */
const isWords = (value: unknown): boolean => isText(value) && value !== ""

/** The parts that each fragment had, so that it can be shown again after it was emptied. */
const fragmentParts = new WeakMap<Node, Part[]>()

/** Turns leaves into what a region can show. */
export function toContent(leaves: unknown[], host: Node, index: number): (Part | string)[] {
  return leaves.flatMap((leaf): Part | string | Part[] => {
    if (isText(leaf)) return `${leaf}`
    if (isNothing(leaf)) return []
    if (isNode(leaf) && leaf.nodeType !== 11) return leaf as Part
    const fragment = isNode(leaf) ? leaf : createFragment()
    if (fragment !== leaf) append(fragment as DocumentFragment, leaf, host, index)
    if (fragment.firstChild) fragmentParts.set(fragment, partsFrom(fragment.firstChild))
    return fragmentParts.get(fragment) ?? []
  })
}

/**
 * Shows the value of an Observable or of a function. The only text of an element, and a function
 * that seems static, get by without a region until they need one.
 */
export class LiveChild extends Binding<unknown> {
  declare _region: Region | undefined
  declare _host: Node
  declare _index: number
  /** Without a region: the one text node, and what was written to it. */
  declare _text: Text | undefined
  declare _written: string
  /** Without a region: a function's first result, and the node before it. */
  declare _parts?: Part[]
  declare _previous?: Node | null

  constructor(source: Readable<unknown>, where: Region | ParentNode, host: Node, index: number) {
    super(where instanceof Region ? where._start : where, source)
    this._region = where instanceof Region ? where : undefined
    this._host = host
    this._index = index
    this._text = undefined
    this._written = ""
  }

  _apply(value: unknown): void {
    // A function's derivation has flattened its result already.
    const leaves = this._source?._private ? (value as unknown[]) : undefined
    const only = leaves?.length === 1 ? leaves[0] : value
    if (!this._region && !this._parts && isWords(only) && this._writeText(`${only}`)) return
    this._region ??= this._createRegion()
    const { _region, _host, _index } = this
    within(this, () => {
      if (leaves || !isList(value)) _region._show(toContent(leaves ?? [value], _host, _index))
      // Iterating is tracked, since the list may be a deep array.
      else
        new LiveChild(new Derivation(() => flatten(value), true), _region, _host, _index)._check()
    })
  }

  /** Returns false if other code has been at the text. */
  _writeText(data: string): boolean {
    const text = this._text
    if (!text) this._text = this._node.appendChild(currentDocument().createTextNode(data))
    else if (!this._isIntact(text)) return false
    else if (data !== this._written) text.data = data
    this._written = data
    return true
  }

  _isIntact(text: Text): boolean {
    return text.parentNode === this._node && text.data === this._written
  }

  _createRegion(): Region {
    const parent = this._node
    let text = this._text
    if (text && !this._isIntact(text)) {
      // `normalize()` may have merged it with text that was added by hand.
      for (const node of partsFrom(parent.firstChild) as Text[]) {
        const offset = node.nodeType === 3 ? node.data.indexOf(this._written) : -1
        if (offset < 0) continue
        text = node.splitText(offset)
        text.splitText(this._written.length)
        break
      }
    }
    const parts = text ? [text] : (this._parts ?? [])
    const previous = this._previous
    const fallback =
      previous?.parentNode === parent
        ? previous.nextSibling
        : previous === null
          ? parent.firstChild
          : null
    const region = new Region(parent, parts.find(part => part.parentNode === parent) ?? fallback)
    region._adopt(parts)
    if (text) region._texts = [text]
    this._text = this._parts = this._previous = undefined
    return region
  }
}
