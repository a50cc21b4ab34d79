import type { Message } from '../messages/catalog.js'

/** Who gets the next cycle: the lowest rank, then the earliest. */
export const RANK = { mute: 0, alerts: 1, version: 2, list: 3, normal: 4, retry: 5 }

/** How a request has fared so far. */
export interface Progress {
  /** How often it has been written. */
  sends: number
  /** Its latest copy has been seen on the bus. */
  echoed: boolean
  /** Cycles since the last sign of life: its write, its echo, a part of its reply, or "busy". */
  cycles: number
  /** It is waiting to be written, for the first time or again. */
  due: boolean
}

/** One packet to get onto the bus, and what ends the wait for it. A callback ends it by returning a value. */
export interface Request<Result> {
  readonly message: Message
  /** The detector by default, whichever id it has. */
  readonly to?: number
  readonly payload?: ArrayLike<number>
  readonly rank?: number
  /** Quiet cycles after which it counts as lost and is sent again. */
  readonly patience?: number
  /** Has the last word before each write. */
  mayGo?(progress: Progress): boolean
  onReply?(payload: Uint8Array): Result | undefined
  /** Runs after every display packet, even before the first write. */
  onCycle?(progress: Progress): Result | undefined
  /** What the display should come to show, for the error if it never does. */
  readonly expected?: string
}

/** An error packet comes before the next display, so `cycles` quiet ones after the echo mean that it was taken. */
export const delivered = (progress: Progress, cycles: number) =>
  (progress.echoed && progress.cycles >= cycles) || undefined

/**
 * An `onCycle` for a write that the display proves. A display that agreed all along may be an old one still in
 * flight, so it counts only after the echo, or, where none comes, a second send.
 */
export function shownBy(matches: () => boolean) {
  let differed = !matches()
  return ({ sends, echoed }: Progress) => {
    differed ||= !matches()
    return (matches() && sends > (differed || echoed ? 0 : 1)) || undefined
  }
}
