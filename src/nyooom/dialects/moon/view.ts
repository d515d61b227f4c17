import type { Dictionary } from "../../../observable/checks.js"

/** One node of a view. The same one in the same place is not looked at again. */
export class ViewNode {
  /** @internal */
  get _label(): string {
    return "ViewNode"
  }

  constructor(
    readonly name: string,
    readonly data: Readonly<Dictionary>,
  ) {}
}

/** A class of its own, since SVG has an element named `text`. */
export class TextView extends ViewNode {}

/** Makes a view node. Its data are DOM properties, and may be Observables. */
export type ViewMaker = (data?: Readonly<Dictionary>) => ViewNode

export type ViewMakers = {
  readonly [Tag in keyof HTMLElementTagNameMap | "svg" | "text"]: ViewMaker
} & {
  /** The maker for any other name. */
  readonly node: (name: string) => ViewMaker
}

const node =
  (name: string): ViewMaker =>
  (data = {}) =>
    new ViewNode(name, data)

const text: ViewMaker = (data = {}) => new TextView("text", data)

export const m = /* @__PURE__ */ new Proxy({ node, text } as ViewMakers, {
  get(makers, name) {
    if (Object.hasOwn(makers, name)) return makers[name as "node"]
    return typeof name === "string" && name !== "then" ? node(name) : undefined
  },
})
