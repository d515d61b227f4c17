import { flush, snapshot } from "nyooom"
import { SyncedState } from "nyooom/sync"
import * as Y from "yjs"

/** Gives `to` all that `from` has. */
export function send(from, to) {
  flush()
  Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc, Y.encodeStateVector(to.doc)))
  flush()
}

export function meet(...states) {
  for (const from of states) for (const to of states) if (from !== to) send(from, to)
}

/** A state whose errors are collected in `errors`. Yjs lets the higher `client` win a conflict. */
export function device(defaults, options, client) {
  const doc = new Y.Doc()
  if (client) doc.clientID = client
  const state = new SyncedState(defaults, { doc, ...options })
  state.errors = []
  state.addEventListener("error", event => state.errors.push(event))
  return state
}

/** What a device that has never seen the document makes of it. */
export function reopened(state, defaults, options) {
  flush()
  const doc = new Y.Doc()
  Y.applyUpdate(doc, Y.encodeStateAsUpdate(state.doc))
  const fresh = new SyncedState(defaults, { ...options, doc })
  fresh.addEventListener("error", () => {})
  fresh.dispose()
  return snapshot(fresh.values)
}
