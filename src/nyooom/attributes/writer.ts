/** Puts a value that holds no Observable on an element. `previous` is undefined at the first write. */
export type Writer = (element: Element, key: string, value: unknown, previous?: unknown) => void
