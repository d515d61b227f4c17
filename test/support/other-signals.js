// A second copy of signals-core, as an app has one beside the single-file build.
import code from "../../node_modules/@preact/signals-core/dist/signals-core.js?raw"

export const otherCopy = {}
new Function("exports", code)(otherCopy)
