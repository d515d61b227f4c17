import { computed, handle, html, observable, StoredState, scoped } from "nyooom"
import { type Issue, type Priority, request } from "../api.js"
import { ErrorMessage, setTitle } from "../parts.js"
import { useRouter } from "../router.js"

const { a, button, dialog, div, form, h1, h2, input, label, option, p, section, select, textarea } =
  html

/** It survives a reload, and is the same in every tab. */
const draft = new StoredState(
  { title: "", body: "", priority: "medium" as Priority },
  { prefix: "tracker:draft:" },
)

/** A dialog that asks before the page is left, while `isDirty` says so. */
function LeaveQuestion(isDirty: () => boolean) {
  const isOpen = observable(false)
  let answer = (_leaves: boolean) => {}
  useRouter().confirmLeave(isDirty, () => {
    isOpen.value = true
    return new Promise(resolve => (answer = resolve))
  })
  const choose = (leaves: boolean) => () => {
    isOpen.value = false
    answer(leaves)
  }
  return dialog(
    { modal: isOpen, ariaLabelledBy: "question", cancel: choose(false) },
    h2({ id: "question" }, "Leave this issue unfinished?"),
    p({ class: "soft" }, "It has not been created yet. The draft stays in this browser."),
    div(
      { class: "actions" },
      button({ id: "stay", class: "primary", click: choose(false) }, "Keep writing"),
      button({ id: "leave", click: choose(true) }, "Leave"),
    ),
  )
}

export function NewIssue() {
  setTitle("New issue")
  const router = useRouter()
  const [tried, sending, error] = [observable(false), observable(false), observable<unknown>()]
  const isShort = computed(() => draft.values.title.trim().length < 5)
  const isInvalid = computed(() => tried.value && isShort.value)
  // Someone who has left the page meanwhile stays where they are.
  const show = scoped(({ id }: Issue) => router.navigate(`/issues/${id}`, { replace: true }))

  const title = input({
    name: "title",
    value: draft.property("title"),
    focus: true,
    ariaInvalid: isInvalid,
    ariaDescribedBy: "title-problem",
  })

  async function submit() {
    tried.value = true
    if (isShort.value) return title.focus()
    sending.value = true
    try {
      const issue = await request<Issue>("/issues", { method: "POST", body: draft.values })
      // The reset comes first, so that there is nothing left to ask about.
      draft.reset()
      show(issue)
    } catch (reason) {
      error.value = reason
    }
    sending.value = false
  }

  return section(
    h1("New issue"),
    form(
      { class: "card fields", submit: handle(submit) },
      label("Title", title),
      p(
        { id: "title-problem", class: "invalid" },
        () => isInvalid.value && "Use at least 5 characters.",
      ),
      label("Description", textarea({ name: "body", rows: 5, value: draft.property("body") })),
      label(
        "Priority",
        select(
          { name: "priority", value: draft.property("priority") },
          ["low", "medium", "high"].map(name => option(name)),
        ),
      ),
      ErrorMessage(error),
      div(
        { class: "actions" },
        button({ class: "primary", disabled: sending }, "Create issue"),
        a({ class: "button", href: "/" }, "Cancel"),
      ),
    ),
    LeaveQuestion(() => `${draft.values.title}${draft.values.body}`.trim() !== ""),
  )
}
