/**
 * A step gives one argument to a clone's node. What depends only on the prototype is decided here,
 * once, so that the commonest values go straight to the function that a plain call would reach.
 */

import { Source } from "../../observable/sources/source.js"
import { toggleClass } from "../attributes/class-toggle.js"
import { addClass, isClassless } from "../attributes/classes.js"
import { setSimpleAttribute } from "../attributes/simple.js"
import { isText } from "../elements/argument-kinds.js"
import { append, applyAttribute, contentOf } from "../elements/arguments.js"
import { fillWithLive } from "../elements/live-text.js"
import { isCustomElement, markCustom } from "../elements/names.js"
import { isForm, typeOf } from "../elements/native-members.js"
import { appendText } from "../ranges/parts.js"
import type { Clone } from "./slot.js"

export type Step = (clone: Clone) => void

/** Gives one clone's version of a value. */
export type ValueFor = (clone: Clone) => unknown

/** Stands for the arguments of a call in which a live child has no sibling. */
const NO_OTHERS: unknown[] = []

export const toggleStep =
  (position: number, name: string, fill: ValueFor): Step =>
  clone => {
    const copy = clone._nodes[position] as Element
    if (isClassless(copy)) toggleClass(copy, name, fill(clone))
    else addClass(copy, { [name]: fill(clone) })
  }

export function attributeStep(host: Element, position: number, key: string, fill: ValueFor): Step {
  const isCustom = isCustomElement(host)
  const mayBeSimple = !isCustom && !isForm(host)
  return clone => {
    const copy = clone._nodes[position] as Element
    const value = fill(clone)
    if (isCustom) markCustom(copy)
    if (!mayBeSimple || !setSimpleAttribute(copy, key, value)) applyAttribute(copy, key, value)
  }
}

/** `index` is that of the argument, and `isAlone` says that all others are attributes. */
export function childStep(
  host: Node,
  position: number,
  index: number,
  isAlone: boolean,
  fill: ValueFor,
): Step {
  const others = isAlone ? NO_OTHERS : undefined
  const hasContent = contentOf(host as ParentNode) !== host
  const takesText =
    isAlone &&
    typeOf(host) === 1 &&
    !hasContent &&
    !isForm(host) &&
    !isCustomElement(host as Element) &&
    host.nodeName !== "SCRIPT"
  return clone => {
    const copy = clone._nodes[position] as ParentNode
    const parent = hasContent ? contentOf(copy) : copy
    const child = fill(clone)
    if (takesText && isText(child) && child !== "") parent.textContent = child as string
    else if (isText(child)) appendText(parent, child)
    else if (takesText && child instanceof Source) fillWithLive(copy as Element, child, index)
    else append(parent, child, copy, index, others)
  }
}
