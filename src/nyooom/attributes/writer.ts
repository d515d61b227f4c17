/** Takes a value that holds no Observable, and the one that it wrote before. */
export type Writer = (element: Element, key: string, value: unknown, previous?: unknown) => void
