/**
 * A form's fields hide its members: with a button named "remove", `form.remove` is that button. So
 * a node that may be a form is used through `withNativeMembers`, and passed on as it is.
 */

const fromPrototype: ProxyHandler<object> = {
  get(form, key) {
    // `isForm` is then false for this proxy, so it is never wrapped a second time.
    if (key === Symbol.toStringTag) return undefined
    const value = Reflect.get(
      typeof key === "string" ? Object.getPrototypeOf(form) : form,
      key,
      form,
    )
    return typeof value === "function" ? value.bind(form) : value
  },
  set: (form, key, value) => Reflect.set(Object.getPrototypeOf(form), key, value, form),
}

export const isForm = (node: object): boolean =>
  (node as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] === "HTMLFormElement"

/** The node, or for a form a proxy with its real members. `valueOf()` gives the form back. */
export const withNativeMembers = <T extends object>(node: T): T =>
  isForm(node) ? new Proxy<T>(node, fromPrototype) : node

export const parentOf = (node: Node): ParentNode | null => withNativeMembers(node).parentNode

export const nextOf = (node: Node): ChildNode | null => withNativeMembers(node).nextSibling

/** The `nodeType`. If that is no number, it is a field of that name, and the node is a form. */
export const typeOf = ({ nodeType }: Node): number => (typeof nodeType === "number" ? nodeType : 1)
