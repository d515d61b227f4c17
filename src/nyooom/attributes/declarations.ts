/** CSS names and values, for the `style` attribute and for `css` alike. */

import { isNothing } from "../elements/argument-kinds.js"
import { hyphenate } from "../elements/names.js"

const UNITLESS =
  /^--|^(-\w+-)?(z-index|zoom|order|orphans|widows|scale|columns|tab-size|line-(height|clamp)|font-(weight|size-adjust)|aspect-ratio|initial-letter|math-depth|animation|reading-order|(box-)?flex(-grow|-shrink)?|box-ordinal-group|grid-(area|row|column)(-start|-end)?|stroke-(width|miterlimit|dash\w+)|(border|mask-box)-image(-slice|-width|-outset)?)$|(opacity|count|threshold|chars)$/

export const propertyName = (key: string): string =>
  key.startsWith("--")
    ? key
    : hyphenate(key)
        .replace(/^(webkit|moz|ms)-/, "-$&")
        .replace(/^css-/, "")

/** The text of a value. It is empty for null, undefined and booleans. */
export function propertyValue(name: string, value: unknown): string {
  if (Array.isArray(value)) {
    return value
      .map(item => propertyValue(name, item))
      .filter(Boolean)
      .join(" ")
  }
  if (isNothing(value)) return ""
  return typeof value === "number" && !UNITLESS.test(name) ? `${value}px` : `${value}`
}
