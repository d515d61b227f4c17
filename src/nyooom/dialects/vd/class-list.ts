import { current } from "../../../observable/interop/current.js"
import { classText } from "../../attributes/walk.js"
import { textOrObservable } from "../live-text.js"

const namesIn = (value: unknown): string[] => [...new Set(classText(value).match(/\S+/g))]

/** An element's classes. They are kept in its `class` attribute, which may be an Observable. */
export class ClassList {
  readonly #attributes: Record<string, unknown>

  constructor(attributes: Record<string, unknown>) {
    this.#attributes = attributes
  }

  get value(): string[] {
    return namesIn(current(this.#attributes.class))
  }

  get length(): number {
    return this.value.length
  }

  /** Takes all that the `class` attribute takes. */
  add(names: unknown): void {
    this.#write([this.#attributes.class, names])
  }

  remove(name: string): void {
    this.#write(this.#attributes.class, name)
  }

  toggle(name: string, force?: boolean | null): void {
    if (force ?? !this.contains(name)) this.add(name)
    else this.remove(name)
  }

  contains(name: string): boolean {
    return this.value.includes(name)
  }

  item(index: number): string | undefined {
    return this.value[index]
  }

  toString(): string {
    return this.value.join(" ")
  }

  #write(value: unknown, without?: string): void {
    const text = textOrObservable(value, plain =>
      namesIn(plain)
        .filter(name => name !== without)
        .join(" "),
    )
    if (text) this.#attributes.class = text
    else delete this.#attributes.class
  }
}
