import { Variant } from '@jellybrick/dbus-next'
import { LE_SERVICE } from '@v1esp/core'
import { type AdapterOptions, checkPowered, findAdapter } from './adapters.js'
import { type Bus, withBus } from './bus.js'

/** A detector within reach. */
export interface Advertisement {
  /** Its alias if one was set; null if it has no name. */
  readonly name: string | null
  readonly address: string
  /** In dBm. Null for one that is connected to this machine, since it does not advertise. */
  readonly rssi: number | null
}

/** BlueZ makes up an alias from the address for a device with no name. */
export const nameOf = ({ Alias, Address }: { Alias: string; Address: string }) =>
  Alias === Address.replaceAll(':', '-') ? null : Alias

/** Reports detectors until `signal` aborts, then ends the discovery and resolves. */
export async function discover(bus: Bus, adapter: string, heard: (found: Advertisement) => void, signal: AbortSignal) {
  function report(path: string) {
    const device = path.startsWith(`${adapter}/`) ? bus.get(path, 'Device1') : undefined
    // BlueZ merges all clients' filters, and also lists devices that it saw long ago, without an RSSI.
    if (!device?.UUIDs?.includes(LE_SERVICE) || (device.RSSI === undefined && !device.Connected)) return
    heard({ name: nameOf(device), address: device.Address, rssi: device.RSSI ?? null })
  }

  const filter = { UUIDs: new Variant('as', [LE_SERVICE]), Transport: new Variant('s', 'le') }
  await bus.call(checkPowered(bus, adapter), 'Adapter1.SetDiscoveryFilter', ['a{sv}', filter])
  try {
    await bus.call(adapter, 'Adapter1.StartDiscovery')
    for (const { path } of bus.list('Device1', adapter)) report(path)
    await bus.watch(signal, (path, changed) => {
      checkPowered(bus, adapter)
      if (['RSSI', 'UUIDs', 'Alias'].some((name) => name in changed)) report(path)
    })
  } finally {
    await bus.call(adapter, 'Adapter1.StopDiscovery').catch(() => {})
  }
}

/**
 * Yields detectors as they are heard, each again whenever its signal changes, until `signal` aborts or the loop is
 * left; either ends the discovery. A slow reader gets the newest reading of each. Throws `unavailable` (no BlueZ,
 * no adapter, adapter off) or `permission-denied`.
 */
export function scan(options: AdapterOptions & { signal?: AbortSignal } = {}): AsyncIterableIterator<Advertisement> {
  const stop = new AbortController()
  const abort = () => stop.abort()

  async function* run() {
    if (options.signal?.aborted) return
    options.signal?.addEventListener('abort', abort, { signal: stop.signal })
    const unread = new Map<string, Advertisement>()
    let wake = () => {}
    stop.signal.addEventListener('abort', () => wake())
    const onHeard = (found: Advertisement) => {
      unread.set(found.address, found)
      wake()
    }
    const finished = withBus(options.busAddress, (bus) =>
      discover(bus, findAdapter(bus, options.adapter), onHeard, stop.signal),
    )
    finished.catch(abort)
    try {
      while (!stop.signal.aborted) {
        const [next] = unread.values()
        if (next) {
          unread.delete(next.address)
          yield next
        } else {
          await new Promise<void>((resolve) => {
            wake = resolve
          })
        }
      }
    } finally {
      abort()
      await finished
    }
  }

  const generator = run()
  return {
    next: () => generator.next(),
    // A generator would hold `return` back until the next detector is heard, which may be never.
    return() {
      abort()
      return generator.return()
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}
