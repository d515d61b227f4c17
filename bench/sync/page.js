// The half of the benchmark that runs in the browser. `run.js` gives each call a fresh page.
import { SyncedState } from "nyooom/sync"
import { proxy } from "valtio/vanilla"
import { bind } from "valtio-yjs"
import * as Y from "yjs"

const createItem = id => ({ id, title: `Item number ${id}`, done: false })
const createItems = count => Array.from({ length: count }, (_, id) => createItem(id))

/** Both libraries write to the document in a microtask. */
async function settle() {
  for (let turn = 0; turn < 4; turn++) await null
}

/** Each binds a document, and gives the values that a user would edit. */
const LIBRARIES = {
  nyooom: doc => new SyncedState({}, { doc }).values,
  "valtio-yjs"(doc) {
    const values = proxy({})
    bind(values, doc.getMap("values"))
    return values
  },
}

const indexFor = (items, turn) => (turn * 7919) % items.length

const EDITS = {
  edit(items, turn) {
    items[indexFor(items, turn)].title = `Edit ${turn}`
  },
  push: (items, turn) => items.push(createItem(-turn)),
  move(items, turn) {
    const [item] = items.splice(indexFor(items, turn), 1)
    items.splice(indexFor(items, turn + 1), 0, item)
  },
}

const ROUNDS = 7
const ROUND_TIME = 100
const median = values => values.toSorted((left, right) => left - right)[values.length >> 1]

/** Binds two documents with the same items. The page then has `measureEdit` and `areEqual` for them. */
globalThis.prepareEdits = async (library, count) => {
  const [sender, receiver] = [new Y.Doc(), new Y.Doc()]
  const values = LIBRARIES[library](sender)
  values.items = createItems(count)
  await settle()
  Y.applyUpdate(receiver, Y.encodeStateAsUpdate(sender))
  const received = LIBRARIES[library](receiver)
  const updates = []
  sender.on("update", update => updates.push(update))
  let turn = 0

  /** The milliseconds to make one edit of this kind and to receive one, and the bytes sent. */
  globalThis.measureEdit = async name => {
    const rounds = []
    while (rounds.length < ROUNDS) {
      let made = 0
      const start = performance.now()
      // Pushes are limited in number, so that the list keeps about its size.
      for (const most = name === "push" ? 20 : 500; made < most; ) {
        EDITS[name](values.items, ++turn)
        await settle()
        made++
        if (performance.now() - start > ROUND_TIME) break
      }
      const middle = performance.now()
      for (const update of updates) {
        Y.applyUpdate(receiver, update)
        await settle()
      }
      const end = performance.now()
      const bytes = updates.splice(0).reduce((total, update) => total + update.length, 0)
      rounds.push([middle - start, end - middle, bytes].map(total => total / made))
    }
    const [made, taken, bytes] = [0, 1, 2].map(column => median(rounds.map(round => round[column])))
    return { made, received: taken, bytes }
  }
  globalThis.areEqual = () => JSON.stringify(values) === JSON.stringify(received)
}

globalThis.store = async count => {
  const state = new SyncedState({ items: [] }, { name: "bench" })
  await state.ready
  state.values.items = createItems(count)
  await settle()
  while (state.status.value !== "saved") await new Promise(resolve => setTimeout(resolve, 10))
  return Y.encodeStateAsUpdate(state.doc).length
}

const answer = request =>
  new Promise(resolve => (request.onsuccess = () => resolve(request.result)))

const OPENERS = {
  async nyooom() {
    const state = new SyncedState({ items: [] }, { name: "bench" })
    await state.ready
    globalThis.kept = state
    return state.values.items.length
  },
  async yjs() {
    const database = await answer(indexedDB.open("nyooom.sync:bench"))
    const updates = await answer(database.transaction("updates").objectStore("updates").getAll())
    const doc = new Y.Doc()
    for (const update of updates) Y.applyUpdate(doc, update)
    globalThis.kept = doc
    // An item has an entry of its own, and one for each of its three fields.
    return doc.share.get("nyooom.entries")._map.size / 4
  },
}

globalThis.measureOpening = async (opener, count) => {
  const start = performance.now()
  const found = await OPENERS[opener]()
  const time = performance.now() - start
  if (found !== count) throw new Error(`${opener} opened ${found} items of ${count}.`)
  return time
}
