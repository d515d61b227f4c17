import { describe, refuse } from "../../observable/checks.js"
import { flush } from "../../observable/graph/scheduler.js"
import { isNode } from "../elements/argument-kinds.js"
import { parentOf, typeOf, withNativeMembers } from "../elements/native-members.js"
import { type Field, hasFocus, readingOf } from "../forms/fields.js"

/** Each element of a tree, with the tags that lead to it. */
function collect(node: Element, above = "", all = new Map<Field, string>()): Map<Field, string> {
  const { localName, children, shadowRoot } = withNativeMembers(node)
  const path = `${above}/${localName}`
  all.set(node as Field, path)
  for (const child of [...(shadowRoot?.children ?? []), ...children]) collect(child, path, all)
  return all
}

const isTick = (field: Field): boolean => field.type === "checkbox" || field.type === "radio"

/** Pairs by id, by name, then by place. Where the two sides differ in number, none is guessed. */
function pair(before: Map<Field, string>, after: Map<Field, string>): Map<Field, Field> {
  const pairs = new Map<Field, Field>()
  for (const by of ["id", "name", ""]) {
    const groups = new Map<string, [Field[], Field[]]>()
    for (const [side, elements] of [before, after].entries()) {
      for (const [element, path] of elements) {
        const own = withNativeMembers(element)
        const mark = by ? own.getAttribute(by) : [path, own.id, own.getAttribute("name")]
        const key = JSON.stringify([mark, own.localName, own.type, isTick(own) && own.value])
        if (mark && !groups.has(key)) groups.set(key, [[], []])
        if (mark) groups.get(key)?.[side]?.push(element)
      }
    }
    for (const [old, fresh] of groups.values()) {
      if (old.length !== fresh.length) continue
      for (const [index, element] of old.entries()) {
        pairs.set(element, fresh[index] as Field)
        before.delete(element)
        after.delete(fresh[index] as Field)
      }
    }
  }
  return pairs
}

/** Whether a field differs from what its markup gives. A browser fills in and clamps values itself. */
function wasTouched(field: Field): boolean {
  const pristine = field.cloneNode(true) as Field
  const form = field.ownerDocument.createElement("form")
  pristine.removeAttribute("form")
  form.append(pristine)
  withNativeMembers(form).reset()
  const key = isTick(field) ? "checked" : "value"
  return readingOf(field, key) !== readingOf(pristine, key)
}

/** Puts what the user did to `old` in `field`. Returns whether there was anything. */
function carry(old: Field, field: Field, focused: Field | undefined): boolean {
  const tag = withNativeMembers(old).localName
  if (tag === "details") {
    // Markup keeps no record of how it began, so a closed one counts only while it has the focus.
    if (old.open === field.open || !(old.open || (focused && parentOf(focused) === old)))
      return false
    field.open = old.open
  } else if (!/^(input|textarea|select)$/.test(tag) || !wasTouched(old)) {
    return false
  } else if (tag === "select") {
    const chosen = new Set(
      [...old.options].filter(option => option.selected).map(option => option.value),
    )
    const options = [...field.options]
    if (!field.multiple && !options.some(option => chosen.has(option.value))) return false
    for (const option of options) option.selected = chosen.has(option.value)
  } else if (isTick(old)) {
    if (old.type === "radio" && !old.checked) return false
    field.checked = old.checked
  } else if (old.type === "file") {
    field.files = old.files
  } else {
    field.value = old.value
  }
  return true
}

/**
 * Puts the browser's rendering in place of the server's, and returns it. What the user has typed,
 * ticked, chosen, opened, focused and scrolled meanwhile carries over, into the Observables too.
 */
export function takeOver<E extends Element>(serverElement: Element | null, element: E): E {
  for (const [index, given] of [serverElement, element].entries()) {
    if (!isNode(given) || typeOf(given) !== 1 || (!index && !parentOf(given))) {
      refuse(
        "takeOver",
        `argument ${index + 1} is ${describe(given)}. Pass an element${index ? "" : " that has a parent"}.`,
      )
    }
  }
  const server = serverElement as Element
  const pairs = [...pair(collect(server), collect(element))]
  const [focused, heir] = pairs.findLast(([old]) => hasFocus(withNativeMembers(old))) ?? []
  const { selectionStart, selectionEnd, selectionDirection } = focused
    ? withNativeMembers(focused)
    : ({} as Field)
  const page = withNativeMembers(server).ownerDocument.documentElement as Field
  const scrolled = [...pairs, [page, page] as const].map(
    ([old, fresh]) =>
      [
        withNativeMembers(fresh),
        withNativeMembers(old).scrollLeft,
        withNativeMembers(old).scrollTop,
      ] as const,
  )
  withNativeMembers(server).replaceWith(element)
  for (const [old, field] of pairs) {
    if (!carry(old, field, focused)) continue
    for (const type of old.localName === "details" ? ["toggle"] : ["input", "change"]) {
      field.dispatchEvent(new Event(type, { bubbles: type !== "toggle" }))
    }
  }
  flush()
  if (heir) withNativeMembers(heir).focus({ preventScroll: true })
  if (selectionEnd != null)
    heir?.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined)
  for (const [target, left, top] of scrolled)
    if (left || top) target.scrollTo({ left, top, behavior: "instant" })
  return element
}
