/** The types of attributes, derived from the properties in TypeScript's own DOM types. */

import type {
  ForeignObservable,
  IsWritable,
  SignalLike,
} from "../../observable/sources/contract.js"
import type { Child, Live, ObjectWithout, Primitive, Slot, UnsafeHTML } from "./children.js"
import type { Listener, Listeners } from "./events.js"

type Nothing = null | undefined
type Scalar = string | number | bigint
type Text = Scalar | boolean | Nothing | Date | URL | readonly Live<Scalar | boolean | Nothing>[]

/** Only functions have that member. */
type NoFunction = Primitive | ObjectWithout<typeof Symbol.hasInstance>

/** A value of the `class` attribute. */
export type ClassValue =
  | Scalar
  | boolean
  | Nothing
  | Iterable<ClassValue>
  | { readonly [name: string]: NoFunction }
  | ForeignObservable<ClassValue>
  | SignalLike<ClassValue>
  | Slot<ClassValue>

export type StyleName = {
  [Name in keyof CSSStyleDeclaration]: CSSStyleDeclaration[Name] extends string ? Name : never
}[Exclude<keyof CSSStyleDeclaration, number | symbol | "cssText">]

type StyleScalar = string | number | false | Nothing

/** A value of a CSS property. Numbers get `px` where they need a unit. */
export type StyleValue = Live<StyleScalar | readonly Live<StyleScalar>[]>

/** CSS properties in camel case, hyphenated, or `--custom`. */
export type Styles = { readonly [Name in StyleName]?: StyleValue } & {
  readonly [name: `${string}-${string}` | `Webkit${string}` | `Moz${string}`]: StyleValue
}

/** The names that the DOM's own types declare, without the index signature of a form. */
type Declared<E> = string extends keyof E
  ? { [Key in keyof E as string extends Key ? never : Key]: E[Key] }
  : E

type WritableKey<E, Keys extends keyof E> = Keys extends string
  ? IsWritable<E, Keys> extends true
    ? Keys
    : never
  : never

/** Properties that no attribute sets. A test holds this list against a browser. */
type Unreflected =
  | `${"inner" | "outer"}${"HTML" | "Text"}`
  | `${"default" | "selection" | "valueAs"}${Capitalize<string>}`
  | `${"baseFrequency" | "kernelUnitLength" | "order" | "radius" | "stdDeviation"}${"X" | "Y"}`
  | "ch"
  | "chOff"
  | "classList"
  | "currentScale"
  | "currentTime"
  | "encoding"
  | "hash"
  | "host"
  | "hostname"
  | "in1"
  | "length"
  | "nodeValue"
  | "orientAngle"
  | "orientType"
  | "password"
  | "pathname"
  | "playbackRate"
  | "port"
  | "preservesPitch"
  | "protocol"
  | "relList"
  | "returnValue"
  | "scrollLeft"
  | "scrollTop"
  | "search"
  | "selectedIndex"
  | "textContent"
  | "username"
  | "volume"

/** Adds two that depend on the element: `text` is an attribute only on a body, and `disabled` is none on a style. */
type NoEffect<E> =
  | Unreflected
  | ("aLink" extends keyof E ? never : "text")
  | ("sheet" extends keyof E ? ("href" extends keyof E ? never : "disabled") : never)

/** What an attribute takes, by the type of the property that reflects it. */
type ValueFor<Property> = [Property] extends [boolean]
  ? boolean
  : [Property] extends [number]
    ? number | `${number}` | `${number}%` | false
    : [Property] extends [string | null]
      ? string extends Property
        ? Text
        : Property | false
      : [Property] extends [DOMTokenList | `${string}`]
        ? Text
        : never

type AttributeKey<E, Key extends keyof E & string> = Key extends
  | keyof Special<Element>
  | NoEffect<E>
  | `aria${string}`
  ? never
  : [ValueFor<E[Key]>] extends [never]
    ? never
    : Key | Lowercase<Key>

/** The attributes of SVG, whose properties are read-only objects with a `baseVal`. */
type AnimatedKey<E, Keys extends keyof E> = Keys extends keyof Special<Element>
  ? never
  : E[Keys] extends { readonly baseVal: unknown }
    ? Keys
    : never

