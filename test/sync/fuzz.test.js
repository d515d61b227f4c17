/**
 * Three devices edit, undo and meet in pairs at random. Everything that is put in is a token of its
 * own, and a log keeps who added or removed it and what that device knew. From the log alone follows
 * what has to be there in the end, and what must not.
 *
 * SEEDS=2000 runs more of them, and FIRST_SEED chooses where to start.
 */

import { flush, snapshot, undoable } from "nyooom"
import { expect, test } from "vitest"
import * as Y from "yjs"
import { device, reopened } from "./devices.js"

const SEEDS = Number(globalThis.process?.env.SEEDS ?? 30)
const FIRST_SEED = Number(globalThis.process?.env.FIRST_SEED ?? 1)
const STEPS = 60
const OPTIONS = { text: ["notes"] }

const createCard = (id, notes = "") => ({ id, title: id, notes, tags: [], children: [] })

const DEFAULTS = {
  todo: [createCard("first", "abc"), { ...createCard("second"), children: [createCard("third")] }],
  done: [],
  notes: "xyz",
  numbers: [-1, -2],
  point: [0, 0],
  days: {},
  map: new Map([["default", "default"]]),
  set: new Set(["default"]),
}

function createRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1
  return limit => {
    state ^= state << 13
    state ^= state >>> 17
    state ^= state << 5
    return Math.floor(((state >>> 0) / 2 ** 32) * limit)
  }
}

const cardsIn = list => list.flatMap(card => [card, ...cardsIn(card.children)])
const cardsOf = values => cardsIn([...values.todo, ...values.done])
const listsOf = values => [values.todo, values.done, ...cardsOf(values).map(card => card.children)]

/** Each token with the card that holds it, and each field with its value. */
function takeStock(proxy) {
  const values = snapshot(proxy)
  const tokens = new Map()
  const doubled = []
  const fields = new Map([...values.map].map(([key, value]) => [`map ${key}`, value]))
  function add(kind, names, owner) {
    for (const name of names) {
      if (tokens.has(`${kind} ${name}`)) doubled.push(`${kind} ${name}`)
      tokens.set(`${kind} ${name}`, owner)
    }
  }
  function addCards(cards, owner) {
    for (const card of cards) {
      add("card", [card.id], owner)
      add("letter", card.notes, `card ${card.id}`)
      add("tag", card.tags, `card ${card.id}`)
      fields.set(`card ${card.id}`, card.title)
      addCards(card.children, `card ${card.id}`)
    }
  }
  addCards([...values.todo, ...values.done])
  add("letter", values.notes)
  add("number", values.numbers)
  add("list", Object.keys(values.days))
  for (const [day, list] of Object.entries(values.days)) add("day", list, `list ${day}`)
  add("member", values.set)
  return { tokens, doubled, fields }
}

function createEdits(random, onMove) {
  let count = 0
  const pick = items => items[random(items.length)]
  const name = () => `n${++count}`
  const letter = () => String.fromCodePoint((random(3) ? 0x4e00 : 0x20000) + ++count)
  const insert = (list, item) => list.splice(random(list.length + 1), 0, item)
  const takeOut = list => list.splice(random(list.length), 1)[0]
  const withCard = edit => values => cardsOf(values).length && edit(pick(cardsOf(values)))
  const moveWith = copy => values => {
    const card = takeOut(pick(listsOf(values)))
    if (!card) return
    insert(pick(listsOf(values)), copy(card))
    onMove(`card ${card.id}`)
  }
  function type(holder) {
    const letters = [...holder.notes]
    letters.splice(
      random(letters.length + 1),
      random(3),
      ...(random(4) ? [letter(), letter()] : []),
    )
    holder.notes = letters.join("")
  }
  const addCard = values =>
    insert(pick(listsOf(values)), createCard(name(), random(2) ? letter() : ""))
  return Object.entries({
    addCard,
    addAnother: addCard,
    remove: values => takeOut(pick(listsOf(values))),
    move: moveWith(card => card),
    moveAgain: moveWith(card => card),
    moveCopy: moveWith(snapshot),
    sort: values =>
      pick(listsOf(values)).sort((left, right) => (left.title < right.title ? 1 : -1)),
    reverse: values => pick([...listsOf(values), values.numbers]).reverse(),
    filter: values => (values.todo = values.todo.filter(() => random(6))),
    copyAll: values => (values.done = snapshot(values.done)),
    rename: withCard(card => (card.title = name())),
    typeInCard: withCard(type),
    type,
    tag: withCard(card => insert(card.tags, name())),
    untag: withCard(card => takeOut(card.tags)),
    addNumber: values => insert(values.numbers, ++count),
    removeNumber: values => takeOut(values.numbers),
    moveNumber: ({ numbers }) => numbers.length && insert(numbers, takeOut(numbers)),
    setPoint: values => (values.point = [random(3), random(3)]),
    setCoordinate: values => (values.point[random(2)] = random(3)),
    addToDay({ days }) {
      const day = pick(["mon", "tue"])
      days[day] ??= []
      days[day].push(name())
    },
    setKey: values => values.map.set(pick(["default", 1, true]), name()),
    deleteKey: values => values.map.delete(pick(["default", 1, true])),
    addMember: values => values.set.add(name()),
    deleteMember: values => values.set.delete(pick([...values.set])),
  })
}

