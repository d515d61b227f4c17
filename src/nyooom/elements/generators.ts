import { refuse } from "../../observable/checks.js"
import { untracked } from "../../observable/scope/context.js"
import type { HTMLGenerators, MathGenerators, SVGGenerators } from "../types/generators.js"
import { GENERATOR, isAttributes } from "./argument-kinds.js"
import { populate } from "./arguments.js"
import {
  currentDocument,
  HTML_NAMESPACE,
  isInBrowser,
  MATH_NAMESPACE,
  SVG_NAMESPACE,
  seam,
} from "./document.js"
import { disarmNoscript, prepareLoading } from "./loading.js"
import { hyphenate, markCustom } from "./names.js"

export function createElement(namespace: string, tag: string, values: unknown[]): Element {
  const document = currentDocument()
  // A customised built-in element has to be named when it is made, ahead of its other attributes.
  const is = values.filter(isAttributes).findLast(({ is }) => typeof is === "string")?.is as string
  let element: Element
  try {
    if (is || tag.includes("-")) {
      // Untracked, or a function child around the call would depend on what the constructor reads.
      element = markCustom(untracked(() => document.createElementNS(namespace, tag, { is })))
    } else if (namespace === HTML_NAMESPACE) {
      element = document.createElement(tag)
    } else {
      element = document.createElementNS(namespace, tag)
    }
  } catch {
    refuse("nyooom", `"${tag}" is not a valid tag name. Use letters, digits and hyphens.`)
  }
  if (/^(img|image|audio|video)$/.test(tag) && !seam._document && isInBrowser(element))
    prepareLoading(element, values)
  populate(element, values)
  if (tag === "noscript" && !seam._record && isInBrowser(element)) disarmNoscript(element)
  return element
}

/** Lets a function stand bare as a child, as `html.br` does. */
export const asGenerator = <F extends object>(generator: F): F =>
  Object.assign(generator, { [GENERATOR]: true })

function createGenerators<T>(namespace: string): T {
  // The proxy is only the prototype, so each name goes through it once and is then a plain property.
  return Object.create(
    new Proxy(
      {},
      {
        get(_, name, generators) {
          // With a `then`, `await html` would never finish.
          if (typeof name !== "string" || name === "then") return undefined
          const isHTML = namespace === HTML_NAMESPACE
          const tag = isHTML ? hyphenate(name).replace(/^-/, "") : name
          const value = asGenerator(
            (...values: unknown[]) =>
              (isHTML && seam._createFast?.(tag, values)) || createElement(namespace, tag, values),
          )
          Object.defineProperty(generators, name, { value })
          return value
        },
      },
    ),
  )
}

/** Makes HTML elements: `html.div(...)`. Camel case is hyphenated, so `html.myCard` is `<my-card>`. */
export const html: HTMLGenerators = /* @__PURE__ */ createGenerators(HTML_NAMESPACE)

/** Makes SVG elements: `svg.circle(...)`. Names keep their case. */
export const svg: SVGGenerators = /* @__PURE__ */ createGenerators(SVG_NAMESPACE)

/** Makes MathML elements: `math.mi(...)`. */
export const math: MathGenerators = /* @__PURE__ */ createGenerators(MATH_NAMESPACE)
