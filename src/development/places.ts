/** Finds the user's own code in a stack. */

/** The file, line and column of a frame, in the notation of V8 or of the other engines. */
const FRAME = /(?:@|\(|at (?:async )?)([^\s()@][^\s()]*?):(\d+):(\d+)\)?$/

/** The stack, as text. An Error whose stack was never read holds each function on it, and their nodes. */
export function here(): string {
  const limits = Error as { stackTraceLimit?: number }
  const { stackTraceLimit } = limits
  limits.stackTraceLimit = 40
  const { stack = "" } = new Error()
  limits.stackTraceLimit = stackTraceLimit
  return stack
}

const framesOf = (stack: string): RegExpExecArray[] =>
  stack
    .split("\n")
    .map(line => FRAME.exec(line))
    .filter(frame => frame !== null)

/** The file and line of the first call that is not the library's. */
export function describePlace(place: string | undefined): string {
  const frames = place ? framesOf(place) : []
  // The first frame is `here`. Its folder is the library's too, unless that is a single file.
  const own = frames[0]?.[1] ?? ""
  const library =
    /^.*\/src\/(?=development\/)|^.*\/(dist\/development|deps)\//.exec(own)?.[0] ?? own
  const frame = frames.find(
    ([, file = ""]) => !file.startsWith(library) && !/signals-core/.test(file),
  )
  return frame ? `${frame[1]}:${frame[2]}:${frame[3]}` : "an unknown place"
}
