/** These dialects have one set of tags, so an element's namespace follows from its ancestors. */

import { HTML_NAMESPACE, MATH_NAMESPACE, SVG_NAMESPACE } from "../elements/document.js"

export const namespaceOf = (tag: string, outer: string): string =>
  tag === "svg" ? SVG_NAMESPACE : tag === "math" ? MATH_NAMESPACE : outer

export const namespaceInside = (tag: string, own: string): string =>
  tag === "foreignObject" ? HTML_NAMESPACE : own
