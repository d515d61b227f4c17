/**
 * Where the development build looks in. Each call stands under a `DEV:` label, which the production
 * build drops. The checks are in `src/development/`.
 */
interface Hooks {
  /** A watcher or a listener was made. */
  _made(runner: object): void
  /** It is about to apply a value, or to be called. */
  _ran(runner: object): void
  /** An error is about to be reported to the page. */
  _uncaught(error: unknown, scope: object | undefined): void
  _feedbackLoop(error: Error): void
  _cleanupWithoutScope(): void
  /** A signal of a second copy of signals-core is about to be bound. */
  _otherCopy(): void
  _listening(element: Element, type: string): void
  _initialised(host: Node, result: unknown): void
  _attributes(host: Node, attributes: object): void
  _renderOnce(kind: "branch" | "route", render: () => unknown): unknown
  /** Runs a row's render function. `item` is the Observable that `eachBy` hands to it. */
  _renderRow(render: () => unknown, item: object | undefined): unknown
  /** A field was bound to a writable Observable. */
  _bound(field: Element, key: string, target: { peek(): unknown }): void
  /** Values from storage are being put into a state, or no longer. */
  _receiving(isReceiving: boolean): void
  _unlinked(tracker: object): void
  _edited(tracker: object): void
  /** Two tabs have each added a different item under this key. */
  _keyCollision(key: unknown): void
}

export const hooks: Partial<Hooks> = {}
