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

/** Leaves out each element for which a later one stands in. */
export function withoutReplaced(elements: Element[]): Element[] {
  const newest = new Map(elements.map(element => [roleOf(element) ?? element, element]))
  return elements.filter(element => newest.get(roleOf(element) ?? element) === element)
}
