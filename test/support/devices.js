import { once } from "node:events"
import { connect, createServer } from "node:net"
import { afterAll, beforeAll, expect, onTestFinished } from "vitest"
import { launchBrowser } from "../../scripts/browsers.js"
import { EDIT } from "./board.js"
import { browserName, expectTexts } from "./pages.js"

/**
 * One device's way to a server, as a relay on a port of its own. `cut` drops and refuses its
 * WebSockets and lets pages through, which no setting does alike in all three engines.
 */
export async function openLine(server) {
  const sockets = new Set()
  let isCut = false
  const relay = createServer(near => {
    near.on("error", () => {})
    near.once("data", request => {
      const isWebSocket = /^upgrade: websocket/im.test(request)
      if (isWebSocket && isCut) return near.destroy()
      if (isWebSocket) sockets.add(near)
      const far = connect(server.port, "127.0.0.1").on("error", () => near.destroy())
      far.write(request)
      near.on("close", () => far.destroy())
      near.pipe(far).pipe(near)
    })
  })
  await once(relay.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => relay.close())
  return {
    port: relay.address().port,
    mend: () => (isCut = false),
    cut() {
      isCut = true
      for (const socket of sockets) socket.destroy()
    },
  }
}

/** Firefox reports a WebSocket that fails as if it were an uncaught error. */
const SOCKET_NOTICE =
  /^(Firefox can’t establish a connection to the server at|The connection to) ws:/

/**
 * Starts a browser for the tests of one file. Each device is a profile of its own, which shares no
 * storage and no channel with another. An uncaught error or a warning of nyooom fails the test.
 */
export function useDevices() {
  let browser
  beforeAll(async () => {
    browser = await launchBrowser(browserName)
  })
  afterAll(() => browser?.close())

  return async function openDevice(url, prepare = () => {}) {
    const profile = await browser.createBrowserContext()
    const errors = []
    onTestFinished(async () => {
      await profile.close()
      expect(errors).toEqual([])
    })
    const page = await profile.newPage()
    page.on("pageerror", ({ message }) => SOCKET_NOTICE.test(message) || errors.push(message))
    page.on("console", entry => entry.text().startsWith("nyooom: ") && errors.push(entry.text()))
    await prepare(page)
    await page.goto(url)
    return page
  }
}

// The rest works the board's page.

export const linkTo = ({ port }, token = EDIT) => `http://127.0.0.1:${port}/#token=${token}`

/** The titles of the cards that a new board has. */
export const [INVITE, OFFLINE, NOTES, START] = [
  "Invite a teammate",
  "Work offline",
  "Write together",
  "Start the board",
]
export const NEW_BOARD = [[INVITE, OFFLINE], [NOTES], [START]]

export const cardsOf = page =>
  page.$$eval(".column", columns =>
    columns.map(column => [...column.querySelectorAll(".title")].map(title => title.textContent)),
  )

export const expectCards = (page, expected) => expect.poll(() => cardsOf(page)).toEqual(expected)
export const expectSaved = page => expectTexts(page, ".status", ["Saved"])
export const expectOffline = page => expectTexts(page, ".status", ["Offline, kept on this device"])

export const expectValue = (page, selector, expected) =>
  expect.poll(() => page.$eval(selector, field => field.value)).toBe(expected)

export const addCard = (page, column, title) => page.type(`#${column} .add input`, `${title}\n`)

export async function moveCard(page, id, ...directions) {
  for (const direction of directions) {
    // Firefox fires no focus event in a window behind another, so there the page cannot keep it.
    await page.focus(`#grip-${id}`)
    await page.keyboard.press(`Arrow${direction}`)
  }
}

/** Opens a card, with the caret in its notes at `offset`, or else at their end. */
export async function openNotes(page, id, offset = 1e6) {
  await page.click(`#open-${id}`)
  await page.waitForSelector("dialog[open]")
  await page.focus("textarea")
  await page.evaluate(at => document.activeElement.setSelectionRange(at, at), offset)
}

export async function closeCard(page) {
  await page.click("dialog .primary")
  await expectTexts(page, "dialog", [])
}

export async function deleteCard(page, id) {
  await openNotes(page, id)
  await page.click("dialog .danger")
}
