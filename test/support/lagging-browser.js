// A browser in which a test decides when each tab hears of a write, and when it gets the fence.
// Each page runs its own copy of the library. As in Chromium, all writes have one order, each tab
// reads a copy of storage that follows it, and a tab's own write hides earlier ones to that key.
import { build } from "esbuild"
import { projectPath } from "./consumer.js"

const GLOBALS = `globalThis window top document localStorage indexedDB
  setTimeout clearTimeout setInterval clearInterval`.split(/\s+/)

const { outputFiles } = await build({
  stdin: {
    contents: 'export { snapshot, StoredState } from "./src/index.ts"',
    resolveDir: projectPath(),
  },
  bundle: true,
  write: false,
  globalName: "nyooom",
  target: "es2022",
  dropLabels: ["DEV"],
})
const loadLibrary = new Function(...GLOBALS, `${outputFiles[0].text}; return nyooom`)

/** Lets all microtasks run. */
export const endTask = () => new Promise(resolve => process.nextTick(resolve))

function createTarget() {
  const listeners = []
  return {
    addEventListener(type, listener) {
      if (!listeners.some(each => each[0] === type && each[1] === listener))
        listeners.push([type, listener])
    },
    removeEventListener(type, listener) {
      const index = listeners.findIndex(each => each[0] === type && each[1] === listener)
      if (index >= 0) listeners.splice(index, 1)
    },
    async dispatch(event) {
      let isStopped = false
      event.stopImmediatePropagation = () => (isStopped = true)
      for (const [type, listener] of [...listeners]) {
        if (type !== event.type || isStopped) continue
        if (listener.handleEvent) listener.handleEvent(event)
        else listener(event)
        await endTask()
      }
    },
  }
}

class Page {
  /** The database's answers that wait to be delivered. */
  tasks = []
  timers = new Set()
  window = createTarget()
  document = createTarget()
  /** For each key, the place in the browser's log of this page's last write. */
  #written = new Map()

  constructor(browser) {
    this.browser = browser
    this.heard = browser.log.length
    this.storage = this.#createStorage()
    const start = (run, delay = 0) => {
      const timer = { run, time: browser.now + delay }
      this.timers.add(timer)
      return timer
    }
    const scope = {
      window: this.window,
      top: this.window,
      document: this.document,
      localStorage: this.storage,
      indexedDB: { open: () => this.#openDatabase() },
      setTimeout: start,
      clearTimeout: timer => this.timers.delete(timer),
      // Its one use is the fence's time limit, which no test reaches.
      setInterval() {},
      clearInterval() {},
    }
    scope.globalThis = scope
    this.nyooom = loadLibrary(...GLOBALS.map(name => scope[name]))
  }

  #createStorage() {
    const write = (key, text) => {
      if (storage.getItem(key) === text) return
      // A write that changes only the tab's own copy sends no event.
      const oldValue = this.browser.stored[key] ?? null
      const isSilent = oldValue === text
      setText(storage, key, text)
      setText(this.browser.stored, key, text)
      this.#written.set(key, this.browser.log.push({ key, text, oldValue, page: this, isSilent }))
    }
    const storage = Object.create({
      getItem: key => (Object.hasOwn(storage, key) ? storage[key] : null),
      setItem: write,
      removeItem: key => write(key, null),
    })
    return Object.assign(storage, this.browser.stored)
  }

  #openDatabase() {
    const request = { result: { close() {}, transaction: () => this.#createTransaction() } }
    this.tasks.push(() => request.onsuccess())
    return request
  }

  #createTransaction() {
    const { browser } = this
    const requests = []
    const release = event => {
      browser.locks = browser.locks.filter(other => other !== transaction)
      this.tasks.push(() => transaction[event]())
    }
    const store = {
      get: () => requests[requests.push(createTarget()) - 1],
      put: revision => (browser.revision = revision),
    }
    const transaction = {
      page: this,
      objectStore: () => store,
      commit: () => release("oncomplete"),
      abort: () => release("onabort"),
      answer: () =>
        Object.assign(requests.shift(), { result: browser.revision }).dispatch({ type: "success" }),
    }
    browser.locks.push(transaction)
    return transaction
  }

  /** Takes in the next `count` writes, each with its event. */
  async hear(count = Infinity) {
    const { log } = this.browser
    for (const end = this.heard + count; this.heard < Math.min(end, log.length); ) {
      const { key, text, oldValue, page, isSilent } = log[this.heard++]
      if (page === this || isSilent) continue
      if (!(this.#written.get(key) > this.heard)) setText(this.storage, key, text)
      await this.window.dispatch({
        type: "storage",
        key,
        oldValue,
        newValue: text,
        storageArea: this.storage,
      })
    }
  }

  /** Runs the timers that are due, and one step of the database. */
  async work() {
    for (const timer of [...this.timers]) {
      if (timer.time <= this.browser.now && this.timers.delete(timer)) timer.run()
    }
    if (this.tasks.length) this.tasks.shift()()
    else if (this.browser.locks[0]?.page === this) await this.browser.locks[0].answer()
    await endTask()
  }

  async close() {
    await this.window.dispatch({ type: "pagehide" })
    this.browser.pages = this.browser.pages.filter(page => page !== this)
    this.browser.locks = this.browser.locks.filter(({ page }) => page !== this)
  }
}

function setText(entries, key, text) {
  if (text === null) delete entries[key]
  else entries[key] = text
}

export class LaggingBrowser {
  /** The test makes `Date.now` give this. */
  now = 1.8e12
  stored = {}
  log = []
  pages = []
  /** The transactions that wait. The first has the lock. */
  locks = []
  revision

  open() {
    const page = new Page(this)
    this.pages.push(page)
    return page
  }

  async hearAll() {
    for (const page of this.pages) await page.hear()
  }

  /** Lets everything come to rest, and then some seconds pass. */
  async rest() {
    const isBusy = page => page.heard < this.log.length || page.tasks.length || page.timers.size
    for (let round = 0; this.locks.length || this.pages.some(isBusy); round++) {
      if (round > 1000) throw new Error("The tabs never come to rest.")
      this.now += 10
      await this.hearAll()
      for (const page of this.pages) await page.work()
    }
    this.now += 3000
  }
}
