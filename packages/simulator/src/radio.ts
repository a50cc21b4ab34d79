import { type LinkScope, startLe } from '@v1esp/core'
import type { Direction, Luck } from './faults.js'
import type { After } from './timers.js'

const MAX_SHORT = 20
const CHUNK_DATA = 19
/** Longer than a cycle, so that a held notification always has a next one to join. */
const HOLD_MS = 100

/** The air between the V1connection and the app, for one link: where the link's faults strike. */
export class Radio {
  silent = false
  private readonly inFlight: Record<Direction, { bytes: Uint8Array; due: boolean }[]> = { rx: [], tx: [] }
  private merging: number[] = []
  private lateChunk: Uint8Array | undefined
  private onChunk: ((chunk: Uint8Array) => void) | undefined
  private readonly scope: LinkScope
  private readonly after: After
  private readonly luck: Luck
  private readonly toBus: (packet: Uint8Array) => void

  constructor(scope: LinkScope, after: After, luck: Luck, toBus: (packet: Uint8Array) => void) {
    this.scope = scope
    this.after = after
    this.luck = luck
    this.toBus = toBus
  }

  /** Subscribes as an LE transport does, so that reordered chunks meet the same code as on a real link. */
  async start(): Promise<void> {
    await startLe({ ...this.scope, data: (packet) => this.notify(packet) }, (uuid) => ({
      subscribe: async (onValue) => {
        if (uuid.includes('b4e0')) this.onChunk = onValue
      },
      write: async (value) => this.carry('tx', value),
    }))
  }

  carry(direction: Direction, packet: Uint8Array): void {
    const { luck } = this
    if (this.silent || luck.faults.loseIds?.includes(packet[3] ?? -1) || luck.strikes('loss', direction)) return
    for (let copies = luck.strikes('duplication', direction) ? 2 : 1; copies; copies--) {
      const bytes = new Uint8Array(packet)
      if (luck.strikes('corruption', direction)) {
        const index = luck.below(bytes.length)
        bytes[index] = (bytes[index] as number) ^ (1 << luck.below(8))
      }
      this.delay(direction, bytes)
    }
  }

  /** A packet that is due still waits for those ahead of it. */
  private delay(direction: Direction, bytes: Uint8Array): void {
    const queue = this.inFlight[direction]
    const flight = { bytes, due: false }
    queue.push(flight)
    const land = () => {
      flight.due = true
      for (let [head] = queue; head?.due; [head] = queue) {
        queue.shift()
        if (this.silent || this.scope.signal.aborted) continue
        if (direction === 'tx') this.toBus(head.bytes)
        else this.receive(head.bytes)
      }
    }
    const longestMs = this.luck.figure('delayMs', direction)
    if (longestMs) this.after(this.luck.below(longestMs + 1), land)
    else land()
  }

  private receive(packet: Uint8Array): void {
    if (packet.length <= MAX_SHORT) this.notify(packet)
    const late = this.lateChunk
    this.lateChunk = undefined
    if (late) this.onChunk?.(late)
    if (packet.length <= MAX_SHORT) return
    if (this.luck.strikes('reorderChunks')) {
      // No packet needs more than two chunks.
      this.lateChunk = Uint8Array.of(0x12, ...packet.subarray(0, CHUNK_DATA))
      this.onChunk?.(Uint8Array.of(0x22, ...packet.subarray(CHUNK_DATA)))
    } else this.notify(packet)
  }

  private notify(packet: Uint8Array): void {
    const first = !this.merging.length
    this.merging.push(...packet)
    const held = this.merging
    if (!this.luck.strikes('merge')) this.flush()
    else if (first) this.after(HOLD_MS, () => held === this.merging && this.flush())
  }

  private flush(): void {
    const bytes = this.merging
    this.merging = []
    const split = this.luck.strikes('split')
    for (let rest = bytes.length; rest && !this.silent; rest = bytes.length) {
      this.scope.data(Uint8Array.from(bytes.splice(0, split ? 1 + this.luck.below(Math.min(rest, 6)) : rest)))
    }
  }
}
