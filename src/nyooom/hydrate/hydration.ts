/**
 * The problem: the app holds what its generators return, and binds to it. So for the server's
 * elements to stay in the page, the generators have to return those very elements.
 *
 * The idea: for the time of one render, this file stands in for the document and takes each
 * generator's arguments. It hands out the server's element with the right address (numbering.ts),
 * and gives it its arguments through the functions of a plain render. Attributes go to the element
 * (attributes.ts). Children go to a draft (drafts.ts), which is then compared with it (children.ts).
 *
 * The invariant: when a generator returns, its element is as a new one would be, whatever the
 * server had put there. Only what the user has changed is kept (user-changes.ts).
 */

import { isFunction } from "../../observable/checks.js"
import { flatten, isAttributes, isList, isNothing, isText } from "../elements/argument-kinds.js"
import { append, contentOf } from "../elements/arguments.js"
import { seam } from "../elements/document.js"
import { PARTS, partsOf, type Remembering } from "../elements/fragment-parts.js"
import { CUSTOM } from "../elements/names.js"
import { nextOf, typeOf, withNativeMembers } from "../elements/native-members.js"
import { syncControl } from "../forms/control.js"
import { Binding, heldBy, hold } from "../lifetime/binding.js"
import { type Entry, givesContent, prepareAttributes } from "./attributes.js"
import { settleChildren, siblingsFrom } from "./children.js"
import { firstOwnChild, noteComponent } from "./custom-elements.js"
import { createDraft, type Drafts, finishDrafts } from "./drafts.js"
import { numbered } from "./numbering.js"
import { readElements } from "./served-page.js"
import { noteChange } from "./user-changes.js"

const isInitialiser = (value: unknown): boolean => isFunction(value) && value.length > 0

const isChild = (value: unknown): boolean =>
  !isNothing(value) && !isAttributes(value) && !isInitialiser(value)

/** Whether `parent` has just these children already, as most elements of a page do. */
function hasChildren(parent: ParentNode, values: unknown[]): boolean {
  let node = withNativeMembers(parent).firstChild
  for (const value of values) {
    if (isNothing(value) || isAttributes(value)) continue
    const isSame = isText(value)
      ? node?.nodeType === 3 && node.nodeValue === `${value}`
      : node === value
    if (!isSame) return false
    node = nextOf(node as Node)
  }
  return !node
}

/**
 * Makes the result of `render` the container's content, in the current scope. What has to wait until
 * the generators are back to normal is added to `afterwards`, to be called also if this throws.
 */
export function renderInPlace(
  container: Element,
  render: () => unknown,
  afterwards: (() => void)[],
): void {
  const page = withNativeMembers(container).ownerDocument
  const claimed = new Map<Node, Comment | undefined>()
  const drafts: Drafts = {
    _claimed: claimed,
    _shownAs: new Map(),
    _heldTexts: new Set(),
    _parsed: new Set(),
    _fragments: [],
  }
  const notesOf = new Map<Element, string[]>()
  const changedByUser = new Set<Element>()
  const served = readElements(container, (element, tag, notes) => {
    const replay = noteChange(element, tag, notes)
    if (notes.length) notesOf.set(element, notes)
    if (!replay) return
    changedByUser.add(element)
    afterwards.push(() => replay(claimed.has(element)))
  })

  function claim(
    path: string,
    number: number,
    namespace: string,
    tag: string,
    options?: ElementCreationOptions,
  ): Element {
    const element = served.get(path)?.get(number + tag)
    const own = element && withNativeMembers(element)
    if (own?.namespaceURI !== namespace || own.getAttribute("is") !== (options?.is ?? null))
      return page.createElementNS(namespace, tag, options)
    claimed.set(element as Element, undefined)
    return element as Element
  }

  /** Gives `host` the first `count` of its arguments, with the children going through a draft. */
  function fillChildren(
    host: ParentNode,
    values: unknown[],
    count = values.length,
    end: Node | null = null,
  ): void {
    const parent = contentOf(host)
    const children = (): Node[] => siblingsFrom(withNativeMembers(parent).firstChild)
    const draft = createDraft(page, drafts)
    for (let index = 0; index < count; index++) {
      const before = isInitialiser(values[index]) && new Set(children())
      const outer = seam._draft
      seam._draft = draft
      try {
        append(draft, values[index], host, index, values)
      } finally {
        seam._draft = outer
      }
      // An initialiser works on the element itself. What it adds belongs at this point of the draft.
      if (before) draft.append(...children().filter(node => !before.has(node)))
    }
    // A live child without siblings writes straight to its parent, and has taken the draft for that.
    for (const scope of heldBy(draft)) {
      if (scope instanceof Binding) scope._node = parent
      hold(parent, scope)
    }
    // Where a user has edited such a child's text, that stays.
    const isEdited = changedByUser.has(host as Element) && (host as HTMLElement).isContentEditable
    if (!isEdited || draft.childNodes.length > 1) settleChildren(parent, draft, end, drafts)
  }

  function fillElement(element: Element, given: unknown[]): void {
    const own = withNativeMembers(element)
    const parent = contentOf(element)
    const isCustom = CUSTOM in element
    const entries: Entry[] = []
    /** Notes the entries of attribute objects. An iterator is read once, into an array. */
    function copy(value: unknown): unknown {
      if (!isAttributes(value)) return isList(value) ? flatten(value).map(copy) : value
      const object = { ...value }
      for (const key in object) entries.push([key, object[key], object])
      return object
    }
    const values = given.map(copy)
    const renderAgain = isCustom && noteComponent(element)
    if (renderAgain) afterwards.unshift(renderAgain)
    // A custom element may have given itself attributes, and those stay. So does a user's `open`.
    let names = isCustom ? (notesOf.get(element) ?? []) : own.getAttributeNames()
    if (changedByUser.has(element)) names = names.filter(name => name !== "open")
    const finishes = prepareAttributes(own, names, entries, isCustom)

    if (own.shadowRoot) {
      const [key, content, object] =
        entries.find(([key, value]) => key === "shadowRoot" && value != null) ?? []
      if (key) delete object?.[key]
      // A shadow root cannot be taken off. With one slot, it shows what no shadow root would.
      if (key || !isCustom) fillChildren(own.shadowRoot, [content ?? page.createElement("slot")])
    }

    // Attributes and initialisers that follow the last child find the children in place, as ever.
    let done = 0
    const isRight = !isCustom && hasChildren(parent, values)
    if (!isRight) {
      done = values.findLastIndex(isChild) + 1
      if (done || !entries.some(entry => givesContent(element, entry)))
        fillChildren(element, values, done, isCustom ? firstOwnChild(own) : null)
    }
    for (; done < values.length; done++)
      if (!isRight || isAttributes(values[done]))
        append(parent, values[done], element, done, values)
    syncControl(element, true)
    for (const finish of finishes) finish()
  }

  /** Takes the arguments of each generator, fragment and new shadow root. */
  function fill(host: Node, values: unknown[]): void {
    if (typeOf(host) === 1) return fillElement(host as Element, values)
    for (const [index, value] of values.entries())
      append(host as ParentNode, value, host, index, values)
    // A fragment notes its parts now, in case it is inserted by hand.
    if (PARTS in host) partsOf(host as Remembering)
  }

  const { _document, _record, _parsed } = seam
  seam._document = numbered(page, claim, () => createDraft(page, drafts))
  seam._record = fill
  seam._parsed = nodes => nodes.forEach(node => void drafts._parsed.add(node))
  try {
    fillChildren(container, [render()])
  } finally {
    Object.assign(seam, { _document, _record, _parsed })
    finishDrafts(drafts)
  }
}
