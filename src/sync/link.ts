/**
 * Keeps a state and a document equal. The user's edits are written at the end of the flush, and
 * anyone else's transaction is shown at once.
 *
 * Invariant: pending edits are written before anything is read. They are so compared with what the
 * user saw, and take out nothing that has arrived since.
 */

import type * as Y from "yjs"
import { addRecorder, removeRecorder } from "../observable/deep/links.js"
import { type Edit, type KeyEdit, type Recorder, receive } from "../observable/deep/record.js"
import { type Tracker, trackerOf } from "../observable/deep/tracker.js"
import { enqueue, type Job, settledQueue, writeQueue } from "../observable/graph/scheduler.js"
import { isLive, untracked } from "../observable/scope/context.js"
import { loading } from "../observable/scope/loading.js"
import { Cell } from "../observable/sources/cell.js"
import { Fault, type Reason } from "../state/shared/fault.js"
import { type KeyOf, keyOfState } from "../state/shared/keys.js"
import { isBrowser } from "../state/shared/platform.js"
import { hasHistory, isReverting, type Reversible } from "../state/undo/reversible.js"
import { lineOf, type Node, SEPARATOR, toJSON, topOf } from "./document/node.js"
import { FORMAT, Tree } from "./document/tree.js"
import { listenToPage } from "./page-events.js"
import { entryOf } from "./reading/entries.js"
import { read } from "./reading/reader.js"
import { Store, type SyncedStatus } from "./store/store.js"
import { type TextChange, textIds, textsOf } from "./text/characters.js"
import { Texts } from "./text/texts.js"
import { Changes, type Pending } from "./writing/changes.js"
import { Writer } from "./writing/writer.js"

/** How many removed items stay in the document for undo to bring back. */
const BIN_SIZE = 1000

export class Link implements Recorder, Job {
  readonly _status = new Cell<SyncedStatus>("memory")
  readonly _ready: Promise<void>
  readonly _root: Tracker
  readonly _tree: Tree
  readonly _texts: Texts
  readonly _writer: Writer
  readonly _formats: Y.Map<unknown>
  readonly _stopListening = listenToPage(new WeakRef(this))
  readonly _statusJob: Job = { _run: () => this._showStatus() }
  _store: Store | undefined
  _pending: Pending = new Map()
  _isStopped = false

  constructor(
    values: object,
    readonly _doc: Y.Doc,
    name: string | undefined,
    keyOf: KeyOf,
    textNames: readonly string[],
    readonly _emit: (fault: Fault) => void,
  ) {
    this._root = trackerOf(values) as Tracker
    keyOfState.set(this._root, keyOf)
    this._formats = _doc.getMap("nyooom.format")
    const tree = new Tree(_doc, this._report)
    this._tree = tree
    this._texts = new Texts(tree, textNames)
    this._writer = new Writer(tree, this._texts, keyOf)
    this._writer._write(tree._root, this._root._raw, true)
    this._writer._finish()
    addRecorder(this._root, this)
    _doc.on("afterTransaction", this._follow)
    // A destroyed document drops its listeners, so nothing would be saved while `status` said so.
    _doc.on("destroy", this._dispose)

    if (this._checkFormat())
      this._show(
        this._nodesFor([tree._entries, tree._moves, tree._removals].map(map => map.keys())),
      )
    // A server render leaves no observer on a document that outlives it.
    if (!isLive()) this._stop()
    this._ready = new Promise(resolve => {
      const onStatus = (): void => {
        this._showStatus()
        if (this._store?._status !== "loading") resolve()
      }
      if (name === undefined || this._isStopped || !(isBrowser() || globalThis.indexedDB))
        return resolve()
      if (!globalThis.indexedDB) return resolve(this._report("unavailable", "It has no IndexedDB."))
      this._writer._early = new Map()
      this._store = new Store(name, _doc, this._report, onStatus)
      onStatus()
    })
    loading.add(this._ready)
    this._ready.then(() => loading.delete(this._ready))
  }

  /** The event waits for the flush, since the constructor's caller has added no listener yet. */
  _report = (reason: Reason, cause: unknown, node?: Node): void => {
    const property = () => lineOf(node).at(-2)?._name as string | undefined
    enqueue(settledQueue, {
      _run: () => this._emit(new Fault(reason, property(), cause, "SyncedState")),
    })
  }

  _showStatus(): void {
    if (this._store?._status !== "loading") this._repeatEarlyWrites()
    const status = this._store?._status ?? "memory"
    const isKept = status === "saved" || status === "saving"
    const { _refused: refused, _root: root } = this._tree
    if (isKept && [...refused.keys()].some(node => topOf(node) === root))
      this._status._set("unsaved")
    else this._status._set(isKept && this._pending.size ? "saving" : status)
  }

  /**
   * To Yjs, a write before `ready` and the stored value are concurrent, so either may win. Where
   * the write has lost it is made again, and is then the later one.
   */
  _repeatEarlyWrites(): void {
    const early = this._writer._early
    this._writer._early = undefined
    if (!early?.size || this._isStopped) return
    this._transact(() => {
      for (const [node, entry] of early)
        if (entryOf(this._tree, node)?.[0] !== entry[0]) this._tree._entries.set(node._id, entry)
    })
  }

