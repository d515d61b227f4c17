// Keeps the board in a folder. Hocuspocus confirms an edit at once, but calls onStoreDocument
// seconds later, so a crash could lose what a user saw as saved. Here each update is written to a
// file of its own before it is confirmed, and now and then the files are folded into one.
//
// Yjs takes updates in any order and any number of times, and a file is only removed after a newer
// one holds all of it. So several servers can share the folder without a lock.
import { randomUUID } from "node:crypto"
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { applyUpdate, encodeStateAsUpdate } from "yjs"

const UPDATES_PER_FOLD = 200

export function storeInFiles(folder) {
  mkdirSync(folder, { recursive: true })

  // A file gets its name only when all of it is on the disk, so no crash leaves half of one.
  function write(update) {
    const path = join(folder, randomUUID())
    writeFileSync(`${path}.part`, update, { flush: true })
    renameSync(`${path}.part`, `${path}.update`)
  }

  function fold(document) {
    const names = readdirSync(folder).filter(name => name.endsWith(".update"))
    const paths = names.map(name => join(folder, name))
    for (const path of paths) {
      try {
        applyUpdate(document, readFileSync(path))
      } catch (error) {
        // Another server has just folded this file into one that is not on our list.
        if (error.code === "ENOENT") return fold(document)
        throw new Error(`${path} could not be read: ${error.message}`)
      }
    }
    write(encodeStateAsUpdate(document))
    for (const path of paths) rmSync(path, { force: true })
  }

  return {
    onLoadDocument({ document }) {
      fold(document)
      let count = 0
      document.on("update", (update, origin) => {
        // An update without an origin is one that `fold` has read from a file.
        if (!origin) return
        try {
          write(update)
          if (++count % UPDATES_PER_FOLD === 0) fold(document)
        } catch (error) {
          // Hocuspocus would confirm the edit all the same. This way the devices keep it and wait.
          console.error(`The server stops, since it cannot save in ${folder}: ${error.message}`)
          process.exit(1)
        }
      })
    },
  }
}
