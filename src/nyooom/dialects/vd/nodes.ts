import { type Dictionary, describe, refuse, setOwn } from "../../../observable/checks.js"
import { current } from "../../../observable/interop/current.js"
import { isObservable, type ObservableLike } from "../../../observable/sources/contract.js"
import { classText } from "../../attributes/walk.js"
import { writeDeclaration } from "../../css/writer.js"
import { flatten, isAttributes, isNothing, isText } from "../../elements/argument-kinds.js"
import { populate } from "../../elements/arguments.js"
import { HTML_NAMESPACE, seam } from "../../elements/document.js"
import { createElement } from "../../elements/generators.js"
import { text } from "../../elements/text.js"
import { onServer } from "../../server/document.js"
import { createServerElement } from "../../server/kinds.js"
import type { ServerNode } from "../../server/nodes.js"
import { serialize } from "../../server/serialize.js"
import { describeTag, VOID_TAG } from "../../server/tags.js"
import type { UnsafeHTML } from "../../types/children.js"
import { textOrObservable } from "../live-text.js"
import { namespaceInside, namespaceOf } from "../namespaces.js"

type Scalar = string | number | bigint

/** Anything that can be added to an `Element`. */
export type Content =
  | Node
  | Scalar
  | boolean
  | null
  | undefined
  | UnsafeHTML
  | ObservableLike<unknown>
  | readonly Content[]

/** What `Text` and `Element` share. */
export abstract class Node {
  /** @internal */
  get _label(): string {
    return "vd Node"
  }

  /** Real nodes, live where a child or an attribute is an Observable. */
  abstract toDOM(): globalThis.Node

  /** The escaped markup, with current values. */
  toHTML(): string {
    return onServer(() => serialize(this.toDOM() as unknown as ServerNode))
  }
}

/** A piece of text. */
export class Text extends Node {
  readonly #value: Scalar | ObservableLike<Scalar>

  constructor(value: Scalar | ObservableLike<Scalar> = "") {
    super()
    this.#value = value
  }

  value(): Scalar {
    return current(this.#value)
  }

  toDOM(): globalThis.Text {
    return text(this.#value)
  }
}

const joinClasses = (value: unknown): string => classText(value).trim().split(/\s+/).join(" ")

function styleText(style: unknown): string {
  if (!isAttributes(style)) return isNothing(style) ? "" : `${style}`
  const declarations = Object.entries(style).map(([key, value]) => writeDeclaration(key, value))
  return declarations.join("").slice(0, -1)
}

/** An element that is only described, until `toHTML` or `toDOM` is called. */
export class Element extends Node {
  name: string
  /** Whether it has no content and no end tag. */
  void: boolean
  children: (Node | UnsafeHTML | ObservableLike<unknown>)[] = []
  readonly #attributes: Dictionary = {}

  constructor(tag: string, isVoid?: boolean) {
    super()
    if (typeof tag !== "string") refuse("Element", `the tag is ${describe(tag)}. Pass a string.`)
    this.name = tag
    this.void = isVoid ?? VOID_TAG.test(tag.toLowerCase())
  }

  attrs(): Record<string, unknown> {
    return this.#attributes
  }

  add(...nodes: Content[]): this {
    for (const node of flatten(nodes)) {
      if (!isNothing(node)) this.children.push(isText(node) ? new Text(node) : (node as Node))
    }
    return this
  }

  remove(child: Element["children"][number]): this {
    const index = this.children.indexOf(child)
    if (index >= 0) this.children.splice(index, 1)
    return this
  }

  /** `text` appends a `Text`, `classes` adds its truthy keys, and a `style` object is stored as CSS. */
  set(attributes: Record<string, unknown>): this
  set(name: string, value: unknown): this
  set(name: string | Dictionary, value?: unknown): this {
    const attributes = this.#attributes
    if (typeof name !== "string") {
      for (const [key, item] of Object.entries(name)) this.set(key, item)
    } else if (name === "text") {
      if (!isNothing(value)) this.children.push(new Text(value as Scalar))
    } else if (name === "classes") {
      const names = textOrObservable([attributes.class, value], joinClasses)
      if (names) attributes.class = names
    } else {
      setOwn(
        attributes,
        name,
        name === "style" && !isNothing(value) ? textOrObservable(value, styleText) : value,
      )
    }
    return this
  }

  toDOM(): globalThis.Element {
    return this.#build(HTML_NAMESPACE)
  }

  #build(outer: string): globalThis.Element {
    const { name } = this
    const namespace = namespaceOf(name, outer)
    const inner = namespaceInside(name, namespace)
    const convert = (child: unknown): unknown => {
      if (child instanceof Element) return child.#build(inner)
      if (child instanceof Node) return child.toDOM()
      return isObservable(child) ? () => flatten(current(child)).map(convert) : child
    }
    // In markup, as in a spec, an empty flag is one that is on.
    const attributes = { ...this.#attributes }
    for (const flag of ["checked", "selected", "open", "muted"])
      if (attributes[flag] === "") attributes[flag] = true
    const values = [attributes, this.void ? [] : this.children.map(convert)]
    if (!seam._document || this.void === VOID_TAG.test(name.toLowerCase())) {
      return createElement(namespace, name, values)
    }
    const element = createServerElement(describeTag(namespace, name, this.void))
    return populate(element as unknown as globalThis.Element, values)
  }
}
