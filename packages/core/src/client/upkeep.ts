import { MESSAGES } from '../messages/catalog.js'
import type { Display } from '../messages/types.js'
import { tell } from './commands/steps.js'
import { delivered, RANK } from './request.js'
import type { Operation } from './scheduler.js'
import type { Session } from './session.js'

// Rows come at least every 4 cycles during an alert, and every 14 without one.
const STALLED_CYCLES = 6
const STALLED_IDLE_CYCLES = 18
const TIMEOUT_MS = 2500

/** What the client does by itself on a link: know the version, and keep the alert stream as it is wanted. */
export class Upkeep {
  #startDue = true
  #versionDue = true
  readonly #running = { alerts: false, version: false }
  #started = false
  #rows = 0
  #quietCycles = 0
  readonly #session: Session

  constructor(session: Session) {
    this.#session = session
  }

  restarted(): void {
    this.#startDue = this.#versionDue = true
  }

  streamStopped(): void {
    this.#startDue = true
  }

  versionRead(): void {
    this.#versionDue = false
  }

  row(): void {
    this.#rows++
    this.#quietCycles = 0
  }

  cycle(display: Display): void {
    if (display.legacy || !display.timeSlicing) return
    const { wanted } = this.#session.context.stream
    const limit = this.#session.monitor.assembler.count ? STALLED_CYCLES : STALLED_IDLE_CYCLES
    if (wanted && !this.#running.alerts && ++this.#quietCycles > limit) {
      // A stream that ran and stopped may mean a power cycle too quick to see.
      this.#versionDue ||= this.#rows > 0
      this.#startDue = true
      this.#rows = 0
    }
    if (!this.#running.alerts && (wanted ? this.#startDue : this.#started)) {
      this.#background('alerts', (operation) => this.#reconcile(operation))
    }
    if (this.#versionDue && !this.#running.version)
      this.#background('version', (operation) => this.#readVersion(operation))
  }

  /** With `proof`, waits for a row; else only until the request is taken, since a stall is noticed anyway. */
  start(operation: Operation, proof: boolean): Promise<unknown> {
    const rows = this.#rows
    this.#started = true
    this.#startDue = false
    return operation.request({
      message: MESSAGES.startAlerts,
      rank: RANK.alerts,
      patience: proof ? STALLED_IDLE_CYCLES : 4,
      onCycle: (progress) => {
        this.#quietCycles = 0
        if (progress.sends && this.#rows !== rows) return true
        return proof ? undefined : !this.#session.context.stream.wanted || delivered(progress, 1)
      },
    })
  }

  async stop(operation: Operation): Promise<void> {
    await tell(operation, MESSAGES.stopAlerts)
    this.#started = false
    this.#startDue = true
    this.#session.monitor.clearAlerts()
  }

  /** Decides only once it holds the lock, since a command may have come first. */
  async #reconcile(operation: Operation): Promise<void> {
    if (this.#session.context.stream.wanted) await this.start(operation, false)
    else if (this.#started) await this.stop(operation)
  }

  #readVersion(operation: Operation): Promise<unknown> {
    const done = () => !this.#versionDue || undefined
    return operation.request({ message: MESSAGES.version, rank: RANK.version, onReply: done, onCycle: done })
  }

  /** A failure needs no handling: whatever is still due is tried again on the next cycle. */
  #background(name: 'alerts' | 'version', body: (operation: Operation) => Promise<unknown>): void {
    const finished = () => {
      this.#running[name] = false
    }
    this.#running[name] = true
    // Not the user's timeout, which may be too short for anything to get through.
    this.#session.scheduler
      .run({ name, timeoutMs: TIMEOUT_MS, locks: [name], urgent: true }, body)
      .then(finished, finished)
  }
}
