import { at } from '../bytes.js'
import { NO_ALERTS, TableAssembler } from '../messages/alert-table.js'
import { claimsLegacy, decodeDisplay, imageWord, statusWord } from '../messages/display.js'
import { describeDetector, versionNumber } from '../messages/firmware.js'
import type { Display } from '../messages/types.js'
import { type Hub, NOTHING_SHOWN } from './hub.js'

const CYCLE_MS = 75
const SLOWED_MS = 130
/** Twice the longest ordinary cycle. */
const STALL_MS = 300
/** The Legacy bit is sometimes set falsely. */
const LEGACY_PROOF = 5
/** As a share of `silenceMs`: by default, a new link can then have alerts back 3 s after the old one went quiet. */
const GRACE = 0.75

export interface MonitorHooks {
  /** The detector may have lost its state, or be another one. */
  restarted(): void
  /** No display packet for `silenceMs`, or, if `long`, for a grace period more. */
  silent(long: boolean): void
}

/** Keeps `live`, `detector`, `display` and `alerts` true to one link's packets, and takes down what goes stale. */
export class Monitor {
  /** Counts up whenever an alert may have ended, so that a mute can tell whether its own is still there. */
  episode = 0
  readonly assembler = new TableAssembler()
  /** Counts display packets. */
  #cycle = 0
  #firmware = 0
  #legacyRun = 0
  #image = 0
  #status = 0
  /** Quick to fall and slow to rise, so that lost packets hardly raise it, but a slowed replay does. */
  #cycleMs = CYCLE_MS
  #displayTime = 0
  #resumeTime = Number.NEGATIVE_INFINITY
  #rowTime = 0
  #tableTime = 0
  #timer?: ReturnType<typeof setTimeout>
  #quiet = false
  #stopped = false
  readonly #hub: Hub
  readonly #silenceMs: number
  readonly #hooks: MonitorHooks

  constructor(hub: Hub, silenceMs: number, hooks: MonitorHooks) {
    this.#hub = hub
    this.#silenceMs = silenceMs
    this.#hooks = hooks
  }

  /** Whether this link has had a display packet. */
  get heard(): boolean {
    return this.#cycle > 0
  }

  /** Starts timing the silence of a link that has just opened. */
  start(): void {
    if (this.#hub.state.live) return
    this.#quiet = false
    this.#displayTime = performance.now()
    this.#wakeIn(this.#silenceMs)
  }

  /** Whether the display is the detector's present one: not old, nor the start of a backlog after a stall. */
  current(): boolean {
    const now = performance.now()
    return now - this.#displayTime <= STALL_MS && now - this.#resumeTime >= CYCLE_MS
  }

  stop(): void {
    this.#stopped = true
    clearTimeout(this.#timer)
  }

  display(bytes: Uint8Array, start: number, checksums: boolean, now: number): Display {
    const hub = this.#hub
    const { state } = hub
    const before = state.display
    let { detector } = state
    const surplus = now - this.#displayTime - this.#cycleMs
    if (before) this.#cycleMs += surplus / (surplus > 0 ? 16 : 2)
    else this.#wakeIn(this.#silenceMs)
    if (before && now - this.#displayTime > STALL_MS) this.#resumeTime = now
    this.#displayTime = now
    this.#quiet = false
    this.#cycle++

    this.#legacyRun = claimsLegacy(bytes, start) ? this.#legacyRun + 1 : 0
    const legacy = this.#legacyRun >= LEGACY_PROOF
    if (detector?.checksums !== checksums || detector.legacy !== legacy) {
      detector = describeDetector(detector?.checksums === checksums ? detector.version : null, checksums, legacy)
      this.#firmware = versionNumber(detector.version)
    }
    // In Legacy mode the V1connection makes up the packet, with none of the newer fields.
    const firmware = this.#legacyRun ? 0 : this.#firmware

    const image = imageWord(bytes, start, firmware)
    const status = statusWord(bytes, start, firmware, legacy)
    const display = before && image === this.#image && status === this.#status ? before : decodeDisplay(image, status)
    this.#image = image
    this.#status = status
    if (before?.alerting && !display.alerting) this.episode++

    if (detector !== state.detector || (before?.searching && !display.searching)) {
      this.#restart()
      hub.update({ live: true, detector, display, alerts: NO_ALERTS })
    } else {
      state.display = display
      hub.emit(hub.listeners.display, display)
    }
    return display
  }

  row(bytes: Uint8Array, start: number, now: number): void {
    const hub = this.#hub
    if (!hub.state.live) return
    this.#rowTime = now
    const destination = at(bytes, start - 4)
    const cycleMs = this.#cycleMs > SLOWED_MS ? this.#cycleMs : CYCLE_MS
    const table = this.assembler.add(bytes, start, destination, this.#firmware, this.#cycle, now, cycleMs)
    if (!table) return
    this.#tableTime = now
    hub.state.alerts = table
    hub.emit(hub.listeners.alerts, table)
  }

  /** Returns whether it was taken. */
  version(version: string): boolean {
    const { detector } = this.#hub.state
    if (!detector || detector.legacy || version[0] !== 'V') return false
    if (version !== detector.version) {
      if (detector.version) this.#restart()
      this.#firmware = versionNumber(version)
      this.#hub.update({ detector: describeDetector(version, detector.checksums, false) })
    }
    return true
  }

  clearAlerts(): void {
    this.assembler.reset()
    this.#hub.update({ alerts: NO_ALERTS })
  }

  #restart(): void {
    this.episode++
    this.assembler.reset()
    this.#hooks.restarted()
  }

  /** One timer that checks the time and goes back to sleep is cheaper than one reset by every packet. */
  #wakeIn(ms: number): void {
    clearTimeout(this.#timer)
    if (!this.#stopped) this.#timer = setTimeout(() => this.#wake(), Math.ceil(ms))
  }

  #wake(): void {
    const hub = this.#hub
    const silenceMs = this.#silenceMs
    const now = performance.now()
    const displayLeft = this.#displayTime + silenceMs - now
    if (displayLeft <= 0) {
      const long = this.#quiet
      // After a frozen page, packets may be queued behind this timer: give them time before the link is recycled.
      if (!long) this.#wakeIn(silenceMs * GRACE)
      this.#quiet = true
      this.#legacyRun = 0
      this.episode++
      hub.update(NOTHING_SHOWN)
      if (!this.#stopped) this.#hooks.silent(long)
      return
    }
    // A long table may outlast `silenceMs` by one spoilt pass, as long as its rows keep coming.
    const twoPassesMs = 2 * (this.assembler.count + 2) * CYCLE_MS
    const tableLeft = Math.min(this.#rowTime + silenceMs, this.#tableTime + Math.max(silenceMs, twoPassesMs)) - now
    const showing = hub.state.alerts.length > 0
    this.#wakeIn(showing && tableLeft > 0 ? Math.min(displayLeft, tableLeft) : displayLeft)
    if (showing && tableLeft <= 0) hub.update({ alerts: NO_ALERTS })
  }
}
