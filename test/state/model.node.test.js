// Three tabs edit one state over a storage that lags. SEEDS=2000 runs more, and SEED=7 one alone.
import { afterAll, expect, test } from "vitest"
import { endTask, LaggingBrowser } from "../support/lagging-browser.js"

/** In these, several previews cross a save, or a repaired entry equals one by chance. */
const RARE_SEEDS = [327, 340, 405, 1157, 1349, 1365]
const SEEDS = process.env.SEED
  ? [Number(process.env.SEED)]
  : [...new Set([...Array(Number(process.env.SEEDS ?? 30)).keys(), ...RARE_SEEDS])]
const STEPS = 150

const { now } = Date
afterAll(() => (Date.now = now))

const DEFAULTS = {
  todo: [],
  done: [],
  board: {
    columns: [
      { id: "left", cards: [] },
      { id: "right", cards: [] },
    ],
  },
  tree: [],
  point: [0, 0, 0],
  pair: [0, 0],
  count: 0,
}
const hasTitles = cards => cards.every(card => card.title)
const OPTIONS = { merge: true, schema: { todo: hasTitles, done: hasTitles } }

const listsOf = ({ todo, done, board }) => [todo, done, ...board.columns.map(({ cards }) => cards)]
const cardsOf = values => listsOf(values).flatMap(list => [...list])
const nodesOf = nodes => nodes.flatMap(node => [node, ...nodesOf(node.children)])
const itemsOf = values => [...cardsOf(values), ...nodesOf(values.tree)]
const branchesOf = ({ tree }) => [tree, ...nodesOf(tree).map(node => node.children)]

function createRandom(seed) {
  let state = seed * 2654435761 + 1
  return limit => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0
    return Math.floor((state / 2 ** 32) * limit)
  }
}

/** What has to be there in the end. Each tab writes fields of its own, so no edit may lose to another. */
class Model {
  kept = new Set()
  gone = new Set()
  fields = new Map()
  point = [0, 0, 0]
  count = 0
  /** From a reset until all have heard of it, an edit may count as made before it or after. */
  isResetting = false
}

