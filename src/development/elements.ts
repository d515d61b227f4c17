/** Mistakes in the arguments of a generator. */

import { isNode } from "../nyooom/elements/argument-kinds.js"
import { isInBrowser, labelOf, SVG_NAMESPACE } from "../nyooom/elements/document.js"
import { isCustomElement } from "../nyooom/elements/names.js"
import { parentOf, typeOf, withNativeMembers } from "../nyooom/elements/native-members.js"
import { isLiveObject } from "../observable/deep/tracker.js"
import { enqueue, settledQueue } from "../observable/graph/scheduler.js"
import { Computed } from "../observable/sources/source.js"
import { here } from "./places.js"
import { warn } from "./warn.js"

const later = (run: () => void): void => enqueue(settledQueue, { _run: run })

const propertyNames = new WeakMap<object, Set<string>>()

/** The lower-case names of a prototype's properties that are no methods. */
function propertiesOf(prototype: object | null): Set<string> {
  if (!prototype) return new Set()
  if (!propertyNames.has(prototype)) {
    const own = Object.entries(Object.getOwnPropertyDescriptors(prototype))
      .filter(([, descriptor]) => descriptor.get)
      .map(([name]) => name.toLowerCase())
    propertyNames.set(
      prototype,
      new Set([...own, ...propertiesOf(Object.getPrototypeOf(prototype))]),
    )
  }
  return propertyNames.get(prototype) as Set<string>
}

/** Warns of `{ disabled: () => … }`, where a live value was meant. */
export function checkListener(element: Element, type: string): void {
  if (!isInBrowser(element)) return
  // A custom element may well have an event with the name of one of its own properties.
  const model = isCustomElement(element) ? element.ownerDocument.createElement("span") : element
  const names = propertiesOf(Object.getPrototypeOf(model))
  const name = type.toLowerCase()
  if (name.startsWith("on") || names.has(`on${name}`)) return
  const isAttribute =
    names.has(name) ||
    /^((aria|data)[-A-Z]|(ref|for|role|hidden|group|modal|disabled|contenteditable)$)/.test(type) ||
    (element.namespaceURI === SVG_NAMESPACE && /^(d|fill|stroke.*|opacity)$/.test(type))
  if (!isAttribute) return
  const mend =
    type === "ref"
      ? "To get the element, use the call's result, or pass element => … as an argument."
      : "For a live value, wrap it in computed()."
  warn(
    `${labelOf(element)}: "${type}" is a function, so it listens for an event that never comes. ${mend}`,
  )
}

/** Warns of `html.div(Page)`, where a component with a parameter is taken for an initialiser. */
export function checkInitialiser(host: Node, result: unknown): void {
  const nodes = (Array.isArray(result) ? result : [result]).filter(isNode)
  if (!nodes.length) return
  const place = here()
  const isLost = (node: Node): boolean =>
    !parentOf(node) &&
    !withNativeMembers(node).contains(host) &&
    (typeOf(node) !== 11 || (!("host" in node) && node.hasChildNodes())) &&
    typeOf(node) !== 9
  later(() => {
    if (!nodes.some(isLost)) return
    warn(
      `${labelOf(host)}: a function returned a node that ended up nowhere. It has a parameter, so it is an initialiser, whose result is ignored. Call it: Page(…).`,
      place,
    )
  })
}

export function checkAttributes(host: Node, attributes: object): void {
  if (!isLiveObject(attributes)) return
  warn(
    `${labelOf(host)}: an argument is a deep object, so its fields became attributes. To show one, pass () => object.name. If you mean attributes, spread it: { ...object }.`,
  )
}

/** Warns of a text field that is bound to a number. */
export function checkBinding(element: Element, key: string, target: { peek(): unknown }): void {
  const field = element as HTMLInputElement
  if (key !== "value" || !isInBrowser(field)) return
  const place = here()
  const typeOfState = (): string => {
    try {
      return typeof target.peek()
    } catch {
      return "unknown"
    }
  }
  function complain(): void {
    if (
      !/^(text|search|tel|url|email|password|textarea)$/.test(field.type) ||
      isCustomElement(field)
    )
      return
    warn(
      `${labelOf(field)}: a text field is bound to a number, which typing turns into a string. Add type: "number", or convert it in computed({ get, set }).`,
      place,
    )
  }
  // A computed's setter may convert, so only what an entry makes of the state can tell.
  if (!(target instanceof Computed) && typeOfState() === "number") later(complain)
  field.addEventListener(
    "input",
    () => typeOfState() === "number" && later(() => typeOfState() === "string" && complain()),
    true,
  )
}
