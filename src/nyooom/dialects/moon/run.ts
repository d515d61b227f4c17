import {
  type Dictionary,
  describe,
  expectFunction,
  isFunction,
  isObject,
  refuse,
} from "../../../observable/checks.js"

/** Connects an application to one part of the world. */
export interface Driver {
  input?(): unknown
  output?(value: never): void
}

let drivers: Readonly<Record<string, Driver>> = {}

export function use(next: Readonly<Record<string, Driver>>): void {
  if (!isObject(next))
    refuse("Moon.use", `got ${describe(next)}. Pass drivers by name, as in { view }.`)
  drivers = next
}

export function run<Input extends object = Dictionary>(
  application: (input: Input) => unknown,
): void {
  expectFunction("Moon.run", application)
  const input = Object.entries(drivers).flatMap(([name, driver]) =>
    driver.input ? [[name, driver.input()]] : [],
  )
  const outputs = Object.entries(application(Object.fromEntries(input)) ?? {})
  for (const [name] of outputs) {
    if (!isFunction(drivers[name]?.output)) {
      refuse(
        "Moon.run",
        `the result has "${name}", but no driver takes that. Add one with Moon.use.`,
      )
    }
  }
  for (const [name, value] of outputs) drivers[name]?.output?.(value as never)
}