async function run(seed) {
  const random = createRandom(seed)
  const pick = items => items[random(items.length)]
  const browser = new LaggingBrowser()
  const model = new Model()
  const faults = []
  let serial = 0
  Date.now = () => browser.now

  function start(tab) {
    tab.state = new tab.page.nyooom.StoredState(DEFAULTS, OPTIONS)
    tab.state.addEventListener("error", ({ reason }) => reason === "invalid" || faults.push(reason))
    return tab
  }
  const tabs = [0, 1, 2].map(index => start({ index, page: browser.open(), updates: 0 }))

  const insert = (list, item) => list.splice(random(list.length + 1), 0, item)
  function create(list, fields) {
    const id = ++serial
    insert(list, { id, ...fields })
    if (!model.isResetting) model.kept.add(id)
  }
  const takeOut = (lists, item) => {
    const list = lists.find(each => each.includes(item))
    return list.splice(list.indexOf(item), 1)[0]
  }
  function mend({ state }) {
    for (const card of cardsOf(state.values)) if (!card.title) card.title = "mended"
  }

  const EDITS = {
    add: values => create(pick(listsOf(values)), { title: "card" }),
    addBlank: values => random(3) || create(values.todo, { title: "" }),
    addNode: values => create(pick(branchesOf(values)), { children: [] }),
    mend: (_, tab) => mend(tab),
    edit(values, { index }) {
      const item = pick(itemsOf(values))
      if (!item) return
      item[`by${index}`] = ++serial
      model.fields.set(`${item.id} by${index}`, model.isResetting ? undefined : serial)
    },
    move(values) {
      const card = pick(cardsOf(values).filter(({ title }) => title))
      if (!card) return
      const moved = takeOut(listsOf(values), card)
      insert(pick(listsOf(values)), random(3) ? moved : { ...moved })
    },
    moveNode(values) {
      const node = pick(nodesOf(values.tree))
      if (!node) return
      takeOut(branchesOf(values), node)
      insert(pick(branchesOf(values)), node)
    },
    remove(values) {
      const card = !random(2) && pick(cardsOf(values))
      if (!card) return
      if (values.todo.includes(card)) values.todo = values.todo.filter(other => other !== card)
      else takeOut(listsOf(values), card)
      model.kept.delete(card.id)
      model.gone.add(card.id)
    },
    sort: values =>
      random(2) ? pick(listsOf(values)).sort((a, b) => a.id - b.id) : values.tree.reverse(),
    setPlace(values, { index }) {
      values.point[index] = ++serial
      model.point[index] = model.isResetting ? undefined : serial
    },
    assignPair: values => (values.pair = Array(2).fill(++serial)),
    count(_, tab) {
      tab.updates++
      tab.state
        .update(values => values.count++)
        .then(
          () => tab.updates--,
          fault => faults.push(fault),
        )
      model.count = model.isResetting ? Number.NaN : model.count + 1
    },
  }

  async function rest() {
    await browser.rest()
    model.isResetting = false
  }

  const EVENTS = {
    rest,
    dispose(tab) {
      mend(tab)
      tab.state.dispose()
      start(tab)
    },
    async reload(tab) {
      // Both limits are in docs/stored-state.md: a count on leaving, and closing right after a save.
      if (tab.updates) return
      if (browser.log.findLast(({ key }) => key === "nyooom:revision")?.page === tab.page) {
        await browser.hearAll()
        if (Object.keys(browser.stored).some(key => key.startsWith("nyooom:note:"))) await rest()
      }
      mend(tab)
      await tab.page.close()
      tab.page = browser.open()
      start(tab)
    },
    reset({ state }) {
      if (random(4)) return
      for (const { id } of itemsOf(state.values)) model.gone.add(id)
      state.reset()
      Object.assign(model, { kept: new Set(), fields: new Map(), point: [], isResetting: true })
      model.count = Number.NaN
    },
  }

  for (let step = 0; step < STEPS; step++) {
    const tab = pick(tabs)
    const kind = random(20)
    browser.now += 2
    if (kind < 7) {
      do pick(Object.values(EDITS))(tab.state.values, tab)
      while (!random(3))
    } else if (kind < 12) await tab.page.hear(1 + random(6))
    else if (kind < 18) await tab.page.work()
    else await pick(Object.values(EVENTS))(tab)
    await endTask()
  }
  await rest()
  tabs.forEach(mend)
  await endTask()
  await rest()

  const all = [...tabs, start({ page: browser.open() })]
  const [values, ...others] = all.map(({ page, state }) => page.nyooom.snapshot(state.values))
  const ids = itemsOf(values).map(({ id }) => id)
  const wrongFields = [...model.fields].filter(([name, value]) => {
    const [id, field] = name.split(" ")
    const item = itemsOf(values).find(each => `${each.id}` === id)
    return item && value && item[field] !== value
  })
  expect(others).toEqual([values, values, values])
  expect({
    faults,
    statuses: all.map(({ state }) => state.status.value),
    leftovers: Object.keys(browser.stored).filter(key => /^nyooom:(?!revision)/.test(key)),
    lost: [...model.kept].filter(id => !ids.includes(id)),
    doubled: ids.filter((id, index) => ids.indexOf(id) !== index),
    back: ids.filter(id => model.gone.has(id)),
    wrongFields,
    point: values.point,
    pair: values.pair,
    count: values.count,
  }).toEqual({
    faults: [],
    statuses: Array(4).fill("saved"),
    leftovers: [],
    lost: [],
    doubled: [],
    back: [],
    wrongFields: [],
    point: [0, 1, 2].map(index => model.point[index] ?? expect.any(Number)),
    pair: [values.pair[0], values.pair[0]],
    count: Number.isNaN(model.count) ? expect.any(Number) : model.count,
  })
}

test.each(SEEDS)("three tabs converge, and lose, double and bring back nothing: seed %i", run)
