import type { Luck } from '../faults.js'
import { CYCLE_MS, type Message } from '../wire.js'

/** A busy packet has room for five ids. */
const CAPACITY = 5
const DEFAULT_BUSY_MS = 300
const WRITE_VOLUME = 0x39

/** Requests that the detector has accepted but not yet done. It does one a cycle, in order. */
export class Backlog {
  private waiting: { request: Message; cycles: number }[] = []
  private readonly luck: Luck

  constructor(luck: Luck) {
    this.luck = luck
  }

  get ids(): number[] {
    return this.waiting.map(({ request }) => request.id)
  }

  /** False if there is no room. */
  add(request: Message): boolean {
    const superseded = request.id === WRITE_VOLUME && this.waiting.find((held) => held.request.id === request.id)
    if (superseded) superseded.request = request
    else if (this.waiting.length === CAPACITY) return false
    else {
      const heldMs = this.luck.strikes('busy') ? (this.luck.faults.busyMs ?? DEFAULT_BUSY_MS) : 0
      this.waiting.push({ request, cycles: Math.ceil(heldMs / CYCLE_MS) })
    }
    return true
  }

  /** The request to do this cycle, if any. */
  next(): Message | undefined {
    const [first] = this.waiting
    if (first && first.cycles-- > 0 && this.luck.figure('busy')) return undefined
    return this.waiting.shift()?.request
  }

  takeAll(): Message[] {
    return this.waiting.splice(0).map(({ request }) => request)
  }
}