/** What the properties `Keys` of an element make of its attributes. */
type FromProperties<
  E,
  Keys extends keyof E,
  Writable extends keyof E & string = WritableKey<E, Keys>,
> = {
  readonly [Key in Writable as AttributeKey<E, Key>]?: Live<ValueFor<E[Key]> | Nothing>
} & {
  readonly [Key in Writable as `.${Key}`]?: Live<
    Key extends "innerHTML" | "outerHTML" | "srcdoc" ? UnsafeHTML | Nothing : E[Key]
  >
} & {
  // An error names this text as the type that was expected.
  readonly [Key in (Writable | AnimatedKey<E, Keys>) & string as Extract<
    Key,
    NoEffect<E>
  >]?: Key extends Writable
    ? `${Key} is no attribute. Write '.${Key}' to set the property.`
    : `${Key} is no attribute.`
} & { readonly [Key in AnimatedKey<E, Keys>]?: Live<Text> }

/** The base class, told by one of its keys. The compiler works its properties out once for all tags. */
type BaseOf<Keys> = "innerText" extends Keys
  ? HTMLElement
  : "ownerSVGElement" extends Keys
    ? SVGElement
    : Element

type Known<E, D, Base = BaseOf<keyof D>> = FromProperties<Base, keyof Base> &
  FromProperties<D, Exclude<keyof D, keyof Base>> &
  Listeners<E, keyof D>

/** The state of a select, or of a group of radios or checkboxes. */
type Chosen = Scalar | boolean | readonly (Scalar | boolean)[] | Nothing

type Spelled = boolean | "true" | "false" | "" | Nothing

/** The keys whose values the DOM's types do not describe. */
interface Special<E> {
  readonly class?: ClassValue
  readonly className?: ClassValue
  readonly style?: Live<string | Styles | false | Nothing>
  readonly dataset?: Live<{ readonly [name: string]: Live<Text> } | Nothing>
  readonly shadowRoot?: Child<ShadowRoot>
  readonly is?: string | Nothing
  readonly focus?: Live<boolean | Nothing | Listener<FocusEvent, E>>
  readonly value?: E extends HTMLSelectElement
    ? Live<Chosen>
    : HTMLElement extends E
      ? unknown
      : // An Observable of a boolean is left out, since that belongs under `checked`.
        Live<Scalar | Nothing> | boolean | Slot<boolean>
  readonly group?: Live<Chosen>
  readonly modal?: "showModal" extends keyof E ? Live<boolean | Nothing> : Custom<E>
  readonly files?: "webkitdirectory" extends keyof E ? Live<readonly File[] | Nothing> : Custom<E>
  readonly writingSuggestions?: Live<Spelled | string>
  readonly srcdoc?: Live<UnsafeHTML | Nothing>
  readonly for?: Live<Text>
  readonly hidden?: Live<boolean | "until-found" | "hidden" | "" | Nothing>
  readonly draggable?: Live<Spelled>
  readonly spellcheck?: Live<Spelled>
  readonly translate?: Live<"yes" | "no" | "" | Nothing>
  readonly autocorrect?: Live<"on" | "off" | "" | Nothing>
  readonly autocomplete?: Live<Text>
}

/** What a name takes that the types do not know. It may be an attribute, a property or an event. */
type Custom<E> = Scalar | boolean | Nothing | object | Listener<CustomEvent<unknown>, E>

/** Attributes for which the DOM's types have no property. The names in full are for an editor to offer. */
type Textual = {
  readonly [Key in Exclude<keyof ARIAMixin, "role" | `${string}Element${string}`>]?: AnyValue
} & { readonly [name: `aria-${string}` | `data-${string}`]: AnyValue }

type AnyValue = Exclude<NoFunction, symbol>

/** The commonest attributes of SVG that have no property. */
type Painted = {
  readonly [Key in "d" | "points" | "opacity" | "fill" | "stroke" | "stroke-width"]?: AnyValue
}

/** The attributes of an element of type `E`. Names that it does not know take any value. */
export type Attributes<E = HTMLElement> = Special<E> &
  Known<E, Declared<E>> &
  Textual &
  ("ownerSVGElement" extends keyof E ? Painted : unknown) & { readonly [name: string]: Custom<E> }
