import * as devalue from "devalue"
import fc from "fast-check"
import { flush, snapshot } from "nyooom"
import superjson from "superjson"
import { describe, expect, test } from "vitest"
import { range } from "../../support/helpers.js"
import { open } from "../../support/storage.js"
import fixtures from "../fixtures/format-1.json"

const read = (text, fallback = null, options) =>
  open({ value: fallback }, { ...options, entries: { value: text } })

function write(value, fallback = null, options) {
  const opened = open({ value: fallback }, options)
  opened.state.value = value
  flush()
  return { ...opened, text: opened.storage.getItem("value") }
}

describe("format 1", () => {
  const pinned = {
    plain: [{ list: [1, "two", null, true], nested: {} }],
    string: ["dark", ""],
    date: [new Date("2026-01-02T03:04:05.006Z")],
    invalidDate: [new Date(Number.NaN)],
    collections: [new Map([[{ id: 1 }, new Set(["a"])]])],
    numbers: [[-12345678901234567890n, Number.NaN, Infinity, -Infinity, -0]],
    gaps: [Object.assign([undefined], { 2: 1 })],
    lookAlike: [{ $nyooom: "Date", value: "soon" }],
    numberUnderStringDefault: [5, ""],
    versioned: [{ a: 1 }, null, { version: 3 }],
    versionedWithCodec: [[1, 2], null, { version: 3, codec: JSON }],
  }

  test.each(Object.entries(fixtures))("%s is read and written as pinned", (name, text) => {
    const [value, fallback, options] = pinned[name]
    expect(snapshot(read(text, fallback, options).state.value)).toStrictEqual(value)
    expect(write(value, fallback, options).text).toBe(text)
  })
})

test.each([
  ["dark", "", "dark"],
  ['"dark"', "", "dark"],
  ['\ufeff "dark"\r\n', "", "dark"],
  ["\ufeffdark", "", "dark"],
  [" two words ", "", " two words "],
  ["12345", "", "12345"],
  ["1.50", "", "1.50"],
  ["true", "", "true"],
  ['{"a":1}', "", '{"a":1}'],
  ["", "x", ""],
  ["\ufeff 5\n", 0, 5],
  ['\ufeff{\r\n "a": [1] }\r\n', {}, { a: [1] }],
  ['[{"$nyooom":"Date","value":"x"}]', {}, [{ $nyooom: "Date", value: "x" }]],
  ['\ufeff { "value": 5, "$nyooom": 1 } ', "", 5],
])("text from other code: %j under the default %j", (text, fallback, expected) => {
  const { state, faults } = read(text, fallback)
  expect([state.value, faults()]).toEqual([expected, []])
})

const keys = fc.oneof(
  fc.string(),
  fc.constantFrom("$nyooom", "value", "version", "text", "__proto__", "id", "length"),
)
const { supported } = fc.letrec(tie => ({
  supported: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom(undefined, null, true, 1, "Date", "hole", '{"$nyooom":1,"value":2}'),
    fc.double(),
    fc.bigInt(),
    fc.date(),
    fc.string({ unit: "binary" }),
    fc.array(tie("supported"), { maxLength: 4 }),
    fc.array(fc.tuple(keys, tie("supported")), { maxLength: 4 }).map(Object.fromEntries),
    fc
      .array(fc.tuple(tie("supported"), tie("supported")), { maxLength: 3 })
      .map(pairs => new Map(pairs)),
    fc.array(tie("supported"), { maxLength: 3 }).map(items => new Set(items)),
  ),
}))

