import { refuse } from "../../observable/checks.js"
import { context, type Scope } from "../../observable/scope/context.js"
import { InnerScope, isRooted } from "../../observable/scope/scope.js"
import { Insertable } from "../elements/argument-kinds.js"
import { append } from "../elements/arguments.js"

export type SlotFunction = (data: unknown, index: unknown) => unknown

/** One use of a template: what it was called with, and its copies of the recorded nodes. */
export interface Clone {
  _data: unknown
  _index: unknown
  _nodes: Node[]
}

/** Lets a slot find its clone from a function that runs later, such as a branch of `when`. */
export class CloneScope extends InnerScope {
  _rooted = isRooted()

  constructor(
    readonly _template: object,
    readonly _clone: Clone,
  ) {
    super()
  }
}

export function currentClone(template: object): Clone {
  for (let scope: Scope | undefined = context._scope; scope; scope = scope._parent) {
    if (scope instanceof CloneScope && scope._template === template) return scope._clone
  }
  return refuse(
    "slot",
    "it was used outside its template. Use it as a child or an attribute value there.",
  )
}

/** Stands for a value that each clone works out from its own data. */
export class Slot extends Insertable {
  readonly _label = "slot"

  constructor(
    readonly _template: object,
    readonly _get: SlotFunction,
  ) {
    super()
  }

  /** A slot that applies `get` to this one's value. It is for a template that gets this slot as its data. */
  _map(get: SlotFunction, index: unknown): Slot {
    return new Slot(this._template, (...outer) => get(this._get(...outer), index))
  }

  /** The value for the clone in whose scope we are, as in a branch that runs after the steps. */
  _resolveLate(): unknown {
    const { _data, _index } = currentClone(this._template)
    return this._get(_data, _index)
  }

  _insert(parent: ParentNode, host: Node): void {
    append(parent, this._resolveLate(), host, 0)
  }

  override toString(): never {
    return refuse("slot", "it is not a value yet. Build the text inside the slot's function.")
  }
}
