import { describe, isFunction } from "../../observable/checks.js"
import { flatten, isNothing, isPrintable, isText } from "../elements/argument-kinds.js"
import { refuseAttribute } from "./safety.js"

export function refuseValue(element: Element | undefined, key: string, value: unknown): never {
  const mend = isFunction(value)
    ? "Wrap it in computed()."
    : "Pass text, a boolean or an Observable."
  return refuseAttribute(element, key, `is ${describe(value)}. ${mend}`)
}

/** The text of a value that holds no Observable. It is empty for null, undefined and booleans. */
export function toText(element: Element | undefined, key: string, value: unknown): string {
  if (typeof value === "string") return value
  if (isNothing(value)) return ""
  if (Array.isArray(value)) {
    return flatten(value)
      .filter(item => !isNothing(item))
      .map(item => toText(element, key, item))
      .join(" ")
  }
  return isText(value) || isPrintable(value) ? `${value}` : refuseValue(element, key, value)
}
