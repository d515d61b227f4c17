import { describe, expectFunction, isFunction, refuse } from "../../observable/checks.js"
import { untracked } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"
import { fragmentOf } from "../elements/fragment.js"
import { Branch } from "../ranges/branch.js"
import type { Child } from "../types/children.js"

type Component = (...parameters: unknown[]) => unknown

/**
 * A component that `load` fetches at its first use, showing `pending` meanwhile. A failure goes to
 * the boundary, and the next use loads again.
 */
export function lazy<Parameters extends unknown[]>(
  load: () => Promise<
    ((...parameters: Parameters) => Child) | { default: (...parameters: Parameters) => Child }
  >,
  pending?: (() => Child) | Child,
): (...parameters: Parameters) => Child
export function lazy(load: () => Promise<unknown>, pending?: unknown): Component {
  expectFunction("lazy", load)
  let attempt: Cell<Component | undefined> | undefined

  async function start(result: Cell<Component | undefined>): Promise<void> {
    try {
      const loaded = await untracked(async () => load())
      const component = isFunction(loaded) ? loaded : (loaded as { default?: unknown })?.default
      if (!isFunction(component)) {
        refuse(
          "lazy",
          `loaded ${describe(loaded)}. Give a function, or a module with one as its default.`,
        )
      }
      result._set(component)
    } catch (error) {
      attempt = undefined
      result._set(() => {
        throw error
      })
    }
  }

  function insert(parent: ParentNode, host: Node, ...parameters: unknown[]): void {
    if (!attempt) {
      attempt = new Cell<Component | undefined>(undefined)
      start(attempt)
    }
    new Branch(parent, host, attempt, component =>
      component ? component(...parameters) : isFunction(pending) ? pending() : pending,
    )
  }

  return (...parameters) => fragmentOf(insert, ...parameters)
}
