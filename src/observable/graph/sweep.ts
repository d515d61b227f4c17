/**
 * Sources hold their bindings weakly. After each garbage collection this drops the references that
 * died, which ends the subscriptions behind them. One finaliser for the page costs far less than
 * one for each binding.
 */

export interface Sweepable {
  _enrolled?: boolean
  /** Drops dead references, and returns whether any live ones are left. */
  _sweep(): boolean
}

const enrolled = new Set<WeakRef<Sweepable>>()
let registry: FinalizationRegistry<undefined> | undefined

function awaitCollection(): void {
  registry ??= new FinalizationRegistry(sweep)
  registry.register({}, undefined)
}

function sweep(): void {
  awaitCollection()
  for (const reference of enrolled) {
    const target = reference.deref()
    if (target?._sweep()) continue
    if (target) target._enrolled = false
    enrolled.delete(reference)
  }
}

export function enrol(target: Sweepable): void {
  if (target._enrolled) return
  target._enrolled = true
  if (!registry) awaitCollection()
  enrolled.add(new WeakRef(target))
}
