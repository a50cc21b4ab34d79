import { createPicker, EspError, openLink, type StrategyOptions, type Transport } from '@v1esp/core'
import { type AdapterOptions, checkPowered, findAdapter, switchOn } from './adapters.js'
import { Bus } from './bus.js'
import { checkAddress, findDevice, scanFor } from './devices.js'
import { defaultRetry, openGatt } from './gatt.js'
import { createMemory } from './memory.js'
import { nameOf } from './scan.js'

/** Options of `bluez`. */
export interface BluezOptions extends AdapterOptions, StrategyOptions {
  /** The detector to connect to, instead of choosing by `strategy`. */
  address?: string
  /** Switches the adapter on if it is off. False by default. */
  powerOn?: boolean
  /**
   * When BlueZ fails a connect: the ms to wait before retry number `attempt` (from 1), or null to fail. By default
   * `le-connection-abort-by-local` is retried after 1, 2 and 3 s, and nothing else.
   */
  retry?: (attempt: number, error: EspError) => number | null
  /** Where the address used last is kept: `v1esp/last-used` in the XDG state folder by default; false for nowhere. */
  lastUsedFile?: string | false
}

/** A detector over BlueZ. */
export interface BluezTransport extends Transport {
  /** The open link's ATT MTU in bytes. Null without a link, or if BlueZ doesn't say. */
  readonly mtu: number | null
  /** Forgets the detector used last, so that the next attempt chooses afresh. An open link stays. Never rejects. */
  forget(): Promise<void>
}

/**
 * The last disconnect of each device. BlueZ takes 2 s over one, and until then would hand the dying link to the next
 * attempt, of whichever transport.
 */
const disconnects = /* @__PURE__ */ new Map<string, Promise<unknown>>()

/**
 * Reaches a V1 Gen2 or V1connection LE from Node on Linux. Once connected it keeps to that detector, so a reconnect
 * never picks up a neighbour's. Throws `invalid-argument` for a bad option. `open` rejects with `unavailable` (no
 * BlueZ, no adapter, adapter off), `permission-denied`, `connect-failed` or `aborted`.
 */
export function bluez(options: BluezOptions = {}): BluezTransport {
  const { retry = defaultRetry } = options
  if (typeof retry !== 'function') throw new EspError('invalid-argument', 'retry must be a function.')
  const fixed = options.address === undefined ? undefined : checkAddress('address', options.address)
  const pick = createPicker(options)
  const memory = createMemory(options.lastUsedFile)
  let held = fixed
  let readMtu: (() => number | undefined) | undefined

  async function findDetector(bus: Bus) {
    await bus.ready
    const adapter = findAdapter(bus, options.adapter)
    if (options.powerOn) await switchOn(bus, adapter)
    else checkPowered(bus, adapter)
    if (held) return findDevice(bus, adapter, held, options.scanMs)
    const lastUsed = await memory.read()
    if (!lastUsed && options.strategy === 'last') {
      throw new EspError(
        'connect-failed',
        'No detector has been used yet. Connect once by address or another strategy.',
      )
    }
    return scanFor(bus, adapter, pick, lastUsed)
  }

  return {
    open: (sink, signal) =>
      openLink(sink, signal, async (scope) => {
        const bus = new Bus(options.busAddress)
        let connecting: string | undefined
        scope.onEnd(async () => {
          if (connecting) {
            readMtu = undefined
            // Disconnect also cancels a pending Connect.
            const disconnected = bus.call(connecting, 'Device1.Disconnect').catch(() => {})
            disconnects.set(connecting, disconnected)
            await disconnected
          }
          // Leaving the bus ends our discovery and subscriptions.
          await bus.close()
        })

        const device = await scope.wait(findDetector(bus))
        await scope.wait(disconnects.get(device.path))
        scope.signal.throwIfAborted()
        connecting = device.path
        const write = await openGatt(scope, bus, device.path, retry)
        held = device.Address
        await scope.wait(memory.write(held))
        readMtu = () => bus.list('GattCharacteristic1', device.path)[0]?.MTU
        const name = nameOf(bus.get(device.path, 'Device1') ?? device) ?? undefined
        return { device: { id: device.Address, name }, write }
      }),
    get mtu() {
      return readMtu?.() ?? null
    },
    async forget() {
      held = fixed
      await memory.clear()
    },
  }
}
