/**
 * The problem: the app holds what its generators return, and binds to it. So for the server's
 * elements to stay in the page, the generators have to return those very elements.
 *
 * The idea: for the time of one render, this file stands in for the document and takes each
 * generator's arguments. It hands out the server's element with the right address (numbering.ts),
 * and gives it its arguments through the functions of a plain render. Attributes go to the element
 * (attributes.ts). Children go to a draft (drafts.ts), which is then compared with it (children.ts).
 * An element that is right already needs neither (unchanged.ts).
 *
 * The invariant: when a generator returns, its element is as a new one would be, whatever the
 * server had put there. Only what the user has changed is kept (user-changes.ts).
 */

import { isFunction } from "../../observable/checks.js"
import { PREPARE_RERENDER, type Rerenderable } from "../component/prepare-rerender.js"
import { flatten, isAttributes, isList, isNothing } from "../elements/argument-kinds.js"
import { append, contentOf } from "../elements/arguments.js"
import { seam } from "../elements/document.js"
import { PARTS, partsOf, type Remembering } from "../elements/fragment-parts.js"
import { CUSTOM } from "../elements/names.js"
import { typeOf, withNativeMembers } from "../elements/native-members.js"
import { syncControl } from "../forms/control.js"
import { Binding, heldBy, hold } from "../lifetime/binding.js"
import type { Moves } from "../ranges/keep-focus.js"
import { givesContent, prepareAttributes, type Setting } from "./attributes.js"
import { settleChildren, siblingsFrom } from "./children.js"
import { firstOwnChild } from "./custom-elements.js"
import { createDraft, type Drafts, finishDrafts } from "./drafts.js"
import { hide } from "./hide.js"
import { numbered } from "./numbering.js"
import { readElements } from "./served-page.js"
import { fillUnchanged } from "./unchanged.js"
import { noteChange } from "./user-changes.js"

const isInitialiser = (value: unknown): boolean => isFunction(value) && value.length > 0

const isChild = (value: unknown): boolean =>
  !isNothing(value) && !isAttributes(value) && !isInitialiser(value)

/**
 * Makes the result of `render` the container's content, in the current scope. What has to wait until
 * the generators are back to normal is added to `afterwards`, to be called also if this throws.
 */