test("any supported value reads back equal, and merges into any other", () => {
  fc.assert(
    fc.property(
      supported,
      supported,
      fc.constantFrom("text", 7),
      fc.nat(1),
      (first, second, fallback, version) => {
        const writer = open({ value: fallback }, { version })
        const follower = open({ value: fallback }, { version, storage: writer.storage })
        for (const value of [first, second]) {
          writer.state.value = structuredClone(value)
          flush()
          const reader = open({ value: fallback }, { version, storage: writer.storage })
          expect(snapshot(reader.state.value)).toEqual(value)
          expect(snapshot(follower.state.value)).toEqual(value)
          expect([...writer.faults(), ...reader.faults()]).toEqual([])
        }
      },
    ),
    { numRuns: 400 },
  )
})

test("a JSON-safe value is stored as plain JSON", () => {
  fc.assert(
    fc.property(fc.json(), json => {
      expect(write(JSON.parse(json), [{}]).text).toBe(json)
    }),
  )
})

test("no stored text throws out of the constructor or a read, or is lost", () => {
  const damaged = fc
    .tuple(
      fc.constantFrom(...Object.values(fixtures)),
      fc.nat(200),
      fc.nat(9),
      fc.constantFrom("", "0", '"', "null", "[]", "{}", "-", "9"),
    )
    .map(
      ([text, at, length, patch]) =>
        text.slice(0, at % text.length) + patch + text.slice((at % text.length) + length),
    )
  const envelope = fc.record(
    {
      $nyooom: fc.oneof(fc.constant(1), fc.jsonValue()),
      version: fc.jsonValue(),
      value: fc.jsonValue(),
    },
    { requiredKeys: ["$nyooom"] },
  )
  const texts = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.json(),
    damaged,
    envelope.map(JSON.stringify),
  )
  fc.assert(
    fc.property(
      texts,
      fc.constantFrom("", 0, []),
      fc.constantFrom(undefined, devalue),
      (text, fallback, codec) => {
        const { state, storage, faults } = read(text, fallback, { codec })
        if (faults().length) expect(state.value).toEqual(fallback)
        expect([storage.getItem("value"), storage.writes, {}.polluted]).toEqual([
          text,
          [],
          undefined,
        ])
      },
    ),
    { numRuns: 1500 },
  )
})

describe("depth", () => {
  const nest = (depth, wrap = inner => [inner]) => range(depth).reduce(wrap, 0)

  test.each([inner => [inner], inner => new Map([[1, inner]])])(
    "1,000 levels are fine (%#)",
    wrap => {
      const { text, faults, storage } = write(nest(1000, wrap))
      const follower = open({ value: null }, { storage })
      expect([faults(), follower.faults(), text.length > 2000]).toEqual([[], [], true])
    },
  )

  test.each([1001, 100_000])("%i levels are refused on writing and on reading", depth => {
    const text = "[".repeat(depth) + "]".repeat(depth)
    for (const codec of [undefined, JSON]) {
      expect(write(nest(depth), null, { codec }).faults()).toEqual(["unserializable value"])
      expect(read(text, null, { codec }).faults()).toEqual(["unreadable value"])
    }
    expect(read(`{"$nyooom":1,"value":${text}}`).faults()).toEqual(["unreadable value"])
  })
})

describe.each([
  ["devalue", devalue],
  ["superjson", superjson],
])("%s as the codec", (_, codec) => {
  test.each([0, 2])("stores what the built-in format cannot, at version %i", version => {
    const value = { pattern: /a/g, at: new Date(1), list: [{ id: 1 }] }
    const { storage, text, values, faults } = write(value, null, { codec, version })
    const follower = open({ value: null }, { storage, codec, version })
    expect(version ? JSON.parse(text).text : text).toBe(codec.stringify(value))
    values.value.list.push(values.value.list[0])
    expect([faults(), snapshot(follower.state.value)]).toEqual([[], snapshot(values.value)])
  })
})

test("a codec may keep cycles", () => {
  const cycle = { count: 0 }
  cycle.self = cycle
  const { storage, state } = write(cycle, null, { codec: devalue })
  const follower = open({ value: null }, { storage, codec: devalue })
  state.value.count++
  flush()
  expect(follower.state.value.self.self.count).toBe(1)
})
