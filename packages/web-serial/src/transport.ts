import { createChooserTransport, EspError, type Transport } from '@v1esp/core'
import type { SerialLike, SerialPortLike } from './platform.js'
import { openPort } from './port.js'
import { browserSerial, MESSAGES } from './support.js'

/** Options of `webSerial`. */
export interface WebSerialOptions {
  /** `navigator.serial` by default. */
  serial?: SerialLike
  /** The port to use, instead of the remembered one or the chooser, until it is forgotten. It must not be open. */
  port?: SerialPortLike
}

/** A V1connection over Web Serial. */
export interface WebSerialTransport extends Transport {
  /**
   * Forgets the port, so that the next `connect()` opens the chooser, and gives up the permission. An open link
   * ends with `needs-chooser`. Never rejects.
   */
  forget(): Promise<void>
}

const SERIAL_PORT_PROFILE = '00001101-0000-1000-8000-00805f9b34fb'
/** Ports have no id or name, so all that can be stored is that the page's one port has proved to be a V1connection. */
const KEY = 'v1esp:serial-port'

function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage)
  } catch {
    return undefined
  }
}

/**
 * Reaches the Bluetooth Classic V1connection, which must be paired in the system's settings. Opens the chooser when
 * it knows no port, or when the last tap failed to open the one it knows; never during a reconnect. `open` rejects
 * with `unavailable`, `permission-denied`, `cancelled`, `needs-chooser`, `connect-failed` or `aborted`.
 */
export function webSerial(options: WebSerialOptions = {}): WebSerialTransport {
  function serial() {
    const found = options.serial ?? browserSerial()
    if (!found) throw new EspError('unavailable', MESSAGES['unsupported-browser'])
    return found
  }

  function remembered() {
    const api = serial()
    if (!withStorage((storage) => storage.getItem(KEY))) return undefined
    return api.getPorts().then(
      (all) => {
        const ports = all.filter((port) => port.getInfo().bluetoothServiceClassId === SERIAL_PORT_PROFILE)
        return ports.length === 1 ? ports[0] : undefined
      },
      () => undefined,
    )
  }

  const { open, forget } = createChooserTransport({
    device: options.port,
    hasGesture: () => globalThis.navigator?.userActivation?.isActive !== false,
    recall: remembered,
    choose: () => serial().requestPort({ filters: [{ bluetoothServiceClassId: SERIAL_PORT_PROFILE }] }),
    async connect(scope, port) {
      let proven = false
      const write = await openPort(scope, port, (message) => {
        if (!proven && !scope.signal.aborted) withStorage((storage) => storage.setItem(KEY, '1'))
        proven = true
        scope.data(message)
      })
      return { device: { id: 'serial', name: 'V1connection' }, write }
    },
  })

  return {
    open,
    async forget() {
      try {
        const port = forget() ?? remembered()
        withStorage((storage) => storage.removeItem(KEY))
        await (await port)?.forget()
      } catch {
        // The permission stays, but nothing will use it.
      }
    },
  }
}
