import { describe, expectFunction, refuse } from "../../observable/checks.js"
import { isNode } from "../elements/argument-kinds.js"
import { parentOf, typeOf, withNativeMembers } from "../elements/native-members.js"
import { createRange, lastNodeOf, nodesOf, type Part, PLACE, removePart } from "./parts.js"

type Falsy = null | undefined | false | 0 | ""

/** A fragment leaves no trace when it is inserted, so its nodes are put in a range. */
export function toPart(node: Node): Part {
  if (typeOf(node) !== 11) return node as Part
  const start = createRange(node, node.firstChild)
  node.appendChild(lastNodeOf(start))
  return start
}

export function replace(previous: Part, next: Part): void {
  const place = previous[PLACE]
  if (parentOf(previous) && !withNativeMembers(next).contains(previous)) {
    withNativeMembers(previous).before(...nodesOf(next))
    removePart(previous)
  }
  // A live child or a row that showed the old node has to know the new one.
  place?._replace(previous, next)
}

/**
 * Returns `update(...data)`, which calls `transform`, puts the new node in the place of the one
 * before and returns it. A falsy result replaces nothing. Each node's `current` is the newest one.
 */
export function bind<Data extends unknown[], Result extends Node | Falsy>(
  transform: (...data: Data) => Result,
): (
  ...data: Data
) => Result extends Node ? Result & { readonly current: Extract<Result, Node> } : Result
export function bind(
  transform: (value: string) => Text,
): (value: string | number) => Text & { readonly current: Text }
export function bind(transform: (...data: never[]) => unknown): (...data: never[]) => unknown {
  expectFunction("bind", transform)
  let newest: Node | undefined
  let shown: Part | undefined
  return (...data) => {
    const node = transform(...data)
    if (!node || node === newest) return node
    if (!isNode(node)) {
      refuse(
        "bind",
        `the transform returned ${describe(node)}. Return a node, such as text(value).`,
      )
    }
    const part = toPart(node)
    if (shown) replace(shown, part)
    shown = part
    newest = node
    // `Reflect` does not throw where a form refuses this, since it has a field named `current`.
    Reflect.defineProperty(node, "current", { get: () => newest, configurable: true })
    return node
  }
}
