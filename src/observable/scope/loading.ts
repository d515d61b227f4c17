/**
 * The `ready` promises of states that still show their defaults. Text that the browser puts back in
 * a field waits for them: a loading state looks empty, and would hold that text twice.
 */
export const loading = /* @__PURE__ */ new Set<Promise<void>>()
