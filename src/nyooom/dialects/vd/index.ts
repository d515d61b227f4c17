import { isAttributes } from "../../elements/argument-kinds.js"
import { type Content, Element } from "./nodes.js"
import { parseSpec } from "./spec.js"
import { type StyleElement, style } from "./style.js"

/** Describes an element. The spec is a tag with classes and attributes, as in `a.nav href=#`. */
function dom(
  spec: string,
  attributes?: Record<string, unknown> | Content,
  ...children: Content[]
): Element {
  const { _tag, _classes, _attributes } = parseSpec(spec)
  const element = new Element(_tag).set("classes", _classes)
  for (const [name, value] of _attributes) element.set(name, value)
  if (!isAttributes(attributes)) return element.add(attributes as Content, children)
  for (const [name, value] of Object.entries(attributes)) {
    element.set(name === "class" ? "classes" : name, value)
  }
  return element.add(children)
}

dom.style = style as () => StyleElement

export { Element, Node, Text } from "./nodes.js"
export type { StyleElement, StyleScope } from "./style.js"
export { dom, style }
export default dom
