import {
  type Dictionary,
  describe,
  isFunction,
  refuse,
  setOwn,
} from "../../../observable/checks.js"
import { current } from "../../../observable/interop/current.js"
import { isObservable, type ObservableLike } from "../../../observable/sources/contract.js"
import { flatten, isAttributes, isNothing, isText } from "../../elements/argument-kinds.js"
import { populate } from "../../elements/arguments.js"
import { HTML_NAMESPACE, seam } from "../../elements/document.js"
import { createElement } from "../../elements/generators.js"
import { text } from "../../elements/text.js"
import { unsafeHTML } from "../../elements/unsafe-html.js"
import { onServer } from "../../server/document.js"
import { createServerElement } from "../../server/kinds.js"
import type { ServerNode } from "../../server/nodes.js"
import { serialize } from "../../server/serialize.js"
import { describeTag, VOID_TAG } from "../../server/tags.js"
import type { UnsafeHTML } from "../../types/children.js"
import { switchOn } from "../flags.js"
import { textOrObservable } from "../live-text.js"
import { namespaceInside, namespaceOf } from "../namespaces.js"
import { ClassList } from "./class-list.js"
import { parseStyle, quoteURLs, styleText } from "./inline-style.js"

type Scalar = string | number | bigint

/** Anything that can be added to an `Element`. */
export type Content =
  | Node
  | Scalar
  | boolean
  | null
  | undefined
  | UnsafeHTML
  | { toHTML(): string }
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
    // vd lets a text's `value` be replaced.
    return text(this.value === Text.prototype.value ? this.#value : this.value())
  }
}

/** Whether a child writes its own markup. A function cannot come from JSON, so that is trusted. */
export function hasMarkup(child: unknown): child is { toHTML(): string } {
  const { toHTML } = Object(child)
  return isFunction(toHTML) && toHTML !== Node.prototype.toHTML
}

/** An element that is only described, until `toHTML` or `toDOM` is called. */
export class Element extends Node {
  name: string
  /** Whether it has no content and no end tag. */
  void: boolean
  children: (Node | UnsafeHTML | ObservableLike<unknown>)[] = []
  /** The attributes. `attrs()` gives the same object, with `style` brought up to date. */
  readonly props: Record<string, unknown> = {}
  readonly classList = new ClassList(this.props)
  /** Once there is one, it decides the attribute. */
  #style: Dictionary | undefined

  constructor(tag: string, isVoid?: boolean) {
    super()
    if (typeof tag !== "string") refuse("Element", `the tag is ${describe(tag)}. Pass a string.`)
    this.name = tag
    this.void = isVoid ?? VOID_TAG.test(tag.toLowerCase())
  }

  /** The declarations, as an object whose changes count. */
  get style(): Record<string, unknown> {
    this.#style ??= parseStyle(`${current(this.props.style) ?? ""}`)
    return this.#style
  }

  set style(declarations: Record<string, unknown>) {
    this.set("style", declarations)
  }

  attrs(): Record<string, unknown> {
    if (this.#style) this.props.style = textOrObservable(this.#style, styleText)
    if (this.#style && !this.props.style) delete this.props.style
    return this.props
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

  /** `text` appends a `Text`, `class` and `classes` add to the classes, and null removes an attribute. */
  set(attributes: Record<string, unknown>): this
  set(name: string, value: unknown): this
  set(name: string | Dictionary, value?: unknown): this {
    if (typeof name !== "string") {
      for (const [key, item] of Object.entries(name)) this.set(key, item)
    } else if (name === "text") {
      this.add(isObservable(value) ? new Text(value as never) : (value as Content))
    } else if (name === "classes" || (name === "class" && value != null)) {
      this.classList.add(value)
    } else {
      if (name === "style") this.#style = isAttributes(value) ? value : undefined
      if (value == null) delete this.props[name]
      else
        setOwn(
          this.props,
          name,
          name === "style" && value ? textOrObservable(value, styleText) : value,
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
      if (hasMarkup(child)) return unsafeHTML(`${child.toHTML()}`)
      if (child instanceof Element) return child.#build(inner)
      if (child instanceof Node) return child.toDOM()
      return isObservable(child) ? () => flatten(current(child)).map(convert) : child
    }
    const attributes = Object.fromEntries(
      Object.entries(this.attrs()).map(([key, value]) => [key, switchOn(key, value)]),
    )
    if (attributes.style) {
      attributes.style = textOrObservable(attributes.style, style => quoteURLs(styleText(style)))
    }
    const values = [attributes, this.void ? [] : this.children.map(convert)]
    if (!seam._document || this.void === VOID_TAG.test(name.toLowerCase())) {
      return createElement(namespace, name, values)
    }
    const element = createServerElement(describeTag(namespace, name, this.void))
    return populate(element as unknown as globalThis.Element, values)
  }
}
