import { describe, expectFunction, isFunction, refuse } from "../../observable/checks.js"
import { effectQueue } from "../../observable/graph/scheduler.js"
import { Watcher } from "../../observable/graph/watcher.js"
import { current, type Reactive } from "../../observable/interop/current.js"
import { isLive, within } from "../../observable/scope/context.js"
import { Cell } from "../../observable/sources/cell.js"
import {
  isObservable,
  type Observable,
  type WritableObservable,
} from "../../observable/sources/contract.js"
import { Computed } from "../../observable/sources/source.js"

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
}

interface Signalled {
  signal: AbortSignal
}

type Load = (input: unknown, options: Signalled) => unknown

/** One value of the source. An answer names its question, so it can never show under another. */
interface Question {
  _input?: unknown
  /** What the source threw. */
  _error?: unknown
}

interface Answer {
  _question?: Question
  _value?: unknown
  _error?: unknown
  _isLoading?: boolean
}

/** Only the resource holds it, so it goes with the last thing that uses that. */
class Loader extends Watcher<Question> {
  _answer = new Cell<Answer>({})
  _ended = new Cell(false)
  _abort: AbortController | undefined

  constructor(
    readonly _question: Computed<Question>,
    readonly _load: Load,
    readonly _options: ResourceOptions<unknown>,
  ) {
    super(_question, effectQueue)
    if (_options.initial === undefined) this._start()
    else this._settle({ _value: _options.initial })
    this._check()
  }

  /** What holds for the source as it is now, tracked. */
  _now(): Answer {
    const [question, answer] = [this._question.value, this._answer.value]
    if (answer._question === question) return answer
    const kept = this._options.keepPrevious ? answer._value : undefined
    return { _value: kept, _error: question._error, _isLoading: question._input != null }
  }

  _apply(question: Question): void {
    if (this._answer.peek()._question !== question) this._start(this._options.debounce)
  }

  /** Ends the load under way. */
  _settle(answer: Answer): void {
    this._abort?.abort()
    this._answer._set({ ...answer, _question: this._question.peek() })
  }

  _start(delay?: number): Promise<void> {
    const { _value } = within(this, () => this._now())
    const question = this._question.peek()
    const { _input, _error } = question
    const isLoading = _input != null && !this._stopped
    this._settle({ _value, _error, _isLoading: isLoading })
    return new Promise(resolve => {
      if (!isLoading || !isLive()) return resolve()
      this._abort = new AbortController()
      const { signal } = this._abort
      const finish = (answer: Answer): void => {
        if (signal.aborted || this._question.peek() !== question) return
        this._abort = undefined
        this._settle(answer)
        resolve()
      }
      const run = (): unknown =>
        within(this, async () => this._load(_input, { signal })).then(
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
    this._ended._set(true)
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
    expectFunction("resource", isFunction(source) ? source : load)
    return resource(
      () => true,
      (_, signalled) => (source as (options: Signalled) => unknown)(signalled),
      load as undefined,
    )
  }
  const settings: ResourceOptions<unknown> = options ?? {}
  if (!isFunction(source) && !isObservable(source)) {
    refuse("resource", `the source is ${describe(source)}. Pass an Observable or a function.`)
  }
  if (!Number.isFinite(settings.debounce ?? 0) || (settings.debounce ?? 0) < 0) {
    refuse("resource", `debounce is ${settings.debounce}. Pass a number of milliseconds.`)
  }
  const input = new Computed(() => current(source))
  const question = new Computed((): Question => {
    try {
      return { _input: input.value }
    } catch (error) {
      return { _error: error }
    }
  })
  const loader = new Loader(question, load, settings)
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
