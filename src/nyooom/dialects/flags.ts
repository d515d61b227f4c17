/** In markup an empty flag is on, but the core takes these keys as state, where "" is off. */
export const switchOn = (key: string, value: unknown): unknown =>
  value === "" && /^(checked|selected|open|muted)$/.test(key) ? true : value
