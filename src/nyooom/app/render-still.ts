import { context, within } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import { seam } from "../elements/document.js"

/**
 * Runs `run` with generators making their nodes in `document`. Still means not live: nothing
 * subscribes, no effect runs, and all is cleaned up at the end. `onError` takes the errors that would
 * be reported.
 */
export function renderStill<T>(
  document: Document,
  run: () => T,
  onError?: (error: unknown) => void,
): T {
  const { _document, _record } = seam
  const { _render } = context
  const scope = Object.assign(new PlainScope(), { _catch: onError })
  seam._document = document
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
