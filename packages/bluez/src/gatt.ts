import { setTimeout as sleep } from 'node:timers/promises'
import { Variant } from '@jellybrick/dbus-next'
import { EspError, type LinkScope, startLe } from '@v1esp/core'
import type { Bus } from './bus.js'
import { refusedWith } from './errors.js'

export type RetryPolicy = (attempt: number, error: EspError) => number | null

export const defaultRetry: RetryPolicy = (attempt, error) =>
  attempt <= 3 && refusedWith(error, 'le-connection-abort-by-local') ? attempt * 1000 : null

async function connect(scope: LinkScope, bus: Bus, path: string, retry: RetryPolicy) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await scope.wait(bus.call(path, 'Device1.Connect'))
    } catch (error) {
      if (refusedWith(error, '.AlreadyConnected')) return
      const delay = scope.signal.aborted ? null : retry(attempt, error as EspError)
      if (typeof delay !== 'number') throw error
      await sleep(delay, undefined, { signal: scope.signal })
    }
  }
}

/** Connects to the device at `path`, and resolves to the function that writes a packet. The caller disconnects. */
export async function openGatt(scope: LinkScope, bus: Bus, path: string, retry: RetryPolicy) {
  // Not a step: the policy's waits would use up the deadline, and each call has its own.
  await connect(scope, bus, path, retry)

  const subscriptions = new Map<string, (value: Uint8Array) => void>()
  const servicesResolved = new Promise<void>((resolve) => {
    let wasResolved = false
    function check(changed: Record<string, unknown>) {
      const device = bus.get(path, 'Device1')
      if (!device || changed.Connected === false || (wasResolved && !device.ServicesResolved)) scope.lose()
      wasResolved = !!device?.ServicesResolved
      if (wasResolved) resolve()
    }
    const watching = bus.watch(scope.signal, (at, changed) => {
      if (at === path) check(changed)
      else if (changed.Value) subscriptions.get(at)?.(Uint8Array.from(changed.Value as Buffer))
    })
    watching.catch(scope.lose)
    check({})
  })
  await scope.step('resolving services', () => servicesResolved)

  return startLe(scope, (uuid) => {
    const found = bus.list('GattCharacteristic1', path).find(({ UUID }) => UUID === uuid)
    if (!found) return undefined
    const type = new Variant('s', found.Flags.includes('write-without-response') ? 'command' : 'request')
    return {
      subscribe(onValue) {
        subscriptions.set(found.path, onValue)
        return bus.call(found.path, 'GattCharacteristic1.StartNotify')
      },
      write: (value) =>
        bus
          .call(found.path, 'GattCharacteristic1.WriteValue', ['aya{sv}', Buffer.from(value), { type }])
          .catch(({ message, cause }: EspError) => Promise.reject(new EspError('disconnected', message, { cause }))),
    }
  })
}