class Log {
  events = []

  /** Notes what an edit has changed on its own device. */
  note(author, before, after, moved) {
    const add = event => {
      this.events.push({ ...event, author, knew: new Set(author.knows) })
      author.knows.add(this.events.at(-1))
    }
    const wentWithOwner = (owner, stock) => owner && !stock.tokens.has(owner)
    for (const [token, owner] of before.tokens) {
      if (!after.tokens.has(token))
        add({ token, kind: wentWithOwner(owner, after) ? "went" : "removed" })
    }
    for (const [token, owner] of after.tokens) {
      if (!before.tokens.has(token)) add({ token, kind: "added", owner })
      else if (owner !== before.tokens.get(token) || moved.has(token))
        add({ token, kind: "moved", owner })
    }
    for (const field of new Set([...before.fields.keys(), ...after.fields.keys()])) {
      const value = after.fields.get(field)
      if (value !== before.fields.get(field)) add({ field, value })
    }
  }

  about(token, ...kinds) {
    return this.events.filter(event => event.token === token && kinds.includes(event.kind))
  }

  /** The events that no other of them has come after. */
  static latest = events => events.filter(event => !events.some(other => other.knew.has(event)))

  /** Whether it was added to a day's list while another device was deleting that same list. */
  wentWithList(token) {
    const [added] = this.about(token, "added")
    if (!token.startsWith("day")) return false
    const isShared = removal =>
      this.about(added.owner, "added").some(made => removal.knew.has(made) && added.knew.has(made))
    return this.about(added.owner, "removed").some(
      removal => !added.knew.has(removal) && isShared(removal),
    )
  }

  check(final, start) {
    const named = key => new Set(this.events.map(event => event[key]).filter(Boolean))
    const history = token => Log.latest(this.about(token, "added", "removed", "went"))
    for (const token of new Set([...start.tokens.keys(), ...named("token")])) {
      const kinds = history(token).map(event => event.kind)
      const places = Log.latest(this.about(token, "added", "moved"))
      const owners = places.length ? places.map(event => event.owner) : [start.tokens.get(token)]
      const isOwnerGone = owners.some(
        owner => owner?.startsWith("card") && !final.tokens.has(owner),
      )
      const wasRemoved = kinds.includes("removed")
      const returns = this.about(token, "added").length - (start.tokens.has(token) ? 0 : 1)
      // An undo that crosses a removal is a conflict, which either may win.
      const isContested = returns > 0 && this.about(token, "removed", "went").length > 1
      if (isContested || token.startsWith("list") || this.wentWithList(token)) continue
      if (wasRemoved) expect(final.tokens.has(token), `${token} is back`).toBe(false)
      else if (!isOwnerGone && !kinds.includes("went"))
        expect(final.tokens.has(token), `${token} is lost`).toBe(true)
    }
    for (const field of named("field")) {
      const writes = this.events.filter(event => event.field === field)
      const isCard = field.startsWith("card")
      if (isCard && !final.fields.has(field)) continue
      // A card that comes back brings its title along, which is no new write.
      const isRewrite = write =>
        writes.some(earlier => write.knew.has(earlier) && earlier.value === write.value)
      const latest = Log.latest(writes).map(write => write.value)
      const cameBack = isCard && (latest.includes(undefined) || writes.some(isRewrite))
      if (!cameBack) expect(latest, field).toContain(final.fields.get(field))
    }
  }

