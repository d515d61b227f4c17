/** The text of one entry, in both directions. docs/stored-format.md describes it. */

import { checkDepth, decode, encode, MARK } from "../../../format/tags.js"
import { type Dictionary, isFunction, isObject } from "../../../observable/checks.js"
import { copy } from "../../../observable/deep/snapshot.js"
import { Fault, failingAs } from "../../shared/fault.js"
import type { Schema, StoredStateOptions } from "../options.js"

const FORMAT = 1

/** All that decides how one property is read and written. */
export interface Rules {
  _property: string
  _key: string
  _default: unknown
  _options: StoredStateOptions<Dictionary>
}

interface Envelope {
  [MARK]: unknown
  version?: unknown
  value?: unknown
  text?: unknown
}

/** Undefined for text that is not JSON. `trim` also removes a byte-order mark. */
function parseJSON(text: string): unknown {
  try {
    return JSON.parse(text.trim())
  } catch {
    return undefined
  }
}

const isEnvelope = (json: unknown): json is Envelope => isObject(json) && MARK in json

const exceeds = (stored: unknown, known: number): boolean =>
  typeof stored === "number" && stored > known

const startsLikeEnvelope = (text: string): boolean => /^\s*\{\s*"\$nyooom"/.test(text)

const schemaOf = ({ _property, _options: { schema } }: Rules): Schema | undefined =>
  schema && Object.hasOwn(schema, _property) ? schema[_property] : undefined

/** Zod answers with a promise when a refinement throws, too. Its `safeParse` tells the two apart. */
function refusePromise(schema: Schema, value: unknown, promise: Promise<unknown>): never {
  promise.then(undefined, () => {})
  try {
    ;(schema as { safeParse?(value: unknown): unknown }).safeParse?.(value)
  } catch (error) {
    if (!/promise during|async \w+ encountered/i.test(`${error}`)) throw error
  }
  throw new TypeError("Its schema is asynchronous. Use one that is not.")
}

function validate(rules: Rules, value: unknown): unknown {
  const rule = schemaOf(rules)
  if (!rule) return value
  return failingAs("invalid", rules._property, () => {
    // Some schemas are functions too, so the standard interface is tried first.
    const isStandard = "~standard" in rule
    const result = (isStandard ? rule["~standard"].validate(value) : rule(value)) as
      | { issues?: { message: string }[]; value?: unknown; then?: unknown }
      | undefined
    if (isFunction(result?.then)) refusePromise(rule, value, result as Promise<unknown>)
    if (!result) throw new TypeError("Its predicate refused it.")
    if (!isStandard) return value
    const { issues } = result
    if (issues) throw Object.assign(new TypeError(issues[0]?.message), { issues })
    return result.value
  })
}

function readEnvelope(envelope: Envelope, { _options: { codec } }: Rules): unknown {
  if (envelope[MARK] !== FORMAT) throw new SyntaxError("Its format number is damaged.")
  if ("value" in envelope) return decode(envelope.value)
  if (codec && typeof envelope.text === "string")
    return checkDepth(codec.parse(envelope.text), new Set())
  throw new SyntaxError("It has no value, or was written with a codec that this state lacks.")
}

/** Text without an envelope may come from any code. */
function readBare(text: string, json: unknown, { _default, _options }: Rules): unknown {
  const { codec, migrate, version } = _options
  if (codec) {
    try {
      return checkDepth(codec.parse(text), new Set())
    } catch {
      return checkDepth(codec.parse(text.trim()), new Set())
    }
  }
  // A migration may be turning what was an object into a string.
  const wantsText = typeof _default === "string" && !(isObject(json) && migrate && version)
  if (wantsText && typeof json !== "string" && (json !== undefined || !startsLikeEnvelope(text))) {
    return json === undefined ? text.replace(/^\ufeff/, "") : text.trim()
  }
  // Parsing again gives the reason why it failed.
  return checkDepth(json === undefined ? JSON.parse(text.trim()) : json)
}

/** A token or a date that other code has stored bare, as opposed to JSON that was cut short. */
const isBareText = (text: string): boolean => !/^\s*["[{]/.test(text)

/** The value of an entry at the current version, and whether it was migrated. Throws a `Fault`. */
export function readEntry(text: string, rules: Rules): [value: unknown, isMigrated?: boolean] {
  const { _property: property, _options: options } = rules
  const json = parseJSON(text)
  const envelope = isEnvelope(json) ? json : undefined
  const from = (envelope?.version ?? 0) as number
  const version = options.version ?? 0
  if (exceeds(envelope?.[MARK], FORMAT) || exceeds(from, version)) {
    throw new Fault("version", property, new RangeError(`This tab has version ${version}.`))
  }
  const value = failingAs("unreadable", property, () => {
    if (!Number.isInteger(from) || from < 0) throw new SyntaxError("Its version is damaged.")
    if (envelope) return readEnvelope(envelope, rules)
    try {
      return readBare(text, json, rules)
    } catch (error) {
      if (!version || !options.migrate || !isBareText(text)) throw error
      return text.replace(/^\ufeff/, "")
    }
  })
  if (from === version || !options.migrate) return [validate(rules, value)]
  const migrated = failingAs("invalid", property, () =>
    options.migrate?.(value, { property, from }),
  )
  return [validate(rules, migrated), true]
}

/** The value of a text that the schema need not accept, such as an outline. Null gives the default. */
export function readUnchecked(text: string | null, rules: Rules): unknown {
  return text === null ? copy(rules._default) : readEntry(text, withoutSchema(rules))[0]
}

export const withoutSchema = (rules: Rules): Rules => ({
  ...rules,
  _options: { ...rules._options, schema: undefined },
})

const headerOf = ({ _options: { version } }: Rules): string =>
  `{"${MARK}":${FORMAT}${version ? `,"version":${version}` : ""}`

/** The built-in format, in a form that a state with a codec reads too. */
export const writeEnvelope = (value: unknown, rules: Rules): string =>
  `${headerOf(rules)},"value":${encode(value, rules._property)._json}}`

/** The text for a value, which `readEntry` turns into an equal value. Throws a `Fault`. */
export function writeEntry(value: unknown, rules: Rules): string {
  const { _property: property, _options: options } = rules
  const { version } = options
  const header = headerOf(rules)
  const text = failingAs("unserializable", property, () => {
    if (options.codec) {
      const text = options.codec.stringify(checkDepth(copy(value), new Set()))
      if (typeof text !== "string") throw new TypeError("Its codec gave no text.")
      const isBare = !version && !isEnvelope(parseJSON(text))
      return isBare ? text : `${header},"text":${JSON.stringify(text)}}`
    }
    const { _json, _hasTags } = encode(value, property)
    // Under a string default, a bare 5 would read back as "5".
    const wouldReadAsText = typeof rules._default === "string" && typeof value !== "string"
    const isBare = !version && !_hasTags && !wouldReadAsText
    return isBare ? _json : `${header},"value":${_json}}`
  })
  // An invalid value would replace a good entry, only to be thrown out by the next read.
  if (schemaOf(rules)) validate(rules, copy(value))
  return text
}
