import { fragment, html, when } from "nyooom"
import { openBoard } from "./board.js"
import { BoardPage } from "./board-page.js"
import { connect } from "./connection.js"

const { button, form, h1, input, label, main, p } = html

// The token is in the address after the #, a part that browsers do not send with a request.
const token = new URLSearchParams(location.hash.slice(1)).get("token")
addEventListener("hashchange", () => location.reload())

function signIn(event) {
  event.preventDefault()
  location.hash = new URLSearchParams(new FormData(event.target))
}

const SignIn = problem =>
  main(
    { class: "gate" },
    h1("Open the board"),
    p("The server prints two links when it starts. Follow one, or enter its token."),
    form(
      { submit: signIn },
      label("Token", input({ name: "token", required: true, autocomplete: "off" })),
      button({ class: "primary" }, "Open"),
    ),
    problem && p({ class: "problem", role: "alert" }, problem),
  )

// The browser's own undo knows nothing of other people's typing, so it keeps only the drafts.
function undoByKey(event, history) {
  const isInDraft = event.target.closest(".add") && event.target.value
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isInDraft) return
  const action = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()]
  if (!action) return
  event.preventDefault()
  history[action]()
}

async function App() {
  const board = openBoard(token)
  await board.state.ready
  const { access, status } = connect(board.state, token)
  addEventListener("keydown", event => undoByKey(event, board.history))
  const views = {
    unknown: () => main({ class: "gate" }, h1("Connecting…")),
    refused: () => SignIn("The server does not know this token."),
    readonly: () => BoardPage(board, status, false),
    "read-write": () => BoardPage(board, status, true),
  }
  return Object.entries(views).map(([name, view]) => when(() => access.value === name, view))
}

// Without the worker, as in some private windows, the page needs the server to open.
navigator.serviceWorker?.register("service-worker.js").catch(console.warn)
document.body.append(fragment(token ? await App() : SignIn()))
