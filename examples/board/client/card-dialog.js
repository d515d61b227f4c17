import { computed, flush, html, property } from "nyooom"

const { button, dialog, div, form, input, label, option, select, textarea } = html

export function CardDialog(board, card, canEdit, onClose) {
  const { columns } = board.state.values
  const columnId = computed({
    get: () => board.columnOf(card)?.id,
    set(id) {
      const column = columns.find(column => column.id === id)
      board.move(card, column, column.cards.length)
    },
  })

  function close() {
    onClose()
    // The browser would give the focus back itself, but a card that has moved is a new element.
    document.getElementById(`open-${card.id}`)?.focus()
  }

  function remove() {
    const column = board.columnOf(card)
    board.remove(card)
    // Nothing behind a modal dialog takes the focus, so let the dialog go first.
    flush()
    document.getElementById(column.id).focus()
  }

  return dialog(
    { modal: true, ariaLabel: "Card", close },
    form(
      { method: "dialog" },
      // These are ordinary bindings. The `text` option is what lets two people type at once.
      label("Title", input({ value: property(card, "title"), readOnly: !canEdit })),
      label("Notes", textarea({ value: property(card, "notes"), readOnly: !canEdit, rows: 8 })),
      label(
        "Column",
        select(
          { value: columnId, disabled: !canEdit },
          columns.map(({ id, title }) => option({ value: id }, title)),
        ),
      ),
      div(
        { class: "actions" },
        canEdit && button("Delete", { type: "button", class: "danger", click: remove }),
        button("Close", { class: "primary" }),
      ),
    ),
  )
}
