// Moves cards by mouse, finger and keyboard. Its methods give attributes for the page's elements.
import { computed, html, observable, selector } from "nyooom"

const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] }
/** Pixels that a pointer has to travel, before a click becomes a drag. */
const DRAG_DISTANCE = 5
/** Pixels from the window's top and bottom, within which a drag scrolls the page. */
const SCROLL_MARGIN = 48
const SCROLL_STEP = 10

export function createMover(board) {
  const { values } = board.state
  const announcement = observable("")
  /** During a drag: the card, how far it has come, and the column and index where it would land. */
  const drag = observable(null)

  // A card that changes columns gets new elements, whoever moved it. They take over the focus.
  let focusedId
  addEventListener("focusin", event => (focusedId = event.target.id))
  addEventListener("pointerdown", () => (focusedId = undefined))
  const keepFocus = id => ({ id, focus: id === focusedId })

  function move(card, column, index) {
    board.move(card, column, index)
    const place = `${column.cards.indexOf(card) + 1} of ${column.cards.length}`
    announcement.value = `${card.title} is now ${place} in ${column.title}.`
  }

  function moveByKey(event, card) {
    if (!ARROWS[event.key] || event.altKey || event.metaKey) return
    event.preventDefault()
    const [right, down] = ARROWS[event.key]
    const from = board.columnOf(card)
    const to = values.columns[values.columns.indexOf(from) + right]
    const index = from.cards.indexOf(card) + down
    if (to && index >= 0) move(card, to, Math.min(index, othersIn(to, card).length))
  }

  function findPlace({ clientX, clientY }) {
    const element = document.elementFromPoint(clientX, clientY)?.closest(".column")
    if (!element) return {}
    const above = [...element.querySelectorAll(".card:not(.dragged)")]
      .map(other => other.getBoundingClientRect())
      .filter(({ top, height }) => top + height / 2 < clientY)
    return { column: values.columns.find(({ id }) => id === element.id), index: above.length }
  }

  function startDrag(start, card) {
    // A finger drags by the grip alone, and scrolls the page from anywhere else.
    if (start.button || (start.pointerType === "touch" && !start.target.closest(".grip"))) return
    const [startX, startY] = [start.pageX, start.pageY]
    const firstHome = homeOf(card)
    let pointer = start
    const listeners = new AbortController()
    const listen = (type, listener) =>
      addEventListener(type, listener, { signal: listeners.signal })
    function end() {
      listeners.abort()
      drag.value = null
    }
    function follow() {
      const home = homeOf(card)
      if (!home || listeners.signal.aborted) return end()
      const [x, y] = [pointer.clientX + scrollX - startX, pointer.clientY + scrollY - startY]
      if (!drag.value && Math.hypot(x, y) < DRAG_DISTANCE) return
      const translate = `${x + firstHome.x - home.x}px ${y + firstHome.y - home.y}px`
      drag.value = { card, translate, ...findPlace(pointer) }
      // Each step fires a scroll event, so the page goes on scrolling while the pointer rests.
      if (pointer.clientY < SCROLL_MARGIN) scrollBy(0, -SCROLL_STEP)
      if (pointer.clientY > innerHeight - SCROLL_MARGIN) scrollBy(0, SCROLL_STEP)
    }
    listen("pointermove", event => {
      pointer = event
      follow()
    })
    listen("scroll", follow)
    board.state.addEventListener("change", () => requestAnimationFrame(follow), {
      signal: listeners.signal,
    })
    listen("pointerup", event => {
      const { column, index } = findPlace(event)
      if (drag.value && column) move(card, column, index)
      end()
    })
    listen("pointercancel", end)
    listen("keydown", event => {
      if (event.key !== "Escape") return
      ignoreClickOnRelease()
      end()
    })
  }

  /** The mark is on the card that the dragged one would land in front of, or else on the column. */
  const isMarked = selector(() => {
    const { card, column, index } = drag.value ?? {}
    return column && (othersIn(column, card)[index] ?? column)
  })
  const isDragged = selector(() => drag.value?.card)

  return {
    keepFocus,
    column: column => ({ class: { marked: isMarked(column) } }),
    card(card) {
      const dragged = isDragged(card)
      return {
        class: { dragged, marked: isMarked(card) },
        style: { translate: computed(() => (dragged.value ? drag.value.translate : null)) },
        pointerdown: event => startDrag(event, card),
      }
    },
    grip: card => ({
      ...keepFocus(`grip-${card.id}`),
      ariaLabel: computed(() => `Move ${card.title}`),
      "aria-describedby": "help",
      keydown: event => moveByKey(event, card),
    }),
    Help: () => [
      html.p({ id: "help" }, "Drag a card, or focus its grip and press the arrow keys."),
      html.p({ class: "unseen", ariaLive: "polite" }, announcement),
    ],
  }
}

/** After Escape the button is still down. Letting go over the card would be a click, and open it. */
function ignoreClickOnRelease() {
  const ignore = event => event.stopPropagation()
  const stopIgnoring = () => setTimeout(() => removeEventListener("click", ignore, true))
  addEventListener("click", ignore, true)
  addEventListener("pointerup", stopIgnoring, { once: true })
}

/** Where on the page a card would be if it were not dragged. Someone else's edit can change that. */
function homeOf(card) {
  const element = document.getElementById(`open-${card.id}`)?.closest(".card")
  if (!element) return undefined
  const { x, y } = element.offsetParent.getBoundingClientRect()
  return { x: x + scrollX + element.offsetLeft, y: y + scrollY + element.offsetTop }
}

const othersIn = (column, card) => column.cards.filter(other => other !== card)
