import type { Readable } from "../../observable/graph/watcher.js"
import { hooks } from "../../observable/hooks.js"
import { within } from "../../observable/scope/context.js"
import { flatten } from "../elements/argument-kinds.js"
import { RENDERED, toContent } from "../elements/arguments.js"
import { Binding } from "../lifetime/binding.js"
import { Region } from "./region.js"

/** Shows what `render` makes of each new value, untracked. What it made before is stopped first. */
export class Branch<T> extends Binding<T> {
  declare _region: Region

  constructor(
    parent: Node,
    readonly _host: Node,
    source: Readable<T>,
    readonly _render: (value: T, region: Region) => unknown,
  ) {
    const region = new Region(parent)
    super(region._start, source)
    this._region = region
    this._check()
  }

  _apply(value: T): void {
    within(this, () => show(this._region, this._render(value, this._region), this._host))
  }
}

export const show = (region: Region, child: unknown, host: Node): void =>
  region._show(toContent(flatten(child), host, RENDERED))

/**
 * Calls a user's function that runs only once, so that what it reads is not kept current. The
 * development build warns if that changes. `kind` names the function in the warning.
 */
export function renderOnce<Parameters extends unknown[]>(
  kind: "branch" | "route",
  render: (...parameters: Parameters) => unknown,
  ...parameters: Parameters
): unknown {
  DEV: if (hooks._renderOnce) return hooks._renderOnce(kind, () => render(...parameters))
  return render(...parameters)
}
