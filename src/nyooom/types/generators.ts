import type { Attributes } from "./attributes.js"
import type { Child } from "./children.js"

/** One argument of a generator. */
export type Argument<E> = Child<E> | Attributes<E> | readonly Argument<E>[]

/** Makes an element from children, attributes and initialisers, in any order. */
export type ElementGenerator<E> = (...values: Argument<E>[]) => E

type CamelCase<Name> = Name extends `${infer Head}-${infer Tail}`
  ? `${Head}${Capitalize<CamelCase<Tail>>}`
  : Name

type Generators<Tags, Other> = {
  readonly [Tag in keyof Tags]: ElementGenerator<Tags[Tag]>
} & { readonly [tag: string]: ElementGenerator<Other> }

export type HTMLGenerators = Generators<
  { [Tag in keyof HTMLElementTagNameMap as Tag | CamelCase<Tag>]: HTMLElementTagNameMap[Tag] },
  HTMLElement
>
export type SVGGenerators = Generators<SVGElementTagNameMap, SVGElement>
export type MathGenerators = Generators<MathMLElementTagNameMap, MathMLElement>
