import { refuse } from "../../../observable/checks.js"
import type { ViewNode } from "./view.js"

/** Under `"/name"` or `"/*"`: the view of that segment, and the routes below it. */
export interface Routes {
  readonly [segment: string]: readonly [view: (data: never) => ViewNode, below?: Routes]
}

let path: string | undefined

export const route = {
  /** Gives the path, and takes one to go to. */
  driver: {
    input: (): string => (path ??= location.pathname),
    output(next: string): void {
      path = next
      history.pushState(null, "", next)
    },
  },

  /** Calls the view for `data.route` with `data`. */
  router<Data extends { route: string; routes: Routes }>(data: Data): ViewNode {
    let found: Routes[string] | undefined
    for (const segment of data.route.slice(1).split("/")) {
      const routes: Routes | undefined = found ? found[1] : data.routes
      found = routes?.[`/${segment}`] ?? routes?.["/*"]
      if (!found) refuse("Moon.route.router", `no route matches "${data.route}". Add one for "/*".`)
    }
    return found?.[0](data as never) as ViewNode
  },
}
