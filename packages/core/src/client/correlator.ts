import { EMPTY, hexByte, sameBytes } from '../bytes.js'
import { EspError } from '../errors.js'
import { DETECTOR, DETECTOR_PLAIN, encodeFrame, type Frame, isDetector } from '../frames/frame.js'
import { BUSY, DATA_ERROR, MESSAGES, NOT_PROCESSED, UNSUPPORTED } from '../messages/catalog.js'
import type { Display } from '../messages/types.js'
import { type Progress, RANK, type Request } from './request.js'
import type { ClientState } from './types.js'

const PATIENCE = 8
/** Displays that arrive in a burst are no evidence of loss, so patience is also measured in time. */
const SHORT_CYCLE_MS = 40
// The V1connection's buffer is small.
const MAX_UNECHOED = 4
const UNECHOED_MS = 1000

/** The command on whose behalf requests are made. */
export interface Owner {
  /** The firmware that its requests were made for, if that matters. */
  version: string | null
  /** Set whenever one of its requests is written. */
  wrote?: boolean
  /** One of its requests got an answer, or a promise of one. */
  progressed(busy: boolean): void
}

export interface Exchange extends Progress {
  readonly owner: Owner
  readonly request: Request<unknown>
  readonly to: number
  bytes: Uint8Array
  sentAt: number
  /** The last word on it was "busy" or "not processed". */
  busy: boolean
  /** Refused, and so to wait for a cycle in which the detector isn't busy. */
  held: boolean
  /** Why its last write failed. */
  cause?: unknown
  resolve(result: never): void
  reject(error: unknown): void
}

interface Port {
  ready(): boolean
  write(bytes: Uint8Array, checksums: boolean): Promise<void>
}

const isDue = (exchange: Exchange) => exchange.due
const rankOf = ({ request: { rank = RANK.normal }, sends }: Exchange) =>
  sends && rank > RANK.alerts ? RANK.retry : rank

export const legacyError = () =>
  new EspError('legacy-mode', 'Only mute works in Legacy mode. Unplug older accessories, or turn off Force Legacy.')

/** Puts requests on the bus, one a cycle, and matches what comes back. */
export class Correlator {
  exchanges: Exchange[] = []
  #unechoed: { exchange: Exchange; sentAt: number }[] = []
  #cycleUsed = false
  /** The ids that the detector is working on, and those that it has listed since the last display. */
  #busyIds: Uint8Array = EMPTY
  #nextBusyIds: Uint8Array = EMPTY
  readonly #state: ClientState
  readonly #deviceId: number
  readonly #port: Port

  constructor(state: ClientState, deviceId: number, port: Port) {
    this.#state = state
    this.#deviceId = deviceId
    this.#port = port
  }

