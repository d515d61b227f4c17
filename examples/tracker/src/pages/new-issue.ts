import { computed, handle, html, observable, StoredState, scoped } from "nyooom"
import { type Issue, type Priority, request } from "../api.js"
import { ErrorMessage } from "../parts.js"
import { router } from "../router.js"

const { a, button, div, form, h1, input, label, option, p, section, select, textarea } = html

/** It survives a reload, and is the same in every tab. */
const draft = new StoredState(
  { title: "", body: "", priority: "medium" as Priority },
  { prefix: "tracker:draft:" },
)

export function NewIssue() {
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
      show(await request<Issue>("/issues", { method: "POST", body: draft.values }))
      draft.reset()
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
  )
}
