/** Newer versions of Node have a localStorage, but all requests would share it. */
export const isBrowser = (): boolean => typeof document !== "undefined"
