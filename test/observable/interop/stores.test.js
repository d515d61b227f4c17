import * as nano from "nanostores"
import { flush, from, html } from "nyooom"
import { BehaviorSubject, map } from "rxjs"
import { expect, test } from "vitest"

test("a store is asked for its value while it is still announcing another", () => {
  const [store, trigger] = [nano.atom(0), nano.atom(0)]
  const count = from(store)
  const stop = count.subscribe(() => {})
  trigger.listen(() => {
    count.value++
    count.value++
  })
  trigger.set(1)
  expect([count.value, store.get()]).toEqual([2, 2])
  stop()
})

test("a completed BehaviorSubject keeps its value", () => {
  const subject = new BehaviorSubject(7)
  subject.complete()
  expect(from(subject).value).toBe(7)
})

const shout = text => text.toUpperCase()

test.each([
  ["a Nano Stores computed", () => nano.computed(nano.atom("a"), shout)],
  ["a Nano Stores batched", () => nano.batched(nano.atom("a"), shout)],
  ["a piped subject", () => new BehaviorSubject("a").pipe(map(shout))],
])("%s binds one way", (_, create) => {
  const source = from(create())
  const field = html.input({ value: source })
  field.value = "typed"
  field.dispatchEvent(new Event("input"))
  flush()
  expect(source.value).toBe("A")
  expect(() => (source.value = "b")).toThrow(/read-only/)
})

test("a Nano Stores map, and an atom with a life cycle, stay writable", () => {
  const [mounted, record] = [nano.atom(1), nano.map({ a: 1 })]
  nano.onMount(mounted, () => {})
  from(mounted).value = 2
  from(record).value = { a: 2 }
  expect([mounted.get(), record.get()]).toEqual([2, { a: 2 }])
})
