import { type Dictionary, describe, refuse } from "../../../observable/checks.js"
import { current } from "../../../observable/interop/current.js"
import { unowned } from "../../../observable/scope/context.js"
import { isObservable } from "../../../observable/sources/contract.js"
import { findAll, unwrap } from "../../attributes/walk.js"
import { flatten, isNothing } from "../../elements/argument-kinds.js"
import { currentDocument } from "../../elements/document.js"
import { createElement } from "../../elements/generators.js"
import { withNativeMembers } from "../../elements/native-members.js"
import { CallbackBinding } from "../../lifetime/binding.js"
import { dispose } from "../../lifetime/dispose.js"
import { namespaceInside, namespaceOf } from "../namespaces.js"
import { STRUCTURED_KEY, writeData } from "./data.js"
import { TextView, ViewNode } from "./view.js"

export type Dispatch = (handler: unknown, event: Event) => void

/** Set after the rest, since what they can be depends on the type, the limits and the options. */
const LATE_KEY = /^(value|checked|selectedIndex)$/

const NO_DATA: Dictionary = {}

/** A DOM node, and the view node that it shows. */
export class Mounted {
  _view: ViewNode | undefined
  _children: Mounted[] = []
  /** The plain value that each key was last given. */
  _written = new Map<string, unknown>()
  _bindings: Map<string, CallbackBinding<unknown>> | undefined

  constructor(
    readonly _node: Element | Text,
    readonly _dispatch: Dispatch,
  ) {}

  _update(view: ViewNode): void {
    if (view === this._view) return
    const before = this._view?.data ?? NO_DATA
    const { data } = view
    // Should a value be refused halfway, the next view is compared with what was really written.
    this._view = undefined
    for (const key of [...this._written.keys(), ...(this._bindings?.keys() ?? [])]) {
      if (!Object.hasOwn(data, key)) this._set(key, undefined)
    }
    const keys = Object.keys(data)
    for (const isLate of [false, true]) {
      for (const key of keys) {
        const isSame = Object.hasOwn(before, key) && Object.is(before[key], data[key])
        if (!isSame && LATE_KEY.test(key) === isLate) this._set(key, data[key])
      }
    }
    this._view = view
  }

  _set(key: string, value: unknown): void {
    this._bindings?.get(key)?._stop()
    this._bindings?.delete(key)
    const isDeep = key === "children" || STRUCTURED_KEY.test(key)
    if (isDeep ? !findAll(value, isObservable).length : !isObservable(value)) {
      this._write(key, value)
      return
    }
    const binding = unowned(() => {
      const source = (): unknown => (isDeep ? unwrap(value) : current(value))
      return new CallbackBinding(this._node, source, plain =>
        unowned(() => this._write(key, plain)),
      )
    })
    this._bindings ??= new Map()
    this._bindings.set(key, binding)
    binding._check()
  }

  _write(key: string, value: unknown): void {
    const node = withNativeMembers(this._node)
    const previous = this._written.get(key)
    if (node.nodeType === 3) {
      const text = `${value ?? ""}`
      if (key === "data" && node.nodeValue !== text) node.nodeValue = text
    } else if (key === "children") {
      this._updateChildren(flatten(value).filter(child => !isNothing(child)))
    } else {
      writeData(node as Element, key, value, previous)
      if (key.startsWith("@"))
        node[value ? "addEventListener" : "removeEventListener"](key.slice(1), this)
    }
    if (value === undefined) this._written.delete(key)
    else this._written.set(key, value)
  }

  handleEvent(event: Event): void {
    this._dispatch(this._written.get(`@${event.type}`), event)
  }

  _updateChildren(views: unknown[]): void {
    const element = withNativeMembers(this._node as Element)
    const children = this._children
    const inner = namespaceInside(element.localName, element.namespaceURI as string)
    views.forEach((view, index) => {
      const previous = children[index]
      children[index] = patch(previous, view, inner, this._dispatch)
      if (!previous) element.append((children[index] as Mounted)._node)
    })
    for (const { _node } of children.splice(views.length)) {
      withNativeMembers(_node).remove()
      dispose(_node)
    }
  }
}

/** HTML's names have no case. */
const canShow = (node: Element | Text, view: ViewNode): boolean =>
  view instanceof TextView
    ? node.nodeType === 3
    : (node as Element).localName?.toLowerCase() === view.name.toLowerCase()

/** Makes `previous` show `view`, or else puts a new node in its place. */
export function patch(
  previous: Mounted | undefined,
  view: unknown,
  namespace: string,
  dispatch: Dispatch,
): Mounted {
  if (!(view instanceof ViewNode)) {
    refuse("Moon", `a view holds ${describe(view)}. Use view nodes, such as m.text({ data }).`)
  }
  if (previous && canShow(withNativeMembers(previous._node), view)) {
    previous._update(view)
    return previous
  }
  const node =
    view instanceof TextView
      ? currentDocument().createTextNode("")
      : createElement(namespaceOf(view.name, namespace), view.name, [])
  const next = new Mounted(node, dispatch)
  next._update(view)
  if (previous) {
    withNativeMembers(previous._node).replaceWith(next._node)
    dispose(previous._node)
  }
  return next
}
