import { setTimeout as sleep } from 'node:timers/promises'
import type { Variant } from '@jellybrick/dbus-next'
import type { Transport } from '@v1esp/core'
import { createLeRadio, GATT, type GattCharacteristic, standardUuid, UUID } from '../le-radio.js'
import { bluezError, type Objects } from './objects.js'

export interface DetectorOptions {
  /** What answers behind the radio: a simulator, a replay or any other. */
  transport: Transport
  /** Null advertises no name. */
  name?: string | null
  address?: string
  /** In dBm. */
  rssi?: number
  /** The advertised services; give others to make this some other kind of device. */
  services?: string[]
  /** The adapter that can hear it. `hci0` by default. */
  adapter?: string
}

/** BlueZ answers `Connect` before it has discovered the services. */
const RESOLVE_MS = 20

/** One LE device of the stand-in BlueZ. */
export function createDetector(objects: Objects, options: DetectorOptions, index: number) {
  const { name = `V1G-${index + 1}`, address = `C0:DE:00:00:00:0${index + 1}`, services = [UUID.service] } = options
  const adapter = `/org/bluez/${options.adapter ?? 'hci0'}`
  const path = `${adapter}/dev_${address.replaceAll(':', '_')}`
  const defaultAlias = name ?? address.replaceAll(':', '-')
  const paths = new Map<string, string>()
  let radio: ReturnType<typeof createLeRadio> | undefined
  let inRange = true

  function dropLink() {
    if (!radio) return
    radio.close()
    radio = undefined
    objects.set(path, { ServicesResolved: false, Connected: false })
    // The GATT objects stay, as in BlueZ's cache. Removing one under a write hangs Chromium's Bluetooth for good.
    for (const at of paths.values()) if (objects.get(at)?.Notifying) objects.set(at, { Notifying: false })
  }

  function connectedRadio() {
    if (!radio) throw bluezError('Failed', 'Not connected')
    return radio
  }

  function addCharacteristic(at: string, service: string, { uuid, flags, text = '' }: GattCharacteristic) {
    const notifies = flags.includes('notify')
    paths.set(uuid, at)
    objects.add(at, {
      type: 'GattCharacteristic1',
      properties: { UUID: uuid, Service: service, Flags: flags, MTU: 23, Notifying: notifies ? false : undefined },
      methods: {
        ReadValue: ['a{sv}', () => connectedRadio() && Buffer.from(text)],
        WriteValue: [
          'aya{sv}',
          ([value, how]) => {
            const type = (how as Record<string, Variant>).type?.value
            const needed = type === 'command' ? 'write-without-response' : 'write'
            if (type && !flags.includes(needed)) throw bluezError('NotSupported')
            connectedRadio().write(uuid, Uint8Array.from(value as Buffer))
          },
        ],
        StartNotify: [
          '',
          () => {
            if (!notifies) throw bluezError('NotSupported')
            const subscriber = connectedRadio()
            objects.set(at, { Notifying: true })
            // After the reply, since Chromium ignores notifications until then.
            setImmediate(() => subscriber === radio && radio?.subscribe(uuid))
          },
        ],
        StopNotify: [
          '',
          () => {
            radio?.unsubscribe(uuid)
            objects.set(at, { Notifying: false })
          },
        ],
      },
    })
    if (!notifies) return
    const properties = { UUID: standardUuid('2902'), Characteristic: at }
    objects.add(`${at}/desc0001`, { type: 'GattDescriptor1', properties })
  }

  async function connect() {
    if (!objects.get(adapter)?.Powered) throw bluezError('NotReady', 'Resource Not Ready')
    if (radio) throw bluezError('AlreadyConnected')
    if (!inRange) throw bluezError('Failed', 'le-connection-abort-by-local')
    const notify = (uuid: string, value: Uint8Array) =>
      objects.set(paths.get(uuid) ?? '', { Value: Buffer.from(value) })
    const mine = createLeRadio(options.transport, notify, dropLink)
    radio = mine
    detector.connections++
    objects.set(path, { Connected: true })
    sleep(RESOLVE_MS).then(() => {
      if (radio !== mine) return
      GATT.forEach(({ uuid, characteristics }, i) => {
        if (uuid === UUID.service && !services.includes(uuid)) return
        const service = `${path}/service00${i}0`
        if (objects.get(service)) return
        objects.add(service, { type: 'GattService1', properties: { UUID: uuid, Device: path, Primary: true } })
        for (const [j, each] of characteristics.entries())
          addCharacteristic(`${service}/char00${i}${j + 1}`, service, each)
      })
      objects.set(path, { ServicesResolved: true })
    })
  }

  function advertise() {
    if (!inRange || radio) return
    if (objects.get(path)) return objects.set(path, { RSSI: detector.rssi })
    objects.add(path, {
      type: 'Device1',
      properties: {
        Address: address,
        AddressType: 'public',
        Name: name ?? undefined,
        Alias: defaultAlias,
        Adapter: adapter,
        UUIDs: services,
        RSSI: detector.rssi,
        Connected: false,
        ServicesResolved: false,
        Paired: false,
      },
      setters: { Alias: (alias) => objects.set(path, { Alias: alias || defaultAlias }) },
      methods: {
        Connect: ['', connect],
        Disconnect: [
          '',
          () => {
            if (!radio) throw bluezError('NotConnected')
            dropLink()
          },
        ],
        Pair: [
          '',
          async () => {
            if (objects.get(path)?.Paired) throw bluezError('AlreadyExists')
            if (!radio) await connect()
            objects.set(path, { Paired: true })
          },
        ],
        CancelPairing: ['', () => {}],
      },
    })
  }

  const detector = {
    name,
    address,
    path,
    adapter,
    rssi: options.rssi ?? -60,
    /** How many times it has been connected. */
    connections: 0,
    get connected() {
      return !!radio
    },
    /** Its `Device1` properties, while BlueZ knows it. */
    get properties() {
      return objects.get(path)
    },
    advertise,
    /** Loses the link, as interference would. */
    dropLink,
    /** Out of range it drops the link, stops advertising and refuses connections. */
    setInRange(value: boolean) {
      inRange = value
      if (!value) dropLink()
    },
    /** BlueZ forgets it until the next scan, as it does an unpaired device after a while. */
    expire() {
      dropLink()
      objects.remove(path)
    },
  }
  return detector
}
