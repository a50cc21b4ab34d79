import type { EventEmitter } from 'node:events'
import { setTimeout as sleep } from 'node:timers/promises'
import { Message, sessionBus } from '@jellybrick/dbus-next'
import { startPrivateBus } from './bus.js'
import { createDetector, type DetectorOptions } from './detector.js'
import { bluezError, serveObjects } from './objects.js'

export interface BluezOptions {
  detectors: DetectorOptions[]
  /** One powered `hci0` by default. */
  adapters?: { name: string; powered?: boolean }[]
  /** More rules for the bus, as XML. */
  policy?: string
}

const ADVERTISE_MS = 50
const POWER_MS = 100

/** Starts a private bus with a stand-in `org.bluez` on it. The machine's own bus is never touched. */
export async function startBluez({ detectors: list, adapters = [{ name: 'hci0' }], policy }: BluezOptions) {
  const daemon = await startPrivateBus(policy)
  const bus = sessionBus({ busAddress: daemon.address })
  const events: EventEmitter = bus
  // Tests stop the bus on purpose.
  events.on('error', () => {})
  const calls: string[] = []
  const faults: { member: string; act: () => unknown }[] = []
  const objects = serveObjects(bus, (member) => {
    calls.push(member)
    const index = faults.findIndex((fault) => fault.member === member)
    return index < 0 ? undefined : faults.splice(index, 1)[0]?.act()
  })
  const detectors = list.map((options, i) => createDetector(objects, options, i))
  /** For each adapter, the clients that are scanning. */
  const scanners = new Map<string, Set<string>>()

  function stopDiscovery(path: string, sender: string) {
    const clients = scanners.get(path)
    if (!clients?.delete(sender)) return false
    if (clients.size) return true
    objects.set(path, { Discovering: false })
    for (const detector of detectors) if (detector.adapter === path) objects.set(detector.path, { RSSI: undefined })
    return true
  }

  function setPowered(powered: boolean, name = 'hci0') {
    const path = `/org/bluez/${name}`
    if (!powered) {
      for (const sender of scanners.get(path) ?? []) stopDiscovery(path, sender)
      for (const detector of detectors) if (detector.adapter === path) detector.dropLink()
    }
    objects.set(path, { Powered: powered })
  }

  const accept = () => {}
  objects.add('/org/bluez', {
    type: 'AgentManager1',
    properties: {},
    methods: { RegisterAgent: ['os', accept], RequestDefaultAgent: ['o', accept], UnregisterAgent: ['o', accept] },
  })
  adapters.forEach(({ name, powered = true }, i) => {
    const path = `/org/bluez/${name}`
    const clients = new Set<string>()
    scanners.set(path, clients)
    function checkPower() {
      if (!objects.get(path)?.Powered) throw bluezError('NotReady', 'Resource Not Ready')
    }
    objects.add(path, {
      type: 'Adapter1',
      properties: { Address: `AD:A9:00:00:00:0${i}`, Name: name, Alias: name, Powered: powered, Discovering: false },
      // BlueZ replies first, and only then announces the change.
      setters: { Powered: (value) => void sleep(POWER_MS).then(() => setPowered(value === true, name)) },
      methods: {
        // Another client's filter is merged with ours, so a client can't count on it.
        SetDiscoveryFilter: ['a{sv}', checkPower],
        StartDiscovery: [
          '',
          (_, sender) => {
            checkPower()
            if (clients.has(sender)) throw bluezError('InProgress')
            clients.add(sender)
            objects.set(path, { Discovering: true })
          },
        ],
        StopDiscovery: [
          '',
          (_, sender) => {
            if (!stopDiscovery(path, sender)) throw bluezError('Failed', 'No discovery started')
          },
        ],
        RemoveDevice: [
          'o',
          ([device]) => {
            const detector = detectors.find((each) => each.path === device && each.properties)
            if (!detector) throw bluezError('DoesNotExist')
            detector.expire()
          },
        ],
      },
    })
  })
  const advertiser = setInterval(() => {
    for (const detector of detectors) if (scanners.get(detector.adapter)?.size) detector.advertise()
  }, ADVERTISE_MS)

  async function ask(member: string, ...body: string[]) {
    const name = 'org.freedesktop.DBus'
    const to = { destination: name, interface: name, path: '/org/freedesktop/DBus' }
    return (await bus.call(new Message({ ...to, member, signature: 's'.repeat(body.length), body })))?.body[0]
  }
  // BlueZ ends the discovery of a client that leaves the bus.
  bus.on('message', ({ member, body }: Message) => {
    if (member !== 'NameOwnerChanged' || body[2]) return
    for (const path of scanners.keys()) stopDiscovery(path, body[0] as string)
  })
  await ask('AddMatch', "member='NameOwnerChanged'")
  await bus.requestName('org.bluez', 0)

  return {
    busAddress: daemon.address,
    detectors,
    /** The name of each method called so far. */
    calls,
    setPowered,
    get discovering() {
      return [...scanners.values()].some((clients) => clients.size)
    },
    /** How many other programs are on the bus. */
    clients: async () => ((await ask('ListNames')) as string[]).filter((name) => name.startsWith(':')).length - 1,
    /** Fails the next call of a method with `org.bluez.Error.<error>`. */
    failNext: (member: string, error: string, text?: string) =>
      faults.push({ member, act: () => Promise.reject(bluezError(error, text)) }),
    /** Leaves the next call of a method unanswered. */
    hangNext: (member: string) => faults.push({ member, act: () => new Promise(() => {}) }),
    /** Makes the next call of a method take this many ms. */
    delayNext: (member: string, ms: number) => faults.push({ member, act: () => sleep(ms) }),
    /** Leaves the bus without a word about any link, as a crash would. */
    crash: () => bus.releaseName('org.bluez'),
    /** Stops the bus under its clients. */
    stopBus: daemon.stop,
    async close() {
      clearInterval(advertiser)
      for (const detector of detectors) detector.dropLink()
      bus.disconnect()
      await daemon.stop()
    },
  }
}

export type StandInBluez = Awaited<ReturnType<typeof startBluez>>
