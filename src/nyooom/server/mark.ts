/** Notes each element's address while a page renders, and then writes the marks that `hydrate` reads. */

import { isOrdinaryTag } from "../elements/ordinary.js"
import { END_OF_CHILDREN, expandPath, MARK } from "../hydrate/marks.js"
import { hash, numbered } from "../hydrate/numbering.js"
import { serverDocument } from "./document.js"
import { ServerElement } from "./element.js"
import { ServerComment, ServerMarkup, type ServerNode } from "./nodes.js"

const isCustom = (element: ServerElement): boolean =>
  element._tag._isCustom || element.hasAttribute("is")

const COMMENT_OR_TAG = /<!--.*?-->|<\/?[a-z](?:"[^"]*"|'[^']*'|[^"'>])*>/gis
const ENTITIES: Record<string, string> = {
  amp: "&",
  lt: "<",
  gt: ">",
  quot: '"',
  apos: "'",
  nbsp: "\u00a0",
}

/**
 * The text that a browser will find in a node. Of `unsafeHTML`, this knows the entities that editors
 * write. With any other, the element counts as edited, which keeps its text and sends an `input`.
 */
function parsedTextOf(node: ServerNode): string {
  if (node instanceof ServerMarkup) {
    return node.data
      .replace(/\r\n?/g, "\n")
      .replace(COMMENT_OR_TAG, "")
      .replace(/&(?:#(\d{1,6}|x[\da-f]{1,5})|([a-z]+));/gi, (entity, code, name) =>
        code
          ? String.fromCodePoint(Number(`0${code}`))
          : Object.hasOwn(ENTITIES, name)
            ? (ENTITIES[name] as string)
            : entity,
      )
  }
  return node.nodeType === 3 ? node.textContent : node.childNodes.map(parsedTextOf).join("")
}

/** What the browser cannot see for itself, since the element or the user may have changed it since. */
function notesOn(element: ServerElement): string[] {
  const notes: string[] = []
  // Which attributes are the server's, and not the custom element's own.
  if (isCustom(element)) notes.push(...element.getAttributeNames().filter(name => name !== MARK))
  // Whether a `details` or a `dialog` began open.
  else if (element.hasAttribute("open")) notes.push("open")
  // What an editable element's text was.
  if ((element.getAttribute("contenteditable") ?? "false") !== "false")
    notes.push(`=${hash(parsedTextOf(element))}`)
  // Any note keeps an element from the fast way in hydrate/unchanged.ts, which a field cannot take.
  const isOrdinary = isOrdinaryTag(element.localName) && !element.shadowRoot
  return notes.length || isOrdinary ? notes : ["!"]
}

type Address = [path: string, number: number]

const lastNumberIn = (path: string): number => Number(/\d+(?=\/$)/.exec(path)?.[0])

/** The first of the three forms in hydrate/marks.ts that reads back as `path`. */
function shortenPath(path: string, parents: string, siblings: string): string {
  if (path === parents) return ""
  const step = `+${lastNumberIn(path) - lastNumberIn(siblings)}/`
  if (!step.includes("NaN") && expandPath(step, parents, siblings) === path) return step
  return path.startsWith(parents) ? path.slice(parents.length) : `/${path}`
}

/** Numbers the elements of one render. Make it in that render's scope, before any element. */
export class Marker {
  _addresses = new Map<unknown, Address>()

  /** The server's document, which also notes each element's address. */
  _document = numbered(
    serverDocument,
    (path, number, namespace, tag) => {
      const element = serverDocument.createElementNS(namespace, tag)
      this._addresses.set(element, [path, number])
      return element
    },
    serverDocument.createDocumentFragment,
  )

  /** Marks all elements inside `parent`. `parentsPath` is that of the nearest marked one around. */
  _mark(parent: ServerNode, parentsPath = ""): void {
    let siblingsPath = parentsPath
    for (let node = parent.firstChild; node; node = node.nextSibling) {
      if (!(node instanceof ServerElement)) continue
      const [path = parentsPath, number] = this._addresses.get(node) ?? []
      if (number === undefined) {
        // It was kept from another render, whose address means nothing here.
        node.removeAttribute(MARK)
      } else {
        const address = shortenPath(path, parentsPath, siblingsPath) + number
        node.setAttribute(MARK, [address, ...notesOn(node)].join(" "))
        siblingsPath = path
        if (isCustom(node) && node.hasChildNodes())
          node.appendChild(Object.assign(new ServerComment(), { data: END_OF_CHILDREN }))
      }
      if (node.shadowRoot) this._mark(node.shadowRoot, path)
      this._mark(node._content, path)
    }
  }
}
