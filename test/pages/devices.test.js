import { once } from "node:events"
import { createServer } from "node:http"
import { fileURLToPath } from "node:url"
import { setupWSConnection } from "@y/websocket-server/utils"
import { build } from "esbuild"
import { expect, onTestFinished, test, vi } from "vitest"
import { WebSocketServer } from "ws"
import { EDIT, startServer, VIEW } from "../support/board.js"
import {
  addCard,
  cardsOf,
  closeCard,
  deleteCard,
  expectCards,
  expectOffline,
  expectSaved,
  expectValue,
  INVITE,
  linkTo,
  moveCard,
  NOTES,
  OFFLINE,
  openLine,
  openNotes,
  START,
  useDevices,
} from "../support/devices.js"
import { expectTexts, textsOf } from "../support/pages.js"

// Most of these tests start two or three browser profiles and a server.
vi.setConfig({ testTimeout: 120_000 })

const openDevice = useDevices()

async function openBoard(server, token) {
  const page = await openDevice(linkTo(server, token))
  await expectSaved(page)
  return page
}

const expectSame = (one, other) =>
  expect.poll(async () => `${await cardsOf(one)}` === `${await cardsOf(other)}`).toBe(true)

// A click by the driver waits for a frame, and Firefox draws few in a window behind another.
const pressUndo = page =>
  page.$eval("#undo", button => (button.disabled ? "nothing left" : button.click()))

test("edits made offline, before and after a reload, meet those of another device", async () => {
  const server = await startServer()
  const line = await openLine(server)
  const [away, home] = [await openBoard(line), await openBoard(server)]
  line.cut()
  await expectOffline(away)

  await openNotes(away, "notes", 0)
  await away.keyboard.type("A ")
  await closeCard(away)
  await moveCard(away, "offline", "Right", "Right")
  await addCard(away, "to-do", "a1")
  await away.reload()
  await expectOffline(away)
  await expectCards(away, [[INVITE, "a1"], [NOTES], [START, OFFLINE]])
  await addCard(away, "doing", "a2")
  await moveCard(away, "invite", "Right")

  await openNotes(home, "notes")
  await home.keyboard.type(" H")
  await closeCard(home)
  await moveCard(home, "notes", "Left")
  await deleteCard(home, "invite")
  await expectCards(home, [[NOTES, OFFLINE], [], [START]])

  line.mend()
  for (const page of [away, home]) {
    await expectCards(page, [[NOTES, "a1"], ["a2"], [START, OFFLINE]])
    await expectTexts(page, "#open-notes .notes", ["A Two can type here at once. H"])
    await expectSaved(page)
  }
})

test("two type in one note while it moves, and undo takes out only one's own", async () => {
  const server = await startServer()
  const [one, other] = [await openBoard(server), await openBoard(server)]
  await openNotes(one, "notes", 3)
  await openNotes(other, "notes", 12)
  await Promise.all([one.keyboard.type(" of us"), other.keyboard.type(" words")])
  for (const page of [one, other])
    await expectValue(page, "textarea", "Two of us can type words here at once.")

  await closeCard(one)
  await moveCard(one, "notes", "Right")
  await expectValue(other, "select", "done")
  await other.keyboard.type("!")
  await expectTexts(one, "#done #open-notes .notes", ["Two of us can type words! here at once."])

  // How many steps the typing made depends on the pauses in it.
  await expect.poll(() => pressUndo(one)).toBe("nothing left")
  await expectValue(other, "textarea", "Two can type words! here at once.")
  await expectValue(other, "select", "doing")

  await deleteCard(one, "notes")
  await expectTexts(other, "dialog", [])
  await pressUndo(one)
  await expectTexts(other, "#open-notes .notes", ["Two can type words! here at once."])
  expect(await textsOf(other, "dialog")).toEqual([])
})

