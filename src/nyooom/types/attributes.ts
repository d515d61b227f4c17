import type {
  ForeignObservable,
  IsWritable,
  SignalLike,
} from "../../observable/sources/contract.js"
import type { Child, Live, Slot, UnsafeHTML } from "./children.js"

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

// Written as a method, so that a listener may ask for a narrower event than the declared one.
type Listener<E, Target> = {
  listener(this: Target, event: E & { readonly currentTarget: Target }): unknown
}["listener"]

type EventsOf<E> = E extends HTMLVideoElement
  ? HTMLVideoElementEventMap
  : E extends HTMLMediaElement
    ? HTMLMediaElementEventMap
    : HTMLElementEventMap

type EventName<E> = keyof EventsOf<E> & string

type Listeners<E> = {
  readonly [Name in EventName<E> as
    | Exclude<Name, "focus" | keyof Reflected<E>>
    | `on${Name}`
    | `on${Capitalize<Name>}`]?: Live<Listener<EventsOf<E>[Name], E> | false | Nothing>
}

/** The names that the DOM's own types declare, without their index signatures. */
type Declared<E> = { [Key in keyof E as string extends Key ? never : Key]: E[Key] }

type WritableKey<E> = {
  [Key in keyof E & string]: IsWritable<E, Key> extends true ? Key : never
}[keyof E & string]

type NotAnAttribute =
  | keyof Special<Element>
  | `${"inner" | "outer"}${string}`
  | `${"aria" | "default" | "scroll" | "selection" | "valueAs"}${Capitalize<string>}`
  | "textContent"
  | "nodeValue"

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

/** An element's attributes, worked out from the properties that reflect them. */
type Reflected<E, D = Declared<E>> = {
  readonly [Key in Exclude<WritableKey<D>, NotAnAttribute> as [ValueFor<D[Key]>] extends [never]
    ? never
    : Key | Lowercase<Key>]?: Live<ValueFor<D[Key]> | Nothing>
} & {
  readonly [Key in keyof D & string as D[Key] extends { readonly baseVal: unknown }
    ? Exclude<Key, NotAnAttribute>
    : never]?: Live<Text>
}

type Properties<E, D = Declared<E>> = {
  readonly [Key in WritableKey<D> as `.${Key}`]?: Live<
    Key extends "innerHTML" | "outerHTML" | "srcdoc" ? UnsafeHTML | Nothing : D[Key]
  >
}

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

/** The attributes of an element of type `E`. Names that it does not know take any value. */
export type Attributes<E = HTMLElement> = Special<E> &
  Reflected<E> &
  Properties<E> &
  Listeners<E> & { readonly [name: string]: Custom<E> }
