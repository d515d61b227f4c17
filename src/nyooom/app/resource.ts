/**
 * The problem: loads end in any order, and the answer for record 1 must never show while the source
 * says 2, not even between a write and the flush.
 *
 * The idea: each change of the source makes a new `Question` object, and each `Answer` names the
 * question that it belongs to. `value`, `loading` and `error` are computed from the two.
 *
 * The invariant: an answer is shown only while its question is the current one.
 */

import { describe, expectFunction, isFunction, refuse } from "../../observable/checks.js"
import { effectQueue } from "../../observable/graph/scheduler.js"
import { Watcher } from "../../observable/graph/watcher.js"
import { current, type Reactive } from "../../observable/interop/current.js"
import { toSource } from "../../observable/interop/external.js"
import { isLive, untracked, within } from "../../observable/scope/context.js"
import { PlainScope } from "../../observable/scope/scope.js"
import { Cell } from "../../observable/sources/cell.js"
import {
  isObservable,
  type Observable,
  type WritableObservable,
} from "../../observable/sources/contract.js"
import { Computed, type Source } from "../../observable/sources/source.js"
import { askPage, type Outcome } from "./keyed-results.js"

/** The result of the newest load, or undefined. A write is a local result, and aborts that load. */
export interface Resource<T> extends WritableObservable<T | undefined> {
  readonly loading: Observable<boolean>
  /** The last load's error, or undefined. */
  readonly error: Observable<unknown>
  /** Loads again, keeping the value meanwhile. Resolves when that load has ended, however it did. */
  reload(): Promise<void>
}

/** The options of `resource`. */
export interface ResourceOptions<T> {
  /** Keeps the value while the one for a new input loads. */
  keepPrevious?: boolean
  /** Milliseconds to wait after a change of the source. */
  debounce?: number
  /** Stands for the first load. */
  initial?: T
  /** Names the data, so that `renderPage` waits for it and sends it to the browser with the page. */
  key?: string
}

interface Signalled {
  signal: AbortSignal
}

type Load = (input: unknown, options: Signalled) => unknown

/** One value of the source. */
interface Question {
  _input?: unknown
  /** What the source threw. */
  _error?: unknown
  /** How the page's load for this input has ended, under `renderPage` or `hydrate`. */
  _fromPage?: Outcome | undefined
}

interface Answer extends Outcome {
  _question?: Question
  _isLoading?: boolean
}

/** Starts a load for each new question. Only the resource holds it, so both are collected together. */
class Loader extends Watcher<Question> {
  _answer = new Cell<Answer>({})
  _ended = new Cell(false)
  _abort: AbortController | undefined
  /** Owns what the newest load has made, such as its `onCleanup` callbacks, until the next begins. */
  _loadScope: PlainScope | undefined
  /** Holds the watcher that `_hearChangesInside` makes. */
  _stopHearing: (() => void) | undefined

  constructor(
    readonly _question: Computed<Question>,
    readonly _load: Load,
    readonly _options: ResourceOptions<unknown>,
  ) {
    super(_question, effectQueue)
    if (_options.initial === undefined) this._respond(_question.peek())
    else this._settle({ _value: _options.initial })
    this._check()
  }

  /** While `renderPage` or `hydrate` renders, the page may have the result of a keyed resource. */
  _askPage(question: Question): Outcome | undefined {
    const { key } = this._options
    const { _input: input } = question
    if (key === undefined || input == null) return undefined
    question._fromPage ??= within(this, () =>
      askPage(key, input, signal => this._load(input, { signal })),
    )
    return question._fromPage
  }

  /** Answers the current question from the page, or else by a load. */
  _respond(question: Question, delay?: number): void {
    const known = this._askPage(question)
    if (known) this._settle(known)
    else this._start(delay)
  }

  /**
   * Some sources tell their listeners of a change and keep the same object as their value, as
   * `state.property("tags")` does after `tags.push("b")`. This counts those changes in `count`.
   */
  _hearChangesInside(source: Source<unknown>, count: Cell<number>): void {
    let heard = this._question.peek()._input
    const hear = (value: unknown): void => {
      if (Object.is(value, heard)) count._set(count.peek() + 1)
      heard = value
    }
    // What the source throws is in `error` already, and must not be reported as well.
    const quiet = Object.assign(new PlainScope(this), {
      _catch() {
        heard = undefined
      },
    })
    this._stopHearing = within(quiet, () => source._watch(hear, false))
  }

