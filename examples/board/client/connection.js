import { HocuspocusProvider } from "@hocuspocus/provider"
import { computed, observable, StoredState } from "nyooom"

/** Keeps `state` in step with the server, and tells how that goes. */
export function connect(state, token) {
  // What the server last said of this token. It is remembered for a start without the server.
  const session = new StoredState({ access: "unknown" }, { prefix: `board:${token}:` })
  const access = session.property("access")
  const line = observable("connecting")
  const unconfirmed = observable(0)

  const provider = new HocuspocusProvider({
    url: `${location.origin.replace("http", "ws")}/sync`,
    name: "board",
    document: state.doc,
    token,
    maxDelay: 2000,
    onMessage: () => (line.value = "online"),
    onClose: () => (line.value = "offline"),
    onUnsyncedChanges: ({ number }) => (unconfirmed.value = number),
    // Not sooner, or a new device would show the default cards before the real ones.
    onSynced: () => (access.value = provider.authorizedScope),
    onAuthenticationFailed({ reason }) {
      line.value = "offline"
      if (reason === "wrong-token") access.value = "refused"
    },
  })

  // A socket is slow to notice that the network has gone, so ask the server whether it is there.
  for (const type of ["offline", "online"])
    addEventListener(type, () => {
      line.value = "offline"
      provider.forceSync()
    })

  const status = computed(() => {
    if (line.value === "connecting") return "connecting"
    if (line.value === "online" && access.value === "readonly") return "following"
    if (line.value === "online") return unconfirmed.value ? "saving" : "saved"
    return ["unsaved", "memory"].includes(state.status.value) ? "unsaved" : "offline"
  })
  return { access, status }
}
