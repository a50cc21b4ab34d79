import type { SavvyStatus } from '@v1esp/core'
import type { Detector } from './detector/detector.js'
import { type Handlers, handle, INVALID } from './handlers.js'
import type { Road } from './road.js'
import { answer, ascii, ID, type Message } from './wire.js'

const MAX_REPLIES = 5
const THUMBWHEEL_KPH = 40

/** A wired device with a time slice of its own. As it stands, a Remote Audio: it only tells its version. */
export class Accessory {
  readonly id: number
  readonly firmware: string
  private replies: Message[] = []

  constructor(id: number, firmware: string) {
    this.id = id
    this.firmware = firmware
  }

  /** Whether it has the detector turn its own display off. */
  get replacesDisplay(): boolean {
    return false
  }

  receive(request: Message): void {
    const reply = request.id === ID.version ? ([0x02, ...ascii(this.firmware)] as const) : this.respond(request)
    // By the specification's quick reference, no accessory sends data errors, and only a SAVVY says "unsupported".
    const unsaid = reply?.[0] === ID.dataError || (reply?.[0] === ID.unsupported && !(this instanceof Savvy))
    if (reply && !unsaid && this.replies.length < MAX_REPLIES) this.replies.push(answer(request, reply))
  }

  /** The one packet of its time slice, if any. */
  speak(detector: Detector): Message | undefined {
    const present = { origin: this.id, destination: detector.id, id: ID.dataReceived, payload: [] }
    return this.replies.shift() ?? (this.replacesDisplay ? present : undefined)
  }

  dropReplies(): void {
    this.replies = []
  }

  protected respond(request: Message) {
    return handle({}, this, request)
  }
}

export class ConcealedDisplay extends Accessory {
  override get replacesDisplay(): boolean {
    return true
  }
}

const factoryBytes = () => [0xff, 0xff, 0xff, 0xff, 0xff, 0xff]

const TECH_DISPLAY: Handlers<TechDisplay> = {
  17: { reply: ({ bytes }) => [0x12, ...bytes] },
  19: { size: 6, act: (display, bytes) => display.store(bytes) },
  20: { act: (display) => display.store(factoryBytes()) },
  50: { size: (_, length) => length <= 1, act: (display) => Object.assign(display, { forced: false }) },
  51: { act: (display) => Object.assign(display, { forced: true }) },
}

export class TechDisplay extends Accessory {
  bytes = factoryBytes()
  /** On or off by request, until it loses power. */
  forced: boolean | null = null

  override get replacesDisplay(): boolean {
    return !!((this.bytes[0] as number) & 1)
  }

  get state() {
    return { userBytes: Uint8Array.from(this.bytes), displayOn: this.forced ?? !!((this.bytes[0] as number) & 2) }
  }

  store(bytes: number[]): void {
    this.bytes = bytes
    this.forced = null
  }

  protected override respond(request: Message) {
    return handle(TECH_DISPLAY, this, request)
  }
}

const SAVVY: Handlers<Savvy> = {
  3: { reply: () => [0x04, ...ascii('SIMSAVVY', 10)] },
  20: { act: (savvy) => Object.assign(savvy, { overrideKph: null, unmutes: true }) },
  113: { reply: ({ kph, state }) => [0x72, kph, +state.overridden | (+state.unmute << 1)] },
  115: { reply: ({ road }) => [0x74, road.speedKph] },
  117: { size: 1, act: (savvy, [overrideKph]) => Object.assign(savvy, { overrideKph }) },
  118: { size: 1, act: (savvy, [on = 0]) => (on > 1 ? INVALID : Object.assign(savvy, { unmutes: on === 1 })) },
}

export class Savvy extends Accessory {
  readonly road: Road
  overrideKph: number | null = null
  unmutes = true
  /** It has muted the present alert, and won't again if the driver unmutes it. */
  private muting = false

  constructor(road: Road) {
    super(2, 'S1.0000')
    this.road = road
  }

  get kph(): number {
    return this.overrideKph ?? THUMBWHEEL_KPH
  }

  get state(): SavvyStatus {
    const threshold = this.kph === 0 ? 'never' : this.kph === 0xff ? 'always' : this.kph
    return { threshold, overridden: this.overrideKph !== null, unmute: this.unmutes }
  }

  override speak(detector: Detector): Message | undefined {
    const { radar } = detector
    const slow = this.kph === 0xff || this.road.speedKph < this.kph
    const muting = slow && radar.rows.length > 0 && (this.muting || !radar.laser)
    if (muting && !this.muting) radar.mute()
    else if (this.muting && !slow && this.unmutes) radar.unmute()
    this.muting = muting
    return super.speak(detector)
  }

  protected override respond(request: Message) {
    return handle(SAVVY, this, request)
  }
}
