/** Keeps the results for the first thousand names. Later ones are likely to come from data. */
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
