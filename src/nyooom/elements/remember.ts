/** Caches `create` for the first thousand names. More than that come from data, and would pile up. */
export function remembered<T>(create: (name: string) => T): (name: string) => T {
  const known = new Map<string, T>()
  return name => {
    let result = known.get(name)
    if (result === undefined) {
      result = create(name)
      if (known.size < 1000) known.set(name, result)
    }
    return result
  }
}
