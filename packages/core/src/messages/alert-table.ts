import { at } from '../bytes.js'
import { decodeAlert, kindWord, signalWord } from './alert.js'
import type { Alert } from './types.js'

export const NO_ALERTS: readonly Alert[] = /* @__PURE__ */ Object.freeze([])

const MAX_WORDS = 30

/** Builds tables from rows 1…n of one pass, and from nothing else. */
export class TableAssembler {
  /** The size of the table that the last row belonged to. */
  count = 0
  #filled = 0
  #destination = 0
  #lastCycle = 0
  #lastTime = 0
  #words = new Int32Array(MAX_WORDS)
  #tableWords = new Int32Array(MAX_WORDS)
  #table = NO_ALERTS

  reset(): void {
    this.#filled = 0
  }

  /**
   * Returns the table that this row completes. `cycle` counts display packets; `time` is in ms, and `cycleMs` is
   * how long a cycle takes.
   */
  add(
    bytes: Uint8Array,
    start: number,
    destination: number,
    firmware: number,
    cycle: number,
    time: number,
    cycleMs: number,
  ): readonly Alert[] | undefined {
    const index = at(bytes, start) >> 4
    const count = at(bytes, start) & 15
    // With n rows lost in a row, the next pass would fit on where this one broke off: n + 2 cycles later, not 1.
    if (cycle - this.#lastCycle > this.count || time - this.#lastTime > (this.count + 1.5) * cycleMs) this.#filled = 0
    // Before V4.1031 each accessory that asks gets a stream of its own.
    if (this.#filled && destination !== this.#destination) return

    const signal = signalWord(bytes, start)
    const kind = kindWord(bytes, start, firmware)
    const slot = index * 2 - 2
    const expected = count === this.count ? this.#filled + 1 : 0
    this.count = count
    if (!count) {
      this.#filled = 0
      return NO_ALERTS
    }
    if (index !== 1 && index !== expected) {
      const repeated = index === expected - 1 && this.#words[slot] === signal && this.#words[slot + 1] === kind
      if (!repeated) this.#filled = 0
      return
    }
    this.#words[slot] = signal
    this.#words[slot + 1] = kind
    this.#destination = destination
    this.#lastCycle = cycle
    this.#lastTime = time
    this.#filled = index < count ? index : 0
    return index < count ? undefined : this.#complete()
  }

  /** Keeps the objects of rows, and of a table, that haven't changed. */
  #complete(): readonly Alert[] {
    const { count } = this
    const words = this.#words
    const tableWords = this.#tableWords
    const table = this.#table
    let changed = count !== table.length
    for (let i = 0; i < count * 2; i++) changed ||= words[i] !== tableWords[i]
    if (!changed) return table
    const alerts: Alert[] = []
    for (let row = 0; row < count; row++) {
      const signal = at(words, row * 2)
      const kind = at(words, row * 2 + 1)
      const same = row < table.length && signal === tableWords[row * 2] && kind === tableWords[row * 2 + 1]
      alerts.push(same ? (table[row] as Alert) : decodeAlert(signal, kind))
    }
    this.#words = tableWords
    this.#tableWords = words
    // Frozen, since a listener that sorted it would change which rows are reused.
    this.#table = Object.freeze(alerts)
    return this.#table
  }
}
