import { describePlace, here } from "./places.js"

const warned = new Set<string>()

/** `text` says what is wrong, its likely cause and the mend. One place gets each text once. */
export function warn(text: string, place: string | undefined = here()): void {
  const message = `nyooom: ${text}\n    at ${describePlace(place)}`
  if (warned.has(message)) return
  warned.add(message)
  console.warn(message)
}