  /** Characters that two devices have both deleted and both brought back are there twice. */
  checkDoubles({ doubled }) {
    const mayDouble = token =>
      token.startsWith("letter") &&
      new Set(this.about(token, "removed").map(event => event.author)).size > 1
    expect(
      doubled.filter(token => !mayDouble(token)),
      "doubled",
    ).toEqual([])
  }

  /** Undo and redo take out only what the same device has put in, or has taken out before. */
  checkUndo(author, before, after) {
    for (const token of before.tokens.keys()) {
      const isOwn = this.about(token, "added", "removed", "went").some(
        event => event.author === author,
      )
      if (!isOwn) expect(after.tokens.has(token), `undo took out ${token}`).toBe(true)
    }
  }
}

const inOrder = values => JSON.stringify(values, (_, value) => (value?.has ? [...value] : value))

function run(seed, trace) {
  const random = createRandom(seed)
  /** A move within one list changes no owner, but competes with other moves all the same. */
  const moved = new Set()
  const edits = createEdits(random, token => moved.add(token))
  const log = new Log()
  const devices = [0, 1, 2].map(index => {
    const state = device(DEFAULTS, OPTIONS, 1 + index + 3 * random(1000))
    // Without a history, what is removed is deleted at once, which is another path.
    return { index, state, knows: new Set(), history: random(4) ? undoable(state) : undefined }
  })
  const start = takeStock(DEFAULTS)

  function send(from, to) {
    flush()
    trace.push(`${from.index} sends to ${to.index}`)
    const cards = new Map(cardsOf(to.state.values).map(card => [card.id, card]))
    Y.applyUpdate(
      to.state.doc,
      Y.encodeStateAsUpdate(from.state.doc, Y.encodeStateVector(to.state.doc)),
    )
    for (const event of from.knows) to.knows.add(event)
    for (const card of cardsOf(to.state.values))
      if (cards.has(card.id))
        expect(card === cards.get(card.id), `${card.id} keeps its object`).toBe(true)
    checkDevice(to)
  }

  function checkDevice({ state }) {
    expect(inOrder(reopened(state, DEFAULTS, OPTIONS)), "the document").toBe(
      inOrder(snapshot(state.values)),
    )
    expect(state.values.point).toHaveLength(2)
    log.checkDoubles(takeStock(state.values))
  }

  for (let step = 0; step < STEPS; step++) {
    const author = devices[random(3)]
    const choice = random(10)
    if (choice < 2) {
      send(author, devices[(author.index + 1 + random(2)) % 3])
      continue
    }
    const isUndo = choice < 4 && author.history
    for (let left = isUndo ? 1 : 1 + random(2); left--; ) {
      const before = takeStock(author.state.values)
      const travel = random(4) ? "undo" : "redo"
      const [name, edit] = isUndo ? [travel, author.history[travel]] : edits[random(edits.length)]
      edit(author.state.values)
      if (SEEDS === 1)
        trace.push(`${author.index} ${name}: ${inOrder(snapshot(author.state.values))}`)
      const after = takeStock(author.state.values)
      if (isUndo) log.checkUndo(author, before, after)
      log.note(author, before, after, moved)
      moved.clear()
    }
    flush()
    if (!random(8)) checkDevice(author)
  }
  const [a, b, c] = devices
  for (const [from, to] of [
    [a, b],
    [b, c],
    [c, a],
    [a, b],
  ])
    send(from, to)
  for (const { state } of devices) {
    expect(inOrder(snapshot(state.values)), "convergence").toBe(inOrder(snapshot(a.state.values)))
    expect(state.errors).toEqual([])
  }
  trace.push(`end: ${inOrder(snapshot(a.state.values))}`)
  log.check(takeStock(a.state.values), start)
  for (const { state } of devices) state.dispose()
}

test("three devices converge, and nothing is lost, doubled or brought back", () => {
  const failures = []
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
    const trace = []
    try {
      run(seed, trace)
    } catch (error) {
      if (SEEDS === 1) throw new Error(trace.join("\n"), { cause: error })
      failures.push(`seed ${seed}: ${error.message.slice(0, 100)}`)
    }
  }
  expect(failures).toEqual([])
}, 3_600_000)
