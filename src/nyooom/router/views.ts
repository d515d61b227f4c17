import { describe, expectFunction, isPlainObject, refuse } from "../../observable/checks.js"
import { context } from "../../observable/scope/context.js"
import type { Observable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { fragmentOf } from "../elements/fragment.js"
import { Branch, renderOnce } from "../ranges/branch.js"
import type { Part } from "../ranges/parts.js"
import { lastPresent } from "../ranges/when.js"
import { compile } from "./pattern.js"
import type { RouteScope } from "./route-scope.js"

/** A router's views. Each is known by the start of its range, and weakly, so that it can be collected. */
export interface Views {
  _add(routes: Record<string, (parameters: never) => unknown>): DocumentFragment
  /** Those that are in the page, oldest first, so a view comes before those inside it. */
  _starts(): Part[]
  /** The first to have shown another route since this was last cleared. */
  _changed?: WeakRef<Part> | undefined
  /** Whether a pattern other than "*" matches. */
  _hasRoute(path: string): boolean
}

export function createViews(path: Observable<string>): Views {
  let starts: WeakRef<Part>[] = []
  const patterns = new Set<string>()

  const views: Views = {
    _starts: () => starts.map(start => start.deref() as Part).filter(start => start?.isConnected),
    _hasRoute: path => [...patterns].some(pattern => pattern !== "*" && compile(pattern)(path)),
    _add(routes) {
      if (!isPlainObject(routes)) {
        refuse("view", `got ${describe(routes)}. Pass an object of routes.`)
      }
      const table = Object.entries(routes).map(([pattern, render]) => {
        expectFunction(`view: the route "${pattern}"`, render)
        const match = compile(pattern)
        patterns.add(pattern)
        return { _match: match, _render: render }
      })
      return fragmentOf((parent, host) => {
        const chosen = new Computed(() => table.find(route => route._match(path.value)))
        let start: WeakRef<Part> | undefined
        new Branch(parent, host, chosen, (route, region) => {
          if (!start) {
            start = new WeakRef(region._start)
            starts = [...starts.filter(other => other.deref()), start]
          }
          views._changed ??= start
          if (!route) return undefined
          const scope = context._scope as RouteScope
          scope._routePath = path
          // A route that is being left keeps its last parameters, and never sees the next one's.
          const parameters = [...(route._match(path.value)?.keys() ?? [])].map(name => [
            name,
            lastPresent(() =>
              chosen.value === route ? route._match(path.value)?.get(name) : null,
            ),
          ])
          return renderOnce("route", route._render, Object.fromEntries(parameters) as never)
        })
      })
    },
  }
  return views
}
