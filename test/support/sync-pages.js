import { fileURLToPath } from "node:url"
import { build } from "esbuild"

const { outputFiles } = await build({
  stdin: {
    contents: `
      import * as nyooom from "nyooom"
      import { SyncedState } from "nyooom/sync"
      import * as Y from "yjs"
      Object.assign(globalThis, { nyooom, SyncedState, Y })`,
    resolveDir: fileURLToPath(new URL(".", import.meta.url)),
  },
  bundle: true,
  write: false,
})

/** A classic script that sets the globals `nyooom`, `SyncedState` and `Y`. */
export const SYNC_SCRIPT = outputFiles[0].text

/** Gives a blank page the globals `nyooom`, `SyncedState` and `Y`. */
export async function loadSync(tab) {
  await tab.evaluate(source => {
    document.head.append(Object.assign(document.createElement("script"), { text: source }))
  }, SYNC_SCRIPT)
  return tab
}
