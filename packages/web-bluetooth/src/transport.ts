import { EspError, LE_SERVICE, type LinkScope, openLink, type Transport } from '@v1esp/core'
import { DEVICE_INFORMATION, type DeviceInformation, readDeviceInformation } from './device-information.js'
import { denied, explainChooser, matches, needsChooser, unavailable } from './errors.js'
import { openGatt } from './gatt.js'
import { lastUsed } from './memory.js'
import { browserBluetooth } from './support.js'

/** Options of `webBluetooth`. */
export interface WebBluetoothOptions {
  /** `navigator.bluetooth` by default. */
  bluetooth?: Bluetooth
  /** A device to start with, instead of the remembered one or the chooser. */
  device?: BluetoothDevice
  /**
   * Picks among the devices that are already permitted, where the browser has `getDevices`: see `byStrategy`.
   * By default the one used last is taken. Undefined leads to the chooser.
   */
  pick?: (
    devices: BluetoothDevice[],
    lastUsedId: string | null,
    signal: AbortSignal,
  ) => Promise<BluetoothDevice | undefined>
}

/** A detector over Web Bluetooth. */
export interface WebBluetoothTransport extends Transport {
  /**
   * Forgets the detector, so that the next `connect()` opens the chooser, and gives up the permission where the
   * browser can. An open link ends with `needs-chooser`. Never rejects.
   */
  forget(): Promise<void>
  /** Reads the Device Information service. Rejects with `not-connected`, or `disconnected` if a read fails. */
  getDeviceInformation(): Promise<DeviceInformation>
}

/** The client's retries follow one another within 2 s, unless its policy is replaced. */
const RETRY_GAP_MS = 3000

/**
 * Reaches a V1 Gen2 or V1connection LE. Opens the chooser when it knows no detector, or when the last tap failed to
 * reach the one it knows; never during a reconnect. `open` rejects with `unavailable`, `permission-denied`,
 * `cancelled`, `needs-chooser`, `connect-failed` or `aborted`.
 */
export function webBluetooth(options: WebBluetoothOptions = {}): WebBluetoothTransport {
  let held = options.device
  /** The known detector failed us, so the next tap gets the chooser. */
  let askNext = false
  /** Until then an `open` is the client retrying, even if the driver happens to have just touched the screen. */
  let retryUntil = 0
  let current: LinkScope | undefined
  let readInformation: (() => Promise<DeviceInformation>) | undefined

  async function find(scope: LinkScope, tap: boolean) {
    if (held && !(tap && askNext)) return held
    const bluetooth = options.bluetooth ?? browserBluetooth()
    if (!bluetooth) throw unavailable()
    const id = lastUsed()
    if (!askNext && bluetooth.getDevices && (id || options.pick)) {
      const devices = await scope.wait(bluetooth.getDevices().catch(() => []))
      const known = await scope.wait(
        options.pick ? options.pick(devices, id, scope.signal) : devices.find((device) => device.id === id),
      )
      if (known) return known
      // Scanning may have outlasted the tap's right to a chooser, and must not use up the next tap's too.
      askNext = true
    }
    if (!tap) throw needsChooser()
    return bluetooth
      .requestDevice({ filters: [{ services: [LE_SERVICE] }], optionalServices: [DEVICE_INFORMATION] })
      .catch(explainChooser)
  }

  return {
    async open(sink, signal) {
      const tap = performance.now() >= retryUntil && globalThis.navigator?.userActivation?.isActive !== false
      let retryFollows = !tap && !!held
      try {
        return await openLink(sink, signal, async (scope) => {
          current = scope
          scope.onEnd(() => {
            readInformation = undefined
            retryUntil = retryFollows ? performance.now() + RETRY_GAP_MS : 0
          })
          const device = await scope.wait(find(scope, tap))
          held = device
          const write = await scope.wait(openGatt(scope, device))
          retryFollows = true
          askNext = false
          lastUsed(device.id)
          readInformation = () => readDeviceInformation(scope, device.gatt as BluetoothRemoteGATTServer)
          return { device: { id: device.id, name: device.name ?? undefined }, write }
        })
      } catch (error) {
        const { code, cause } = error as EspError
        // Android also says "not authorized" of passing faults, which must not end a reconnect.
        const revoked = code === 'connect-failed' && matches(/^SecurityError(?!.*authorized)/, cause)
        if (revoked || code === 'needs-chooser') {
          if (held) askNext = true
          held = undefined
          retryUntil = 0
        }
        if (tap && code === 'connect-failed') askNext = true
        throw revoked ? denied(cause) : error
      }
    },

    async forget() {
      const device = held
      const id = lastUsed()
      current?.lose(needsChooser())
      held = undefined
      askNext = true
      retryUntil = 0
      lastUsed(null)
      try {
        const permitted = device ? [] : await (options.bluetooth ?? browserBluetooth())?.getDevices()
        await (device ?? permitted?.find((other) => other.id === id))?.forget()
      } catch {
        // Most browsers have neither method, and drop the permission with the page.
      }
    },

    async getDeviceInformation() {
      if (!readInformation) throw new EspError('not-connected', 'Connect first.')
      return readInformation()
    },
  }
}
