import { isAttributes } from "../../elements/argument-kinds.js"
import { type Content, Element, hasMarkup } from "./nodes.js"
import { parseSpec } from "./spec.js"
import { type StyleElement, style } from "./style.js"

/** Describes an element. The spec is a tag with classes and attributes, as in `a.nav href=#`. */
function dom(
  spec: string,
  attributes?: Record<string, unknown> | Content,
  ...children: Content[]
): Element {
  const { _tag, _classes, _attributes } = parseSpec(spec)
  const element = new Element(_tag)
  const classes = _classes.join(" ").match(/\S+/g)
  if (classes) element.props.class = classes.join(" ")
  for (const [name, value] of _attributes) element.set(name, value)
  if (!isAttributes(attributes) || hasMarkup(attributes))
    return element.add(attributes as Content, children)
  // A `class` of null adds nothing, and leaves the spec's.
  return element
    .set("class" in attributes ? { ...attributes, class: attributes.class ?? "" } : attributes)
    .add(children)
}

dom.style = style as () => StyleElement

export { Element, Node, Text } from "./nodes.js"
export { Style, type StyleElement, type StyleScope } from "./style.js"
export { dom, style }
export default dom
