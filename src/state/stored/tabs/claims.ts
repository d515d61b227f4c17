/**
 * Tells the other tabs which entries this one waits to write. Storage shows a write only afterwards,
 * which is too late for a page that is being left and has to know whether its own would undo one.
 */

/** Milliseconds for which a claim stands, should its tab crash. A wait for the fence is no longer. */
const LIFETIME = 20_000

const tab = Math.random()
const own = new Set<string>()
const others = new Map<number, [keys: Set<string>, time: number]>()
let channel: BroadcastChannel | undefined
let nextTask: MessageChannel | undefined
let isWaiting = false

function tell(): void {
  channel?.postMessage([tab, own])
}

export function claim(keys: string[]): void {
  const { size } = own
  isWaiting = true
  for (const key of keys) own.add(key)
  if (own.size > size) tell()
}

export function dropClaims(): void {
  if (!own.size) return
  own.clear()
  tell()
}

/** Waits for a task, since a caller that awaits one turn often asks for the next at once. */
export function dropClaimsSoon(): void {
  isWaiting = false
  // A timer would be slowed down in a background tab.
  if (channel) nextTask?.port2.postMessage(0)
  else dropClaims()
}

export const isClaimed = (key: string): boolean =>
  [...others.values()].some(([keys, time]) => keys.has(key) && performance.now() - time < LIFETIME)

function receive({ data }: MessageEvent<[number, Set<string>] | null>): void {
  // A page that has just begun to listen asks what it has missed.
  if (!data) own.size && tell()
  else if (data[1].size) others.set(data[0], [data[1], performance.now()])
  else others.delete(data[0])
}

/** A simulated DOM has none, or Node's, which would keep the process from ending. */
const hasChannels = (): boolean =>
  !!globalThis.BroadcastChannel && !("unref" in BroadcastChannel.prototype)

/** A page that is put away stops hearing, since a message would throw it out of the back-forward cache. */
export function hearClaims(isHearing: boolean): void {
  if (!isHearing) {
    dropClaims()
    channel?.close()
    nextTask?.port1.close()
    channel = undefined
  } else if (!channel && hasChannels()) {
    others.clear()
    channel = new BroadcastChannel("nyooom:claims")
    channel.onmessage = receive
    channel.postMessage(null)
    nextTask = new MessageChannel()
    nextTask.port1.onmessage = () => isWaiting || dropClaims()
  }
}