  _hear(edit: Edit): void {
    if (edit._origin === this) return
    const changes = this._pending.get(edit._tracker) ?? new Changes()
    this._pending.set(edit._tracker, changes)
    const isUndo = isReverting(this._root)
    changes._add(edit, isUndo)
    this._writer._isUndo ||= isUndo
    enqueue(settledQueue, this)
    // A recorder must not write, so the status follows at the end of this write.
    if (this._status._current === "saved") enqueue(writeQueue, this._statusJob)
  }

  _run(): void {
    const pending = this._pending
    if (!pending.size || this._isStopped) return
    this._pending = new Map()
    this._write(hasHistory(this._root) ? BIN_SIZE : 0, pending)
    for (const item of this._writer._lists._surplus.splice(0))
      this._transact(() => this._tree._entries.delete(item._id))
    const missing = [...this._tree._unseen].filter(item => item._data && !item._parent)
    if (missing.length) this._show(missing)
    this._showStatus()
  }

  _write(binSize: number, pending?: Pending): void {
    const writer = this._writer
    const write = (transaction: Y.Transaction): void => {
      writer._transaction = transaction
      if (pending) writer._writeEdits(pending)
      writer._lists._purge(binSize)
      this._texts._awaited.clear()
      if (transaction.changed.size && !this._formats.has(`${FORMAT}`))
        this._formats.set(`${FORMAT}`, true)
    }
    untracked(() => this._doc.transact(write, this))
  }

  /** Runs `edit` under another origin than this link, so that `_follow` shows it like a peer's. */
  _transact = (edit: () => void): void => {
    this._run()
    if (!this._isStopped) this._doc.transact(edit, this._texts)
  }

  _nodesFor(groups: Iterable<string | null>[]): Node[] {
    const nodes = new Set<Node>()
    for (const keys of groups) for (const key of keys) nodes.add(this._tree._nodeFor(key ?? ""))
    // The root is always an object, whatever a peer says.
    nodes.delete(this._tree._root)
    return [...nodes]
  }

  _follow = (transaction: Y.Transaction): void => {
    const { origin, changed } = transaction
    if (origin === this || !changed.size || !this._checkFormat()) return
    const tree = this._tree
    const maps: unknown[] = [tree._entries, tree._moves, tree._removals, textsOf(tree)]
    const nodes = this._nodesFor(
      Array.from(changed, ([type, keys]) =>
        maps.includes(type) ? keys : [textIds.get(type) ?? null],
      ),
    )
    for (const node of nodes) this._texts._fallBehind(node, transaction, this._pending.size > 0)
    if (nodes.length) this._show(nodes, origin === this._texts)
  }

  _show(nodes: Node[], isUndo?: boolean): void {
    this._run()
    for (const node of nodes) this._texts._catchUp(node, isUndo)
    untracked(() => receive(this, () => read(this._tree, nodes)))
    // What has arrived may have replaced a value that could not be saved.
    this._showStatus()
  }

  _checkFormat(): boolean {
    const newer = [...this._formats.keys()].find(format => +format > FORMAT)
    if (newer) {
      this._report("version", `The document has format ${newer}.`)
      this._stop()
      this._store?._stop()
    }
    return !newer
  }

  /** For `undoable`, which asks about each edit from one string to another. */
  _reversible = ({ _tracker, _key, _to }: KeyEdit): Reversible | undefined => {
    const texts = this._texts
    const [holder, other] = this._tree._nodesOf(_tracker._raw)
    const node =
      typeof _key === "string" && this._tree._nodes.get(holder?._id + SEPARATOR + toJSON(_key))
    if (other || !node || !texts._accepts(node, _to) || !texts._accepts(node, node._value)) return
    // All writes of one flush are one change, which the first of them takes back.
    const changes: TextChange[] = []
    if (!texts._awaited.has(node)) texts._awaited.set(node, changes)
    return this._isStopped ? undefined : texts._reversible(node, changes, this._transact)
  }

  handleEvent({ type }: Event): void {
    const texts = this._texts
    if (/^page|^visibility/.test(type)) {
      this._run()
      if (type === "pagehide") this._write(0)
      this._store?._setLeaving(type === "pagehide" || document.hidden)
    } else {
      // `focusin` ends a composition too, since a field that is removed gets no `compositionend`.
      texts._isComposing = type === "compositionstart"
      // In Firefox the last `input` comes after the end of the composition.
      if (texts._behind.size)
        setTimeout(() => this._isStopped || this._show([...texts._behind.keys()]))
    }
  }

  _stop(): void {
    this._isStopped = true
    removeRecorder(this._root, this)
    this._doc.off("afterTransaction", this._follow)
    this._doc.off("destroy", this._dispose)
    this._stopListening()
  }

  _dispose = (): void => {
    if (this._isStopped) return
    this._run()
    this._write(0)
    this._stop()
    this._store?._close()
  }
}
