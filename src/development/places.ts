/** Finds the user's own code in a stack. */

const FRAME = /(?:@|\(|at (?:async )?)([^\s()@][^\s()]*?):(\d+):(\d+)\)?$/

/** Kept as an error, since reading a stack costs far more than taking it. */
export function here(): Error {
  const limits = Error as { stackTraceLimit?: number }
  const { stackTraceLimit } = limits
  limits.stackTraceLimit = 40
  const place = new Error()
  limits.stackTraceLimit = stackTraceLimit
  return place
}

const framesOf = ({ stack = "" }: Error): RegExpExecArray[] =>
  stack
    .split("\n")
    .flatMap(line => [FRAME.exec(line) ?? []].filter(frame => frame.length) as RegExpExecArray[])

/** The file and line of the first call that is not the library's. */
export function describePlace(place: Error | undefined): string {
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
