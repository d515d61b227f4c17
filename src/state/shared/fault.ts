import { isObject } from "../../observable/checks.js"
import { isBrowser } from "./platform.js"

export type Reason =
  "unreadable" | "invalid" | "version" | "quota" | "unavailable" | "unserializable"

/** The `"error"` event of a state that saves itself. */
export interface StorageErrorEvent extends Event {
  readonly reason: Reason
  /** Undefined when the whole storage is concerned. */
  readonly property: string | undefined
  readonly cause: unknown
  readonly message: string
}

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
    owner = "StoredState",
  ) {
    const subject = property === undefined ? owner : `${owner}: "${property}"`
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

/** Sends the `"error"` event. One that no listener hears goes to the console. */
export function emitFault(state: Pick<EventTarget, "dispatchEvent">, fault: Fault): void {
  const { reason, property, cause, message } = fault
  const event = Object.assign(new Event("error"), { reason, property, cause, message })
  state.dispatchEvent(event)
  // An event gets its target when it is delivered.
  if (!event.target && (isBrowser() || reason !== "unavailable")) console.error(fault)
}
