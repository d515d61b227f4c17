import { type Dictionary, describe, refuse } from "../../observable/checks.js"
import { isLiveObject } from "../../observable/deep/tracker.js"
import { current } from "../../observable/interop/current.js"
import { toSource } from "../../observable/interop/external.js"
import { isObservable, type ObservableLike } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { CallbackBinding } from "../lifetime/binding.js"
import type { Child } from "../types/children.js"
import { isNothing, isPrintable, isText } from "./argument-kinds.js"
import { currentDocument, seam } from "./document.js"
import { fragment } from "./fragment.js"

function toData(value: unknown): string {
  if (isText(value) || isPrintable(value)) return `${value}`
  return refuse(
    "text",
    `got ${describe(value)}. Pass a string, a number or an Observable, or nothing for an empty node.`,
  )
}

function bindText(node: Text, observable: ObservableLike<unknown>): void {
  new CallbackBinding(node, toSource(observable), value => {
    const data = isNothing(value) ? "" : toData(value)
    if (node.data !== data) node.data = data
  })._check()
}

function liveText(observable: ObservableLike<unknown>): Text {
  const node = currentDocument().createTextNode("")
  if (seam._record) seam._record(node, [(clone: Text) => bindText(clone, observable)])
  else bindText(node, observable)
  return node
}

const propertyText = (proxy: object, key: PropertyKey): Text =>
  liveText(new Computed(() => current((proxy as Dictionary)[key as string])))

type Printable = string | number | bigint | Date | URL

/** A text node: empty, with fixed text, or following an Observable. */
export function text(
  value?: Printable | ObservableLike<Printable | boolean | null | undefined>,
): Text
/** As a template tag: a fragment with a node for each part. */
export function text(
  strings: TemplateStringsArray,
  ...parts: Child<DocumentFragment>[]
): DocumentFragment
/** A text node that follows one property of a `listener` or a deep object. */
export function text<T extends object>(proxy: T, property: keyof T): Text
/** An object that gives a new live text node at each read of one of `proxy`'s properties. */
export function text<T extends object>(proxy: T): { readonly [Key in keyof T]-?: Text }
export function text(value: unknown = "", ...rest: unknown[]): unknown {
  if (isObservable(value)) return liveText(value)
  if (isLiveObject(value)) {
    if (rest.length) return propertyText(value, rest[0] as PropertyKey)
    return new Proxy({}, { get: (_, key) => propertyText(value, key) })
  }
  if (Array.isArray(value) && "raw" in value) {
    return fragment(value.map((string, index) => [string || null, rest[index] as Child]))
  }
  return currentDocument().createTextNode(toData(value))
}
