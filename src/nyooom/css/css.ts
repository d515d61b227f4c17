import type {
  ForeignObservable,
  Observable,
  SignalLike,
} from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { unwrap } from "../attributes/walk.js"
import type { StyleName, StyleValue } from "../types/attributes.js"
import { writeBlock } from "./writer.js"

/** Declarations, and rules under their selectors or at-rules. */
type RuleObject = { readonly [Name in StyleName]?: StyleValue | CSSRules } & {
  readonly [selectorOrProperty: string]: StyleValue | CSSRules | true
}

/** What `css` takes. The objects in an array merge, so a function that returns one is a mix-in. */
export type CSSRules =
  | RuleObject
  | false
  | null
  | undefined
  | readonly CSSRules[]
  | ForeignObservable<CSSRules>
  | SignalLike<CSSRules>

/** A read-only Observable of the flat CSS text of nested rules, as a child for `html.style`. */
export function css(...rules: CSSRules[]): Observable<string> {
  const text = new Computed(() => rules.map(each => writeBlock(unwrap(each))).join(""))
  // A mistake is thrown here, at the call that made it.
  text.peek()
  return text
}