export function renderInPlace(
  container: Element,
  render: () => unknown,
  moves: Moves,
  afterwards: (() => void)[],
): void {
  const page = withNativeMembers(container).ownerDocument
  const claimed = new Map<Node, Comment | undefined>()
  const drafts: Drafts = {
    _claimed: claimed,
    _shownAs: new Map(),
    _heldTexts: new Set(),
    _parsed: new Set(),
    _moves: moves,
    _fragments: new Map(),
  }
  /** Has an entry for each element that `fillUnchanged` cannot take, such as a field. */
  const notesOf = new Map<Element, string>()
  const changedByUser = new Set<Element>()
  const served = readElements(container, (element, tag, notes) => {
    notesOf.set(element, notes)
    const change = noteChange(element, tag, notes)
    if (!change) return
    changedByUser.add(element)
    const [hidden, replay] = change
    afterwards.push(hide(element, hidden), () => claimed.has(element) && replay?.())
  })

  /** The last claimed element, if its mark had no notes. Only that may try `fillUnchanged`. */
  let lastWithoutNotes: Element | undefined

  function claim(
    path: string,
    number: number,
    namespace: string,
    tag: string,
    options?: ElementCreationOptions,
  ): Element {
    const element = served.get(path + number + tag) as Element
    const own = element && withNativeMembers(element)
    // An SVG `a` cannot stand for an HTML one, nor a plain `button` for a customised one.
    if (own?.namespaceURI !== namespace || own.getAttribute("is") !== (options?.is ?? null))
      return page.createElementNS(namespace, tag, options)
    claimed.set(element, undefined)
    lastWithoutNotes = notesOf.has(element) ? undefined : element
    return element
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
    const outer = seam._draft
    for (let index = 0; index < count; index++) {
      const before = isInitialiser(values[index]) && new Set(children())
      seam._draft = draft
      try {
        append(draft, values[index], host, index, values)
      } finally {
        seam._draft = outer
      }
      // An initialiser works on the element itself. What it adds belongs at this point of the draft.
      if (before) draft.append(...children().filter(node => !before.has(node)))
    }
    // A live child with no siblings has no range, and keeps its parent. That was the draft so far.
    for (const scope of heldBy(draft)) {
      if (scope instanceof Binding) scope._node = parent
      hold(parent, scope)
    }
    // As in elements/loading.ts, a `noscript` holds text. Its elements must never reach the page.
    if ((host as Element).localName === "noscript" && draft.firstElementChild) {
      const inert = page.createElement("template")
      inert.content.append(draft)
      draft.textContent = inert.innerHTML
    }
    // What a user has typed in an editable element stays, if the app gives that at most one node.
    const isEdited = changedByUser.has(host as Element) && (host as HTMLElement).isContentEditable
    if (!isEdited || draft.childNodes.length > 1) settleChildren(parent, draft, end, drafts)
  }

  /** Fills an element, whatever the server has put in it. */
  function fillElement(element: Element, given: unknown[]): void {
    const own = withNativeMembers(element)
    const isCustom = CUSTOM in element
    const settings: Setting[] = []
    /** Notes the keys of attribute objects. An iterator is read once, into an array. */
    function copy(value: unknown): unknown {
      if (!isAttributes(value)) return isList(value) ? flatten(value).map(copy) : value
      const object = { ...value }
      for (const key in object) settings.push([key, object[key], object])
      return object
    }
    const values = given.map(copy)
    const renderAgain = (element as Rerenderable)[PREPARE_RERENDER]?.()
    if (renderAgain) afterwards.unshift(renderAgain)
    // A custom element may have given itself attributes, and those stay. So does a user's `open`.
    const names = isCustom ? (notesOf.get(element)?.split(" ") ?? []) : own.getAttributeNames()
    const servedNames = names.filter(name => name !== "open" || !changedByUser.has(element))
    // Attributes and initialisers that follow the last child find the children in place, as ever.
    let done = values.findLastIndex(isChild) + 1
    const finishes = prepareAttributes(own, servedNames, settings, isCustom, done > 0)

    // A shadow root that only the server has made cannot be removed. One slot in it shows the children.
    const keepsShadow = isCustom || settings.some(([key, value]) => key === "shadowRoot" && value)
    if (own.shadowRoot && !keepsShadow) fillChildren(own.shadowRoot, [page.createElement("slot")])

    if (done || !settings.some(setting => givesContent(element, setting)))
      fillChildren(element, values, done, isCustom ? firstOwnChild(own) : null)
    for (; done < values.length; done++)
      append(contentOf(element), values[done], element, done, values)
    syncControl(element, true)
    for (const finish of finishes) finish()
  }

  /** Takes the arguments of each generator, fragment, shadow root and live text node. */
  function fill(host: Node, values: unknown[]): void {
    if (host === lastWithoutNotes && fillUnchanged(lastWithoutNotes, values)) return
    if (typeOf(host) === 1) {
      fillElement(host as Element, values)
    } else if ("host" in host) {
      // Of all fragments, only a shadow root has that member.
      fillChildren(host as ShadowRoot, values)
    } else {
      for (let index = 0; index < values.length; index++)
        append(host as ParentNode, values[index], host, index, values)
      // A fragment notes its parts now, in case it is inserted by hand.
      if (PARTS in host) partsOf(host as Remembering)
    }
  }

  const { _document, _record, _parsed } = seam
  seam._document = numbered(page, claim, () => createDraft(page, drafts))
  seam._record = fill
  seam._parsed = nodes => nodes.forEach(node => void drafts._parsed.add(node))
  // What the app itself appends to the container, such as an overlay in the body, lands after this.
  const end = withNativeMembers(container).appendChild(page.createComment(""))
  try {
    fillChildren(container, [render()], 1, end)
  } finally {
    end.remove()
    Object.assign(seam, { _document, _record, _parsed })
    finishDrafts(drafts)
  }
}
