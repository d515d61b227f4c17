/**
 * A component in a server's page has rendered before `hydrate` could give it a context, a boundary,
 * or a prop that markup cannot hold. So `hydrate` calls the method under this symbol before the
 * element gets its arguments. The result renders the element again, if it has missed any of those.
 * It is a method of the component, so that an app without components does not ship it.
 */
export const PREPARE_RERENDER = Symbol()

export type Rerenderable = Element & { [PREPARE_RERENDER]?(): (() => void) | undefined }
