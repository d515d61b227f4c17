import type {
  ForeignObservable,
  IsWritable,
  SignalLike,
} from "../../observable/sources/contract.js"
import type { Child, Live, Slot, UnsafeHTML } from "./children.js"
import type { Listener, Listeners } from "./events.js"

type Nothing = null | undefined
type Scalar = string | number | bigint
type Text = Scalar | boolean | Nothing | Date | URL | readonly Live<Scalar | boolean | Nothing>[]

/** A value of the `class` attribute. */
export type ClassValue =
  | Scalar
  | boolean
  | Nothing
  | Iterable<ClassValue>
  | { readonly [name: string]: unknown }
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

/** On a body `text` is an attribute, and on a style `disabled` is none. */
type NoEffect<E> =
  | Unreflected
  | ("aLink" extends keyof E ? never : "text")
  | ("sheet" extends keyof E ? ("href" extends keyof E ? never : "disabled") : never)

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

/** Most properties are those of one of three bases, and are so worked out only once. */
type BaseOf<Keys> = "innerText" extends Keys
  ? HTMLElement
  : "ownerSVGElement" extends Keys
    ? SVGElement
    : Element

type Known<E, D, Base = BaseOf<keyof D>> = FromProperties<Base, keyof Base> &
  FromProperties<D, Exclude<keyof D, keyof Base>> &
  Listeners<E, keyof D>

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
    ? Live<Scalar | readonly Scalar[] | Nothing>
    : HTMLElement extends E
      ? unknown
      : Live<Scalar | Nothing>
  readonly group?: Live<Scalar | readonly Scalar[] | Nothing>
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

type Custom<E> = Scalar | boolean | Nothing | object | Listener<CustomEvent<unknown>, E>

/** Names for an editor to offer, which take what an unknown one does. */
type Suggested<E> = {
  readonly [Key in Exclude<keyof ARIAMixin, "role" | `${string}Element${string}`>]?: Custom<E>
}

/** The attributes of an element of type `E`. Names that it does not know take any value. */
export type Attributes<E = HTMLElement> = Special<E> &
  Known<E, Declared<E>> &
  Suggested<E> & { readonly [name: string]: Custom<E> }