  /** What holds for the source as it is now, tracked. */
  _now(): Answer {
    const [question, answer] = [this._question.value, this._answer.value]
    if (answer._question === question) return answer
    // The render itself may have changed the source, and on a server no flush follows.
    const known = this._askPage(question)
    if (known) return known
    const isLoading = question._input != null
    const kept = isLoading && this._options.keepPrevious ? answer._value : undefined
    return { _value: kept, _error: question._error, _isLoading: isLoading }
  }

  _apply(question: Question): void {
    // The constructor, `reload` or a write may have answered this question already.
    if (this._answer.peek()._question !== question) this._respond(question, this._options.debounce)
  }

  /** Gives the current question its answer, and aborts the load under way. */
  _settle(answer: Answer): void {
    this._abort?.abort()
    this._answer._set({ ...answer, _question: this._question.peek() })
  }

  /** Loads for the current question. Resolves when that load has ended or was aborted. */
  _start(delay?: number): Promise<void> {
    const { _value } = untracked(() => this._now())
    const question = this._question.peek()
    const { _input, _error } = question
    const isLoading = _input != null && !this._stopped
    this._settle({ _value, _error, _isLoading: isLoading })
    this._loadScope?._stop()
    return new Promise(resolve => {
      if (!isLoading || !isLive()) return resolve()
      this._abort = new AbortController()
      this._loadScope = new PlainScope(this)
      const { signal } = this._abort
      const finish = (answer: Answer): void => {
        if (signal.aborted || this._question.peek() !== question) return
        this._abort = undefined
        this._settle(answer)
        resolve()
      }
      const run = (): unknown =>
        within(this._loadScope, async () => this._load(_input, { signal })).then(
          value => finish({ _value: value }),
          error => finish({ _value, _error: error }),
        )
      const timer = delay ? setTimeout(run, delay) : undefined
      signal.addEventListener("abort", () => resolve(clearTimeout(timer)))
      if (!delay) run()
    })
  }

  override _stop(): void {
    super._stop()
    this._abort?.abort()
    this._loadScope?._stop()
    this._stopHearing?.()
    this._ended._set(true)
  }
}

function checkArguments(source: unknown, { debounce, key }: ResourceOptions<unknown>): void {
  if (!isFunction(source) && !isObservable(source)) {
    refuse("resource", `the source is ${describe(source)}. Pass an Observable or a function.`)
  }
  if (!Number.isFinite(debounce ?? 0) || (debounce ?? 0) < 0) {
    refuse("resource", `debounce is ${debounce}. Pass a number of milliseconds.`)
  }
  if (key !== undefined && typeof key !== "string") {
    refuse("resource", `key is ${describe(key)}. Pass a string that names the data.`)
  }
}

/** Loads data, and again when `source` changes. Nothing loads while that is null or undefined. */
export function resource<Input, T>(
  source: Reactive<Input>,
  load: (input: NonNullable<Input>, options: Signalled) => T | PromiseLike<T>,
  options?: ResourceOptions<NoInfer<T>>,
): Resource<T>
export function resource<T>(
  load: (options: Signalled) => T | PromiseLike<T>,
  options?: ResourceOptions<NoInfer<T>>,
): Resource<T>
export function resource(source: unknown, load?: unknown, options?: unknown): Resource<unknown> {
  if (!isFunction(load)) {
    // The form without a source: `resource(load, options)`.
    expectFunction("resource", isFunction(source) ? source : load)
    return resource(
      () => true,
      (_, signalled) => (source as (options: Signalled) => unknown)(signalled),
      load as undefined,
    )
  }
  const settings: ResourceOptions<unknown> = options ?? {}
  checkArguments(source, settings)
  // A computed of its own, so that a function which gives the same input again asks nothing new.
  const input = new Computed(() => current(source))
  const changesInside = new Cell(0)
  const question = new Computed((): Question => {
    // Read only to be tracked.
    changesInside.value
    try {
      return { _input: input.value }
    } catch (error) {
      return { _error: error }
    }
  })
  const loader = new Loader(question, load, settings)
  if (isObservable(source) && isLive()) loader._hearChangesInside(toSource(source), changesInside)
  const value = new Computed(
    () => loader._now()._value,
    result => loader._settle({ _value: result }),
  )
  return Object.assign(value, {
    loading: new Computed(() => !!loader._now()._isLoading && !loader._ended.value),
    error: new Computed(() => loader._now()._error),
    reload: () => loader._start(),
  })
}
