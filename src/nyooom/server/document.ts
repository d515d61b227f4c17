import { renderStill } from "../app/render-still.js"
import { HTML_NAMESPACE } from "../elements/document.js"
import { createServerElement } from "./kinds.js"
import { ServerComment, ServerFragment, ServerText } from "./nodes.js"
import { describeTag, htmlTag } from "./tags.js"

/** All that generators ask of a document. */
export const serverDocument = {
  createElement: (name: string) => createServerElement(htmlTag(name)),
  createElementNS: (namespace: string, name: string) =>
    createServerElement(
      namespace === HTML_NAMESPACE ? htmlTag(name) : describeTag(namespace, name),
    ),
  createTextNode: (data: string) => new ServerText(data),
  createComment: () => new ServerComment(),
  createDocumentFragment: () => new ServerFragment(),
} as unknown as Document

/** Runs `run` with generators making server nodes and nothing subscribing, then cleans up. */
export const onServer = <T>(run: () => T): T => renderStill(serverDocument, run)
