import { refuse } from "../../observable/checks.js"
import { withNativeMembers } from "./native-members.js"

/**
 * Lets lists, templates, the server and hydration change what the generators do. The generators import none
 * of those, so an app that does not use one does not ship it.
 */
interface Seam {
  /** Makes the nodes, in place of the global document. */
  _document?: Document
  /** Makes the nodes where there is no global document, as for domo in Node. */
  _fallback?: Document
  /** Takes a node's arguments in place of `populate`, while a template is built or a page is hydrated. */
  _record?: (node: Node, values: unknown[]) => void
  /** Once there is a list: makes an HTML element in a faster way, or gives undefined. */
  _createFast?: (tag: string, values: unknown[]) => Element | undefined
  /** On a server: true if a prop's default is true, so that leaving the attribute out would not mean false. */
  _writesFalse?: (element: Element, key: string) => boolean
  /** Tells `unsafeHTML` that nodes were put in `parent`, where its markup may have to be parsed again as SVG. */
  _placed?: (parent: Node) => void
  /** While hydrating: the fragment that takes the children of the element being filled. */
  _draft?: ParentNode
  /** While hydrating: is told of the nodes that `unsafeHTML` has parsed. */
  _parsed?: (nodes: Node[]) => void
}

export const seam: Seam = {}

// A bare `document` is faster than `globalThis.document`, and this runs for each element.
export const currentDocument = (): Document =>
  seam._document ??
  (typeof document === "undefined" ? seam._fallback : document) ??
  refuse(
    "nyooom",
    "there is no document. On a server, make nodes inside renderToString or renderPage.",
  )

/** False for a server's elements, which get no events and have nothing to observe. */
export const isInBrowser = (element: Element): boolean => !!element.ownerDocument

export const HTML_NAMESPACE = "http://www.w3.org/1999/xhtml"
export const SVG_NAMESPACE = "http://www.w3.org/2000/svg"
export const MATH_NAMESPACE = "http://www.w3.org/1998/Math/MathML"

/** How the user wrote the call that made a node, for error messages: `html.div`. */
export function labelOf(node: Node): string {
  const { localName, namespaceURI } = withNativeMembers(node as Element)
  const prefix =
    namespaceURI === HTML_NAMESPACE ? "html" : namespaceURI === MATH_NAMESPACE ? "math" : "svg"
  return localName ? `${prefix}.${localName}` : "fragment"
}
