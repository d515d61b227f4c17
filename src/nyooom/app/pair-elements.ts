/** Finds, for each element of a server's tree, the one that stands for it in the browser's tree. */

import { withNativeMembers } from "../elements/native-members.js"
import type { Field } from "../forms/fields.js"
import { kindOfField } from "./entries.js"

/** Each element of a tree, with the tags that lead to it, such as `/form/label/input`. */
type Paths = Map<Field, string>

/** The parser adds these to a table that lacks them, so they may be in the server's tree alone. */
const IMPLIED = /^(tbody|tr|colgroup)$/

export function collect(element: Element, above = "", paths: Paths = new Map()): Paths {
  const { localName, children, shadowRoot } = withNativeMembers(element)
  const path = `${above}/${localName}`
  paths.set(element as Field, path)
  for (const child of [...(shadowRoot?.children ?? []), ...children]) {
    collect(child, IMPLIED.test(localName) ? above : path, paths)
  }
  return paths
}

/** What elements may have in common, surest first. One that lacks it gives null. */
const LIKENESSES: ((element: Field, path: string) => unknown)[] = [
  element => element.getAttribute("id"),
  element => element.getAttribute("name"),
  (element, path) => [path, element.id, element.getAttribute("name")],
]

function groupBy(likeness: (typeof LIKENESSES)[number], paths: Paths): Map<string, Field[]> {
  const groups = new Map<string, Field[]>()
  for (const [element, path] of paths) {
    const own = withNativeMembers(element)
    const common = likeness(own, path)
    if (!common) continue
    const name = JSON.stringify([common, kindOfField(own)])
    if (!groups.get(name)?.push(element)) groups.set(name, [element])
  }
  return groups
}

/** Pairs by id, by name, then by place. Where the two sides differ in number, none is guessed. */
export function pairElements(served: Element, fresh: Element): [served: Field, fresh: Field][] {
  const pairs: [Field, Field][] = []
  const [unpairedServed, unpairedFresh] = [collect(served), collect(fresh)]
  for (const likeness of LIKENESSES) {
    const freshGroups = groupBy(likeness, unpairedFresh)
    for (const [name, group] of groupBy(likeness, unpairedServed)) {
      const partners = freshGroups.get(name)
      if (partners?.length !== group.length) continue
      for (const [index, element] of group.entries()) {
        const partner = partners[index] as Field
        pairs.push([element, partner])
        unpairedServed.delete(element)
        unpairedFresh.delete(partner)
      }
    }
  }
  return pairs
}
