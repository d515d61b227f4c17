import { type Dictionary, expectFunction, refuse } from "../../observable/checks.js"
import { effectQueue, enqueue } from "../../observable/graph/scheduler.js"
import {
  context,
  isolate,
  type Reference,
  report,
  type Scope,
  within,
} from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import type { WritableObservable } from "../../observable/sources/contract.js"
import { PROPS } from "../attributes/writers.js"
import { isInBrowser, seam } from "../elements/document.js"
import { CUSTOM, hyphenate, type Marked, markCustom } from "../elements/names.js"
import { hold, release } from "../lifetime/binding.js"
import { show } from "../ranges/branch.js"
import { Region } from "../ranges/region.js"
import type { Child } from "../types/children.js"
import { PREPARE_RERENDER } from "./prepare-rerender.js"
import { Prop } from "./prop.js"

/** The options of `component`. */
export interface ComponentOptions<Props> {
  /** Each prop's default, which also gives its type. */
  props?: Props
  /** Render into a shadow root: an open one for `true`. */
  shadow?: boolean | ShadowRootInit
}

type Render = (props: Record<string, Prop>, host: HTMLElement) => unknown

const defaultsByTag = new Map<string, Dictionary>()

function checkNames(tag: string, props: string[]): void {
  if (typeof tag !== "string" || !/^[a-z][^\sA-Z/>]*$/.test(tag) || !tag.includes("-")) {
    refuse(
      "component",
      `"${String(tag)}" is not a custom element name. Use lower case with a hyphen, as in "my-card".`,
    )
  }
  if (globalThis.customElements?.get(tag))
    refuse("component", `"${tag}" is defined already. Use another name.`)
  for (const name of props) {
    if (
      !/^[a-z][\w-]*$/.test(name) ||
      /^(class(Name)?|style|dataset|shadowRoot|is|focus|constructor)$/.test(name)
    ) {
      refuse(
        `component "${tag}"`,
        `"${name}" cannot be the name of a prop. Use another, in camel case.`,
      )
    }
  }
}

/**
 * The scope of one render of an element. `outer` leads to the scope where the element was made, until
 * that is cleared. Its contexts and boundaries apply, but it does not own the element, which may be
 * kept and shown elsewhere. So a stand-in that owns nothing sits between the two.
 */
function createScope(element: Element, outer: Reference<Scope> | undefined): PlainScope {
  const scope: PlainScope = new PlainScope({
    get _parent() {
      return outer?.deref()
    },
    _owned: undefined,
    // Asked before each binding inside runs. In `when(user, () => html.userName())`, the branch has just
    // removed the element, whose bindings must not see the null. `disconnectedCallback` would be too late.
    _graph: { _isStale: () => !!outer && !outer.deref() && !element.isConnected },
    _check: () => scope._stop(),
    _stop() {},
  })
  return scope
}

function createClass(
  render: Render,
  defaults: Dictionary,
  shadow: ComponentOptions<never>["shadow"],
): CustomElementConstructor {
  const names = Object.keys(defaults)
  // Before an element is upgraded, and on a server, `maxCount` is written as `maxcount`.
  const byAttribute = new Map(
    names.flatMap(name => [
      [name.toLowerCase(), name],
      [hyphenate(name), name],
    ]),
  )

  return class Component extends HTMLElement {
    static observedAttributes = [...byAttribute.keys()]
    readonly #props: Record<string, Prop> = {}
    #region: Region | undefined
    #scope: PlainScope | undefined

    static {
      Object.assign(Component.prototype, { [PROPS]: new Set(names) })
      for (const name of names) {
        Object.defineProperty(Component.prototype, name, {
          configurable: true,
          get(this: Component) {
            return this.#props[name]?.value
          },
          set(this: Component, value: unknown) {
            const prop = this.#props[name]
            prop?._set(prop._convert(value))
            prop?._run()
          },
        })
      }
    }

    constructor() {
      super()
      if (!(this as Marked)[CUSTOM]) markCustom(this)
      for (const name of names) {
        const prop = new Prop(this, name, defaults[name])
        this.#props[name] = prop
        if (!Object.hasOwn(this, name)) continue
        // A property that was set before the upgrade hides the accessor, and is newer than the markup.
        const early: unknown = Reflect.get(this, name)
        Reflect.deleteProperty(this, name)
        isolate(() => {
          prop._write(early)
          prop._ignoresAttribute = this.hasAttribute(hyphenate(name)) || this.hasAttribute(name)
        })
      }
    }

    attributeChangedCallback(attribute: string, _: string | null, text: string | null): void {
      isolate(() => this.#props[byAttribute.get(attribute) as string]?._readAttribute(text))
    }

    connectedCallback(): void {
      if (!this.isConnected || (this.#scope && !this.#scope._stopped)) return
      const outer = (this as Marked)[CUSTOM]?._outer
      const scope = createScope(this, outer)
      if (this.#scope) release(this, this.#scope)
      this.#scope = scope
      hold(this, scope)
      this.#region ??= new Region(this.#createRoot())
      try {
        within(scope, () => show(this.#region as Region, render({ ...this.#props }, this), this))
      } catch (error) {
        scope._stop()
        report(error, outer?.deref())
      }
    }

    disconnectedCallback(): void {
      // A move is a removal and an insertion, so the decision waits for the flush.
      enqueue(effectQueue, { _run: () => this.isConnected || this.#scope?._stop() })
    }

    [PREPARE_RERENDER](): (() => void) | undefined {
      const scope = this.#scope
      if (!scope) return undefined
      const before = Object.values(this.#props).map(prop => [prop, prop.peek()] as const)
      // The nearest provider or boundary around the element.
      let outer = context._scope
      while (outer && !outer._reenter && !outer._catch) outer = outer._parent
      return () => {
        if (!outer && before.every(([prop, value]) => prop.peek() === value)) return
        scope._stop()
        this.connectedCallback()
      }
    }

    #createRoot(): ParentNode {
      if (!shadow) return this
      const root = this.shadowRoot ?? this.attachShadow(shadow === true ? { mode: "open" } : shadow)
      // What a server put there is now rendered live.
      root.replaceChildren()
      return root
    }
  }
}

/**
 * Defines a custom element and returns its class. `render` runs when the element is connected, with
 * a writable Observable for each prop. Where there are no custom elements, it defines nothing.
 */
export function component<Props extends object = Record<never, never>>(
  tag: `${string}-${string}`,
  render: (
    props: { readonly [Name in keyof Props]-?: WritableObservable<Props[Name]> },
    host: HTMLElement & Props,
  ) => Child,
  options?: ComponentOptions<Props>,
): new () => HTMLElement & Props
export function component(
  tag: string,
  render: unknown,
  options: ComponentOptions<object> = {},
): unknown {
  const { props = {}, shadow } = options
  checkNames(tag, Object.keys(props))
  expectFunction(`component "${tag}"`, render)
  defaultsByTag.set(tag, props as Dictionary)
  // A server has to write `false` out for a prop whose default is true, or the browser would take that.
  seam._writesFalse = (element, key) =>
    !isInBrowser(element) && defaultsByTag.get(element.localName)?.[key] === true
  if (!globalThis.customElements) return class {}
  const Component = createClass(render as Render, props as Dictionary, shadow)
  customElements.define(tag, Component)
  return Component
}