test("nothing is lost when the server is killed with SIGKILL and started again", async () => {
  const server = await startServer()
  const [one, other] = [await openBoard(server), await openBoard(server)]
  await addCard(one, "done", "b4")
  await deleteCard(other, "start")
  await server.kill()
  for (const page of [one, other]) await expectOffline(page)
  await addCard(one, "to-do", "x")
  await addCard(other, "doing", "y")
  await moveCard(one, "notes", "Left")
  await moveCard(other, "notes", "Right")

  const second = await server.restart()
  for (const page of [one, other]) await expectSaved(page)
  await expectSame(one, other)
  const cards = await cardsOf(one)
  expect(cards.flat().sort()).toEqual([INVITE, OFFLINE, NOTES, "b4", "x", "y"].sort())

  // On another port the two devices cannot find the server, so all has to come from its files.
  await second.kill()
  const third = await startServer({ DATA_FOLDER: server.folder })
  await expectCards(await openBoard(third), cards)
})

test("the page opens with its cards while there is no server", async () => {
  const server = await startServer()
  const page = await openBoard(server)
  await addCard(page, "done", "x")
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}))
  await server.kill()
  await page.reload()
  await expectOffline(page)
  await expectCards(page, [[INVITE, OFFLINE], [NOTES], [START, "x"]])
})

test("a wrong token shows no card, and the read-only one follows but cannot edit", async () => {
  const server = await startServer()
  const editor = await openBoard(server, EDIT)
  await addCard(editor, "done", "secret")
  await expectSaved(editor)

  const guest = await openDevice(linkTo(server, "wrong"))
  await expectTexts(guest, "[role=alert]", ["The server does not know this token."])
  expect(await textsOf(guest, ".card")).toEqual([])

  await guest.type("input", `${VIEW}\n`)
  await expectTexts(guest, ".badge", ["View only"])
  await moveCard(editor, "invite", "Right")
  await expectCards(guest, [[OFFLINE], [INVITE, NOTES], [START, "secret"]])
  expect(await textsOf(guest, ".grip, .add, #undo, h1 input")).toEqual([])
  await openNotes(guest, "notes")
  await guest.keyboard.type("no")
  await expectValue(guest, "textarea", "Two can type here at once.")
})

async function startYWebsocket() {
  const input = fileURLToPath(new URL("fixtures/y-websocket.js", import.meta.url))
  const { outputFiles } = await build({ entryPoints: [input], bundle: true, write: false })
  const server = createServer(({ url }, response) => {
    const isScript = url === "/main.js"
    response.setHeader("content-type", `text/${isScript ? "javascript" : "html"}; charset=utf-8`)
    response.end(isScript ? outputFiles[0].text : '<script type="module" src="/main.js"></script>')
  })
  new WebSocketServer({ server }).on("connection", setupWSConnection)
  await once(server.listen(0, "127.0.0.1"), "listening")
  onTestFinished(() => server.close())
  return server.address()
}

test("y-websocket's provider works as well, also for edits made offline", async () => {
  const server = await startYWebsocket()
  const line = await openLine(server)
  const away = await openDevice(`http://127.0.0.1:${line.port}/`)
  const home = await openDevice(`http://127.0.0.1:${server.port}/`)
  await home.waitForSelector("#left")
  await home.evaluate(() => values.left.push({ id: 1, notes: "tea" }, { id: 2, notes: "milk" }))
  await expectTexts(away, "#left li", ["tea", "milk"])

  line.cut()
  await away.evaluate(() => (values.left[0].notes = "green tea"))
  await away.reload()
  await expectTexts(away, "#left li", ["green tea", "milk"])
  await home.evaluate(() => {
    values.right.push(values.left.shift())
    values.right[0].notes += ", hot"
  })
  await expectTexts(home, "#right li", ["tea, hot"])

  line.mend()
  for (const page of [away, home]) {
    await expectTexts(page, "#right li", ["green tea, hot"])
    await expectTexts(page, "#left li", ["milk"])
  }
})
