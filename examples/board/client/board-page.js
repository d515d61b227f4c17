import { each, effect, given, handle, html, observable, property } from "nyooom"
import { CardDialog } from "./card-dialog.js"
import { createMover } from "./moving.js"

const { button, div, form, h1, h2, header, input, li, main, p, section, span, ul } = html

const STATUS_TEXTS = {
  connecting: "Connecting…",
  following: "Up to date",
  saved: "Saved",
  saving: "Saving…",
  offline: "Offline, kept on this device",
  unsaved: "Offline, and not saved",
}

function Status(status) {
  const text = status.map(name => STATUS_TEXTS[name])
  // A screen reader is told of being offline, and not of the saving of each key.
  const warning = () => (["offline", "unsaved"].includes(status.value) ? text.value : "")
  return [p({ class: ["status", status] }, text), p({ class: "unseen", role: "status" }, warning)]
}

const not = source => source.map(value => !value)

export function BoardPage(board, status, canEdit) {
  const { state, history } = board
  const mover = createMover(board)
  const openCard = observable(null)
  // The dialog follows its card from column to column, and closes when anyone deletes it.
  effect(() => {
    if (!board.columnOf(openCard.value)) openCard.value = null
  })

  const Card = card =>
    li(
      { class: "card" },
      canEdit && mover.card(card),
      button(
        { class: "open", click: () => (openCard.value = card) },
        mover.keepFocus(`open-${card.id}`),
        span({ class: "title" }, () => card.title || "Untitled"),
        span({ class: "notes" }, () => card.notes),
      ),
      canEdit && button({ class: "grip" }, mover.grip(card)),
    )

  function AddCard(column) {
    const draft = observable("")
    function submit() {
      if (draft.value.trim()) board.add(column, draft.value.trim())
      draft.value = ""
    }
    return form(
      { class: "add", submit: handle(submit) },
      input({ value: draft, placeholder: "Add a card", ariaLabel: `New card in ${column.title}` }),
      button("Add", { disabled: draft.map(text => !text.trim()) }),
    )
  }

  const Column = column =>
    section(
      { class: "column", id: column.id, tabIndex: -1 },
      mover.column(column),
      h2(
        column.title,
        " ",
        span({ class: "count" }, () => column.cards.length),
      ),
      ul(each(property(column, "cards"), Card)),
      canEdit && AddCard(column),
    )

  const title = state.property("title")
  return [
    header(
      h1(canEdit ? input({ class: "name", value: title, ariaLabel: "Title of the board" }) : title),
      Status(status),
      canEdit
        ? div(
            { class: "actions" },
            button("Undo", { id: "undo", click: history.undo, disabled: not(history.canUndo) }),
            button("Redo", { id: "redo", click: history.redo, disabled: not(history.canRedo) }),
          )
        : p({ class: "badge" }, "View only"),
    ),
    main(
      div({ class: "columns" }, each(state.property("columns"), Column)),
      canEdit && mover.Help(),
      given(openCard, card =>
        CardDialog(board, card.value, canEdit, () => (openCard.value = null)),
      ),
    ),
  ]
}
