import { isObservable, type Observable } from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"
import { findAll, unwrap } from "../attributes/walk.js"

/** The text that `write` makes of `value`. If that holds Observables, an Observable of the text. */
export function textOrObservable(
  value: unknown,
  write: (value: unknown) => string,
): string | Observable<string> {
  const read = (): string => write(unwrap(value))
  return findAll(value, isObservable).length ? new Computed(read) : read()
}
