/**
 * Problem: `cloneNode` is the fastest way to make a row, but it copies no listeners, bindings or
 * properties, and there is no compiler to tell those from the rest.
 *
 * Idea: the build function runs once, while the generators hand their arguments to a `Recorder`. What
 * `cloneNode` can copy goes into a prototype. All else becomes steps, which give the same arguments
 * to the same functions on each clone.
 *
 * Invariant: a clone after its steps is what the plain calls would have made.
 */

import { type Dictionary, isFunction } from "../../observable/checks.js"
import { hooks } from "../../observable/hooks.js"
import { context, withScope } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import { isObservable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { onlyName } from "../attributes/class-toggle.js"
import { kindOfKey } from "../attributes/keys.js"
import { UNCLONED_KEY } from "../attributes/simple.js"
import { findAll } from "../attributes/walk.js"
import {
  flatten,
  isAttributes,
  isNode,
  isNothing,
  isPrintable,
  isText,
} from "../elements/argument-kinds.js"
import { append, applyAttribute, contentOf, isOnlyChild } from "../elements/arguments.js"
import { Insertion } from "../elements/fragment.js"
import { PARTS, partsOf, type Remembering } from "../elements/fragment-parts.js"
import { disarmNoscript } from "../elements/loading.js"
import { isCustomElement } from "../elements/names.js"
import { isForm, typeOf, withNativeMembers } from "../elements/native-members.js"
import { syncControl } from "../forms/control.js"
import { CloneScope, currentClone, Slot } from "./slot.js"
import { attributeStep, childStep, type Step, toggleStep, type ValueFor } from "./steps.js"

/** The kinds of key whose effect `cloneNode` does not copy. */
const UNCLONED = /* @__PURE__ */ new Set(["state", "property", "focus", "shadowRoot"])

const isDynamic = (value: unknown): value is unknown =>
  value instanceof Slot || isObservable(value) || isFunction(value)

const needsFilling = (value: unknown): value is unknown => value instanceof Slot || isNode(value)

export class Recorder extends PlainScope {
  /** The prototypes' nodes that a step needs. A clone has its copies at the same positions. */
  _nodes: Node[] = []
  _steps: Step[] = []

  /** A step runs under the contexts that were provided where it was recorded. */
  _add(step: Step): void {
    let provided = step
    for (let scope = context._scope; scope && scope !== this; scope = scope._parent) {
      const [inner, { _reenter }] = [provided, scope]
      if (_reenter) provided = clone => _reenter(() => inner(clone))
    }
    this._steps.push(provided)
  }

  /**
   * A branch such as `() => children` runs long after the build, and its variable still holds the
   * prototype's fragment. This has that fragment lead to its copy in the clone that is asking.
   */
  _forwardToClone(fragment: Remembering): void {
    const position = this._positionOf(fragment)
    this._steps.push(clone => partsOf(clone._nodes[position] as Node))
    fragment[PARTS] = () => currentClone(this)._nodes[position] as Node
  }

  /** Has each clone find its copy of `node`, and returns where in `_nodes` that will be. */
  _positionOf(node: Node): number {
    const position = this._nodes.indexOf(node)
    return position < 0 ? this._nodes.push(node) - 1 : position
  }

  /** Returns a function that gives one clone's version of a value. */
  _perClone(value: unknown): ValueFor {
    if (value instanceof Slot) {
      const get = value._get
      return value._template === this
        ? clone => get(clone._data, clone._index)
        : () => value._resolveLate()
    }
    if (isNode(value)) {
      const position = this._positionOf(value)
      return clone => clone._nodes[position]
    }
    if (value instanceof Insertion) {
      const inputs = value._inputs.map(input => this._perClone(input))
      return clone =>
        new Insertion(
          value._fill,
          inputs.map(fill => fill(clone)),
        )
    }
    if (!findAll(value, needsFilling).length) return () => value
    const fills = Object.entries(value as object).map(
      ([key, item]) => [key, this._perClone(item)] as const,
    )
    if (Array.isArray(value)) return clone => fills.map(([, fill]) => fill(clone))
    // Assigning `__proto__` to an empty object would set its prototype. In a spread copy it is a key.
    const shape = { ...(value as object) }
    return clone => {
      const filled: Dictionary = { ...shape }
      for (const entry of fills) filled[entry[0]] = entry[1](clone)
      return filled
    }
  }

  /** Takes the arguments of one call of a generator. */
  _record(host: Node, values: unknown[]): void {
    const isCustom = typeOf(host) === 1 && isCustomElement(host as Element)
    // After the first step of a kind, the rest become steps too, which keeps their order.
    let deferAttributes = isCustom
    let deferChildren = typeOf(host) === 3 || contentOf(host as ParentNode) !== host
    let hasControl = false
    values.forEach((argument, index) => {
      const isAlone = isOnlyChild(values, index)
      for (const value of flatten(argument)) {
        if (isAttributes(value) && typeOf(host) === 1) {
          DEV: hooks._attributes?.(host, value)
          for (const [key, item] of Object.entries(value)) {
            hasControl ||= kindOfKey(key) === "state"
            const isLostInClone =
              UNCLONED.has(kindOfKey(key)) ||
              UNCLONED_KEY.test(key) ||
              (key === "href" && host.nodeName === "image")
            deferAttributes ||=
              !isFunction(item) && (isLostInClone || findAll(item, isDynamic).length > 0)
            if (deferAttributes || isFunction(item)) this._attributeStep(host as Element, key, item)
            else applyAttribute(host as Element, key, item)
          }
        } else if (!isNothing(value)) {
          deferChildren ||= !this._isStatic(value)
          // A function or a slot may give attributes as well.
          deferAttributes ||= isFunction(value) || value instanceof Slot
          if (deferChildren) this._childStep(host, value, index, isAlone && value === argument)
          else append(host as ParentNode, value, host, index)
        }
      }
    })
    if (PARTS in host) this._forwardToClone(host as Node)
    const { nodeName } = withNativeMembers(host)
    if (nodeName === "NOSCRIPT") this._finishWith(host, disarmNoscript)
    if (hasControl || /^(input|select)$/i.test(nodeName)) {
      this._finishWith(host, copy => syncControl(copy, true))
    }
  }

  /** Adds what a plain call does once an element has all its arguments. */
  _finishWith(host: Node, finish: (copy: Element) => void): void {
    const position = this._positionOf(host)
    this._add(clone => finish(clone._nodes[position] as Element))
  }

  /** Whether a child can go into the prototype. A fragment with steps cannot: it would be emptied before they ran. */
  _isStatic(value: unknown): boolean {
    if (isNode(value)) return typeOf(value) !== 11 || !this._nodes.includes(value)
    return isText(value) || (isPrintable(value) && !isDynamic(value))
  }

  _attributeStep(host: Element, key: string, value: unknown): void {
    const position = this._positionOf(host)
    const name = kindOfKey(key) === "class" && !isForm(host) && onlyName(value)
    const step = name
      ? toggleStep(position, name, this._perClone((value as Dictionary)[name]))
      : attributeStep(host, position, key, this._perClone(value))
    this._add(kindOfKey(key) === "shadowRoot" ? this._scoped(step) : step)
  }

  _childStep(host: Node, value: unknown, index: number, isAlone: boolean): void {
    const position = this._positionOf(host)
    // A computed that the build function made may give nodes, so each clone needs one of its own.
    const isOwnComputed = value instanceof Computed && value._parent === this
    const fill = isOwnComputed ? () => new Computed(value._get) : this._perClone(value)
    const step = childStep(host, position, index, isAlone, fill)
    const runsLater = isOwnComputed || isFunction(value) || value instanceof Insertion
    this._add(runsLater ? this._scoped(step) : step)
  }

  /** Runs a step in a `CloneScope`. That lives on, so of the clone's nodes it keeps only fragments. */
  _scoped(step: Step): Step {
    return clone => {
      const scope = new CloneScope(this, {
        ...clone,
        _nodes: clone._nodes.map(node => (typeOf(node) === 11 && node) as Node),
      })
      withScope(scope, () => step(clone))
    }
  }
}
