/** The elements whose properties show in markup, such as a form control's state. */

import { flush } from "../../observable/graph/scheduler.js"
import { attributeName } from "../elements/names.js"
import { ServerElement } from "./element.js"
import { ServerFragment, type ServerNode } from "./nodes.js"
import { serialize } from "./serialize.js"
import type { Tag } from "./tags.js"

/** Defines properties that are kept in the attribute of the same name, or of `attribute`. */
function reflect(
  prototype: object,
  type: "text" | "flag",
  properties: string,
  attribute?: string,
): void {
  for (const property of properties.split(" ")) {
    const name = attribute ?? attributeName(property)
    Object.defineProperty(prototype, property, {
      get(this: ServerElement) {
        return type === "flag" ? this.hasAttribute(name) : (this.getAttribute(name) ?? "")
      },
      set(this: ServerElement, value: unknown) {
        if (type === "flag") this.toggleAttribute(name, !!value)
        else this.setAttribute(name, value)
      },
    })
  }
}

class AnyElement extends ServerElement {
  static {
    reflect(AnyElement.prototype, "text", "id title lang dir slot role tabIndex")
    reflect(AnyElement.prototype, "flag", "hidden inert autofocus")
  }

  get outerHTML(): string {
    // Outside a render, as with domo, the nodes are live and may have updates waiting.
    flush()
    return serialize(this)
  }

  override toString(): string {
    return this.outerHTML
  }
}

/** A custom element's properties are its own, so only the built-in ones get these. */
class BuiltIn extends AnyElement {
  static {
    const texts =
      "href src srcdoc alt rel target name type placeholder htmlFor action method min max step"
    reflect(BuiltIn.prototype, "text", texts)
    reflect(BuiltIn.prototype, "flag", "disabled readOnly required multiple")
  }
}

class Input extends BuiltIn {
  indeterminate = false

  static {
    reflect(Input.prototype, "text", "defaultValue", "value")
    reflect(Input.prototype, "flag", "checked defaultChecked", "checked")
  }

  get value(): string {
    return (
      this.getAttribute("value") ??
      (/^(checkbox|radio)$/.test(this.getAttribute("type") ?? "") ? "on" : "")
    )
  }

  set value(value: string) {
    this.setAttribute("value", value)
  }
}

class TextField extends BuiltIn {
  get value(): string {
    return this.textContent
  }

  set value(value: string) {
    this.textContent = value
  }
}

class Option extends BuiltIn {
  declare selected: boolean

  static {
    reflect(Option.prototype, "flag", "selected")
  }

  get value(): string {
    return this.getAttribute("value") ?? this.textContent.match(/[^\t\n\f\r ]+/g)?.join(" ") ?? ""
  }

  set value(value: string) {
    this.setAttribute("value", value)
  }
}

const optionsIn = (node: ServerNode): Option[] =>
  node instanceof Option ? [node] : node.childNodes.flatMap(optionsIn)

class Select extends BuiltIn {
  get options(): Option[] {
    return optionsIn(this)
  }

  set value(value: string) {
    this.selectedIndex = this.options.findIndex(option => option.value === `${value}`)
  }

  set selectedIndex(chosen: number) {
    for (const [index, option] of this.options.entries()) option.selected = index === chosen
  }
}

class Media extends BuiltIn {
  static {
    reflect(Media.prototype, "flag", "muted")
  }
}

class Openable extends BuiltIn {
  static {
    reflect(Openable.prototype, "flag", "open")
  }
}

class Template extends BuiltIn {
  readonly #content = new ServerFragment()

  override get _content(): ServerFragment {
    return this.#content
  }

  get content(): ServerFragment {
    return this.#content
  }
}

export function createServerElement(tag: Tag): ServerElement {
  switch (tag._isHTML && tag._name) {
    case "input":
      return new Input(tag)
    case "textarea":
    case "output":
      return new TextField(tag)
    case "option":
      return new Option(tag)
    case "select":
      return new Select(tag)
    case "audio":
    case "video":
      return new Media(tag)
    case "details":
    case "dialog":
      return new Openable(tag)
    case "template":
      return new Template(tag)
    default:
      return tag._isCustom ? new AnyElement(tag) : new BuiltIn(tag)
  }
}
