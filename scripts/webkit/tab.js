import { EventEmitter } from "node:events"
import { setTimeout as wait } from "node:timers/promises"
import { By, Key } from "selenium-webdriver"

const toKey = name =>
  name.length === 1
    ? name.replace("\n", Key.ENTER)
    : Key[{ Backspace: "BACK_SPACE" }[name] ?? name.replace(/\B(?=[A-Z])/g, "_").toUpperCase()]

/** In the page. Code starts from a timer, or microtasks would run between the listeners it calls. */
function begin(id, work) {
  if (!window.driven) {
    window.driven = { errors: [] }
    addEventListener("error", ({ message }) => driven.errors.push(message))
    addEventListener("unhandledrejection", ({ reason }) => driven.errors.push(`${reason}`))
  }
  driven[id] = "running"
  setTimeout(async () => {
    try {
      driven[id] = JSON.stringify({ value: await work() })
    } catch (error) {
      driven[id] = JSON.stringify({ error: `${error}` })
    }
  })
}

let calls = 0

/** One window, with the part of Puppeteer's Page that the tests use. */
export class Tab extends EventEmitter {
  #run
  #url

  constructor(run) {
    super()
    this.#run = run
  }

  mouse = {
    move: (x, y) =>
      this.#act(actions => actions.move({ x: Math.round(x), y: Math.round(y), duration: 0 })),
    down: () => this.#act(actions => actions.press()),
    up: () => this.#act(actions => actions.release()),
  }

  keyboard = {
    down: name => this.#act(actions => actions.keyDown(toKey(name))),
    up: name => this.#act(actions => actions.keyUp(toKey(name))),
    press: name => this.#act(actions => actions.sendKeys(toKey(name))),
    // One command a key, since the driver does not wait for the page between them.
    type: async text => {
      for (const character of text) await this.keyboard.press(character)
    },
  }

  async #act(build) {
    await this.#run(async driver => (await build(driver.actions(), driver)).perform())
  }

  /** If the page unloads before it has answered, the script goes to the next page. */
  async #execute(script) {
    try {
      return await this.#run(driver => driver.executeScript(script))
    } catch (error) {
      if (!error.message.includes("before the unload event")) throw error
      return this.#execute(script)
    }
  }

  /** The work is started and then polled for, so that several tabs can be busy at once. */
  async evaluate(code, ...parameters) {
    const id = ++calls
    const call =
      typeof code === "string"
        ? `(0, eval)(${JSON.stringify(code)})`
        : `(${code})(...${JSON.stringify(parameters)})`
    await this.#execute(`(${begin})(${id}, () => ${call})`)
    for (let delay = 2; ; delay = Math.min(delay * 2, 100)) {
      await wait(delay)
      const [outcome, errors] = await this.#execute(
        `return [window.driven?.[${id}], window.driven?.errors.splice(0)]`,
      )
      for (const message of errors ?? []) this.emit("pageerror", new Error(message))
      if (outcome === "running") continue
      // With no outcome, the code has led to another page.
      const { value, error } = JSON.parse(outcome ?? "{}")
      if (error) throw new Error(error)
      return value
    }
  }

  $eval(selector, read, ...parameters) {
    const found = `document.querySelector(${JSON.stringify(selector)})`
    return this.evaluate(`(${read})(${found}, ...${JSON.stringify(parameters)})`)
  }

  $$eval(selector, read, ...parameters) {
    const found = `[...document.querySelectorAll(${JSON.stringify(selector)})]`
    return this.evaluate(`(${read})(${found}, ...${JSON.stringify(parameters)})`)
  }

  async #until(what, test) {
    for (const began = Date.now(); !(await test()); await wait(20)) {
      if (Date.now() - began > 20_000) throw new Error(`Waited in vain for ${what}.`)
    }
  }

  waitForSelector(selector) {
    return this.#until(selector, () => this.$eval(selector, element => !!element))
  }

  async #load(navigate) {
    await this.#run(navigate)
    await this.#until("the page", () => this.evaluate(() => document.readyState === "complete"))
  }

  goto(url) {
    this.#url = url
    return this.#load(driver => driver.get(url))
  }

  reload() {
    return this.#load(driver => driver.navigate().refresh())
  }

  url() {
    return this.#url
  }

  async #point(selector, then) {
    await this.$eval(selector, element => element.scrollIntoView({ block: "nearest" }))
    await this.#act(async (actions, driver) =>
      then(actions.move({ origin: await driver.findElement(By.css(selector)), duration: 0 })),
    )
  }

  hover(selector) {
    return this.#point(selector, actions => actions)
  }

  async click(selector, { count = 1 } = {}) {
    // Or the clicks would count on from the last.
    if (count === 2) await wait(600)
    return this.#point(selector, actions => (count === 2 ? actions.doubleClick() : actions.click()))
  }

  focus(selector) {
    return this.$eval(selector, element => element.focus())
  }

  async type(selector, text) {
    await this.focus(selector)
    await this.keyboard.type(text)
  }

  close() {
    return this.#run(driver => driver.close())
  }
}
