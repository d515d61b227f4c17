// The data, and all that changes it. These are plain arrays and objects, changed in plain ways.
import { undoable } from "nyooom"
import { SyncedState } from "nyooom/sync"

// Defaults are never written, so a new device overwrites nothing, and a deleted card stays deleted.
const DEFAULTS = {
  title: "Launch plan",
  columns: [
    {
      id: "to-do",
      title: "To do",
      cards: [
        { id: "invite", title: "Invite a teammate", notes: "Open this link in another browser." },
        { id: "offline", title: "Work offline", notes: "Stop the server, edit, and start it." },
      ],
    },
    {
      id: "doing",
      title: "Doing",
      cards: [{ id: "notes", title: "Write together", notes: "Two can type here at once." }],
    },
    { id: "done", title: "Done", cards: [{ id: "start", title: "Start the board", notes: "" }] },
  ],
}

export function openBoard(token) {
  // Each token has its own copy in this browser, so that one cannot read or write through another.
  const state = new SyncedState(DEFAULTS, { name: `board:${token}`, text: ["title", "notes"] })
  const columnOf = card => state.values.columns.find(column => column.cards.includes(card))

  function add(column, title) {
    column.cards.push({ id: crypto.randomUUID(), title, notes: "" })
  }

  /** Says whether the card was still there. Someone else may have deleted it. */
  function remove(card) {
    const cards = columnOf(card)?.cards
    cards?.splice(cards.indexOf(card), 1)
    return !!cards
  }

  // Taking an object out and putting it in is a move: what others type in it meanwhile goes along.
  function move(card, column, index) {
    if (column.cards[index] !== card && remove(card)) column.cards.splice(index, 0, card)
  }

  return { state, history: undoable(state), columnOf, add, remove, move }
}
