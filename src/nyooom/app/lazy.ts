import { describe, expectFunction, isFunction, refuse } from "../../observable/checks.js"
import { within } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"
import { fragmentOf } from "../elements/fragment.js"
import { Branch } from "../ranges/branch.js"
import type { Child } from "../types/children.js"
import { fetchUsedCode } from "./fetch-used-code.js"
import { type Attempt, pageLoads } from "./page-loads.js"

// A bundler leaves this file out unless `lazy` is used, and so this line too.
pageLoads._fetchUsedCode = fetchUsedCode

type Component = (...parameters: unknown[]) => unknown

/** What `lazy` returns. */
export interface LazyComponent<Parameters extends unknown[]> {
  (...parameters: Parameters): Child
  /** Fetches the code ahead of its use. Once this has resolved, the component renders at once. */
  preload(): Promise<void>
}

interface Fetch extends Attempt {
  /** Empty until the end. After a failure, it holds a component that throws the error. */
  _component: Cell<Component | undefined>
  /** Rejects after a failure. */
  _loaded: Promise<void>
}

function toComponent(loaded: unknown): Component {
  const component = isFunction(loaded) ? loaded : (loaded as { default?: unknown })?.default
  if (isFunction(component)) return component
  return refuse(
    "lazy",
    `loaded ${describe(loaded)}. Give a function, or a module with one as its default.`,
  )
}

/**
 * A component that `load` fetches at its first use, showing `pending` meanwhile. A failure goes to
 * the boundary, and the next use loads again.
 */
export function lazy<Parameters extends unknown[]>(
  load: () => Promise<
    ((...parameters: Parameters) => Child) | { default: (...parameters: Parameters) => Child }
  >,
  pending?: (() => Child) | Child,
): LazyComponent<Parameters>
export function lazy(load: () => Promise<unknown>, pending?: unknown): Component {
  expectFunction("lazy", load)
  /** The fetch that is under way or has succeeded. All uses share it. */
  let shared: Fetch | undefined

  async function fetchInto(component: Fetch["_component"]): Promise<void> {
    try {
      // The code outlives the scope that happens to ask for it first.
      component._set(toComponent(await within(undefined, async () => load())))
    } catch (error) {
      shared = undefined
      component._set(() => {
        throw error
      })
      throw error
    }
  }

  function begin(): Fetch {
    if (!shared) {
      const component = new Cell<Component | undefined>(undefined)
      const loaded = fetchInto(component)
      shared = {
        _component: component,
        _loaded: loaded,
        _ended: loaded.catch(() => {}),
        get _hasEnded() {
          return !!component.peek()
        },
      }
    }
    return shared
  }

  function insert(parent: ParentNode, host: Node, ...parameters: unknown[]): void {
    const { _component } = (pageLoads._current?._attempt?.(begin) ?? begin()) as Fetch
    new Branch(parent, host, _component, component =>
      component ? component(...parameters) : isFunction(pending) ? pending() : pending,
    )
  }

  return Object.assign((...parameters: unknown[]) => fragmentOf(insert, ...parameters), {
    preload: () => begin()._loaded,
  })
}
