import { context, within } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import { HTML_NAMESPACE, seam } from "../elements/document.js"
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
export function onServer<T>(run: () => T): T {
  const { _document, _record } = seam
  const { _render } = context
  const scope = new PlainScope()
  seam._document = serverDocument
  seam._record = undefined
  context._render = scope
  try {
    return within(scope, run)
  } finally {
    scope._stop()
    seam._document = _document
    seam._record = _record
    context._render = _render
  }
}