  add<Result>(owner: Owner, request: Request<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const progress = { sends: 0, echoed: false, cycles: 0, due: true, busy: false, held: false, sentAt: 0 }
      const exchange = { ...progress, owner, request, to: request.to ?? DETECTOR, bytes: EMPTY, resolve, reject }
      if (this.#barredByLegacy(exchange)) throw legacyError()
      this.exchanges = [...this.exchanges, exchange]
      this.pump()
    })
  }

  cancel(owner: Owner): void {
    this.exchanges = this.exchanges.filter((exchange) => exchange.owner !== owner)
  }

  /** A display packet has begun a new cycle. */
  cycle(display: Display, now: number): void {
    this.#cycleUsed = false
    this.#busyIds = this.#nextBusyIds
    this.#nextBusyIds = EMPTY
    for (const exchange of this.exchanges) {
      const { request, owner } = exchange
      const version = this.#state.detector?.version
      if (this.#barredByLegacy(exchange)) {
        this.#fail(exchange, legacyError())
      } else if (owner.version && version && owner.version !== version) {
        this.#fail(exchange, new EspError('disconnected', `The detector is now ${version}, not ${owner.version}.`))
      } else {
        const patience = request.patience ?? PATIENCE
        if (!this.#busyIds.length) exchange.held = false
        if (!exchange.due && this.#mayUse(exchange, display)) exchange.cycles++
        if (exchange.cycles >= patience && now - exchange.sentAt >= patience * SHORT_CYCLE_MS) exchange.due = true
        this.#settle(exchange, request.onCycle?.(exchange))
      }
    }
  }

  /** Any packet but a display or an alert row. */
  receive({ origin, destination, id, payload, bytes }: Frame): void {
    const from = isDetector(origin) ? DETECTOR : origin
    const toUs = destination === this.#deviceId
    const ours = origin === this.#deviceId
    if (id === BUSY && from === DETECTOR) this.#busyIds = this.#nextBusyIds = payload
    const echo = ours ? this.#unechoed.findIndex(({ exchange }) => sameBytes(exchange.bytes, bytes)) : -1
    if (echo >= 0) this.#unechoed.splice(echo, 1)

    for (const exchange of this.exchanges) {
      if (!exchange.sends) continue
      const { request, owner } = exchange
      const { message } = request
      const fromPeer = from === exchange.to
      const named = toUs && payload[0] === message.id
      if (ours && sameBytes(exchange.bytes, bytes)) {
        if (!exchange.echoed && !exchange.held) this.#sighted(exchange, false)
      } else if (id === BUSY && fromPeer && payload.includes(message.id)) {
        // The list may mean another accessory's request, so it delays ours without proving that it arrived.
        exchange.cycles = 0
        exchange.busy = true
        owner.progressed(true)
      } else if (id === message.reply && fromPeer && toUs) {
        this.#sighted(exchange, true)
        this.#settle(exchange, request.onReply?.(payload))
      } else if (id === NOT_PROCESSED && named && (fromPeer || (ours && !exchange.echoed))) {
        this.#forget(exchange)
        Object.assign(exchange, { due: true, held: true, busy: true, echoed: false, cycles: 0 })
      } else if (id === UNSUPPORTED && named && fromPeer) {
        this.#fail(exchange, new EspError('unsupported', `The device doesn't support request ${hexByte(message.id)}.`))
      } else if (id === DATA_ERROR && named && fromPeer) {
        this.#fail(exchange, new EspError('rejected', `The device refused the data of request ${hexByte(message.id)}.`))
      }
    }
  }

  /** Writes the most urgent request, if one may be written now. */
  pump(): void {
    if (!this.exchanges.some(isDue) || !this.#port.ready()) return
    const { display, detector } = this.#state
    if (display && this.#cycleUsed) return
    const now = performance.now()
    this.#unechoed = this.#unechoed.filter(({ sentAt }) => now - sentAt < UNECHOED_MS)
    const [next] = this.exchanges
      .filter((exchange) => this.#maySend(exchange))
      .sort((a, b) => rankOf(a) - rankOf(b) || a.sentAt - b.sentAt)
    if (!next) return

    const { message, payload } = next.request
    const checksums = detector?.checksums ?? true
    const destination = next.to === DETECTOR && !checksums ? DETECTOR_PLAIN : next.to
    next.bytes = encodeFrame({ origin: this.#deviceId, destination, id: message.id, payload }, checksums)
    // Mute-on is never echoed, and a request for the V1connection never reaches the bus.
    const echoed = message.id === MESSAGES.mute.id
    if (!echoed && !this.#offBus(next)) this.#unechoed.push({ exchange: next, sentAt: now })
    Object.assign(next, { sends: next.sends + 1, due: false, busy: false, cycles: 0, sentAt: now, echoed })
    this.#cycleUsed = true
    next.owner.wrote = true
    this.#port.write(next.bytes.slice(), checksums).catch((cause) => {
      this.#forget(next)
      Object.assign(next, { cause, due: true, echoed: false })
    })
  }

  #maySend(exchange: Exchange): boolean {
    const { display, detector } = this.#state
    const { request, owner, to } = exchange
    const { id } = request.message
    return (
      exchange.due &&
      !exchange.held &&
      request.mayGo?.(exchange) !== false &&
      this.#mayUse(exchange, display) &&
      (!owner.version || owner.version === detector?.version) &&
      (to !== DETECTOR || !this.#busyIds.includes(id)) &&
      (request.rank === RANK.mute || this.#unechoed.length < MAX_UNECHOED) &&
      // Replies carry no sequence number, so only the first of its kind may be out.
      exchange === this.exchanges.find((other) => other.to === to && other.request.message.id === id)
    )
  }

  /** In Legacy mode there are no time slices to hold off: the V1connection mutes by its own means. */
  #mayUse(exchange: Exchange, display: Display | null): boolean {
    return this.#offBus(exchange) || (!!display && (display.timeSlicing || display.legacy))
  }

  #offBus({ to, request }: Exchange): boolean {
    return to === this.#deviceId && request.message.id === MESSAGES.version.id
  }

  #barredByLegacy(exchange: Exchange): boolean {
    return !!this.#state.detector?.legacy && exchange.request.message.id !== MESSAGES.mute.id && !this.#offBus(exchange)
  }

  #sighted(exchange: Exchange, answered: boolean): void {
    if (answered) this.#forget(exchange)
    Object.assign(exchange, { echoed: true, due: false, busy: false, cycles: 0 })
  }

  #forget(exchange: Exchange): void {
    this.#unechoed = this.#unechoed.filter((entry) => entry.exchange !== exchange)
  }

  #remove(exchange: Exchange): void {
    this.exchanges = this.exchanges.filter((other) => other !== exchange)
  }

  #settle(exchange: Exchange, result: unknown): void {
    if (result === undefined) return
    this.#remove(exchange)
    if (exchange.sends) exchange.owner.progressed(false)
    exchange.resolve(result as never)
  }

  #fail(exchange: Exchange, error: EspError): void {
    this.#forget(exchange)
    this.#remove(exchange)
    exchange.reject(error)
  }
}
