import { isObject } from "../observable/checks.js"
import type { Reason } from "./types.js"

const CONSEQUENCES: Record<Reason, string> = {
  unreadable: "has stored text that cannot be read, so it shows its default",
  invalid: "has a value that is not valid",
  version: "was stored by a newer version, so this tab keeps its own in memory. Reload the page",
  quota: "could not be saved, since storage is full",
  unavailable: "cannot use its storage",
  unserializable: "could not be saved",
}

/** What an error event reports, and what `update` rejects with. */
export class Fault extends Error {
  constructor(
    readonly reason: Reason,
    readonly property: string | undefined,
    cause: unknown,
  ) {
    const subject = property === undefined ? "StoredState" : `StoredState: "${property}"`
    const detail = isObject(cause) ? (cause as Error).message : String(cause)
    super(`${subject} ${CONSEQUENCES[reason]}. ${detail ?? ""}`.trim(), { cause })
  }
}

/** Runs `run`, and gives whatever it throws a reason. */
export function failingAs<T>(reason: Reason, property: string | undefined, run: () => T): T {
  try {
    return run()
  } catch (cause) {
    if (cause instanceof Fault) throw cause
    const isFull = reason === "unavailable" && /quota/i.test(String(cause))
    throw new Fault(isFull ? "quota" : reason, property, cause)
  }
}
