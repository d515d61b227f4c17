/** Puts the checks in place. Only the development build loads this. */

import { hooks } from "../observable/hooks.js"
import { checkAttributes, checkBinding, checkInitialiser, checkListener } from "./elements.js"
import { explainError, explainLoop, noteOrigin, noteRun } from "./origins.js"
import { checkEdit, noteReceiving, noteUnlinked } from "./replaced-items.js"
import { renderWatched } from "./stale-branch.js"
import { renderRowWatched } from "./stale-row.js"
import { warn } from "./warn.js"

const checks: Required<typeof hooks> = {
  _made: noteOrigin,
  _ran: noteRun,
  _uncaught: explainError,
  _feedbackLoop: explainLoop,
  _cleanupWithoutScope: () =>
    warn(
      "onCleanup was called with no scope, so its callback will never run. A scope ends at an await. Call it before that, or in a function from scoped().",
    ),
  _otherCopy: () =>
    warn(
      "this signal comes from another copy of @preact/signals-core. It binds, but reading it in a computed, an effect or a function child is not tracked. Install the version that nyooom uses, and import nyooom's modules and not its single file.",
    ),
  _listening: checkListener,
  _initialised: checkInitialiser,
  _attributes: checkAttributes,
  _renderOnce: renderWatched,
  _renderRow: renderRowWatched,
  _bound: checkBinding,
  _receiving: noteReceiving,
  _unlinked: noteUnlinked,
  _edited: checkEdit,
  _keyCollision: key =>
    warn(
      `two tabs have each added an item with the same ${key}, so the two became one. Make ids with crypto.randomUUID(), or count them in update().`,
    ),
}

Object.assign(hooks, checks)
