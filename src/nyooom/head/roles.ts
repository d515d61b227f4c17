/** Some elements of a head answer a question that has only one answer, such as the page's title. */

/** Elements with the same role stand in for each other. Most have none, and are all shown. */
export function roleOf(element: Element): string | undefined {
  const { localName } = element
  const read = (attribute: string): string | undefined =>
    element.getAttribute(attribute)?.toLowerCase()
  if (localName === "title") return "title"
  if (localName === "link" && read("rel")?.split(/\s+/).includes("canonical")) return "canonical"
  if (localName !== "meta") return undefined
  // A page may have one `theme-color` for each media query.
  if (read("name")) return `name ${read("name")} ${read("media") ?? ""}`
  return read("property") && `property ${read("property")}`
}

/** Open Graph writes a list, such as a page's images or tags, as one `meta` for each item. */
const LIST_ROLE = /^property (og:(image|video|audio|locale:alternate)|\w+:(tag|author)$)/

/** For each element, all those of the same call of `head`. */
const calls = new WeakMap<Element, Element[]>()

export function noteCall(elements: Element[]): void {
  for (const element of elements) calls.set(element, elements)
}

/** Leaves out each element for which a later one stands in. The items of one call's list all stay. */
export function withoutReplaced(elements: Element[]): Element[] {
  const newestByRole = new Map(elements.map(element => [roleOf(element), element]))
  return elements.filter(element => {
    const role = roleOf(element)
    const newest = newestByRole.get(role) as Element
    if (!role || newest === element) return true
    return LIST_ROLE.test(role) && calls.get(newest) === calls.get(element)
  })
}
