import { createClient } from '@v1esp/core'
import { PACKETS } from '@v1esp/testing'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { outcome, stubPage } from '../../testing/src/browser-globals.js'
import { webBluetooth } from './index.js'

/** As little as a developer would write for a test of their own: no properties, and no deprecated method. */
function plainBluetooth() {
  const written = []
  const characteristic = () =>
    Object.assign(new EventTarget(), {
      async startNotifications() {},
      writeValueWithResponse: async (value) => written.push(value),
    })
  const server = { getPrimaryService: async () => ({ getCharacteristic: async () => characteristic() }) }
  const gatt = {
    connect: async () => server,
    disconnect: () => device.dispatchEvent(new Event('gattserverdisconnected')),
  }
  const device = Object.assign(new EventTarget(), { id: 'plain', gatt })
  return { written, device, requestDevice: vi.fn(async () => device) }
}

describe.for([
  ['Node', () => {}],
  ['a page, within a tap', stubPage],
  ['a page that was never touched', () => Object.assign(stubPage().userActivation, { isActive: false })],
])('a plain injected Bluetooth in %s', ([, prepare]) => {
  let bluetooth
  let transport
  let client

  /** The error's code, or how many choosers there have been. */
  const connect = async (who = client) =>
    (await outcome(who.connect(), 0))?.code ?? bluetooth.requestDevice.mock.calls.length

  beforeEach(() => {
    vi.useFakeTimers()
    prepare()
    bluetooth = plainBluetooth()
    transport = webBluetooth({ bluetooth })
    client = createClient(transport)
  })

  afterEach(() => {
    vi.useRealTimers()
    vi.unstubAllGlobals()
  })

  test('is asked once, whichever client connects next, and no timer is left', async () => {
    for (const each of [client, client, createClient(transport)]) {
      expect(await connect(each)).toBe(1)
      await each.disconnect()
    }
    expect(vi.getTimerCount()).toBe(0)
  })

  test('is written to', async () => {
    const link = await transport.open({ data() {}, closed() {}, notice() {} }, new AbortController().signal)
    await link.write(PACKETS.versionRequest)
    expect(bluetooth.written).toEqual([PACKETS.versionRequest])
  })

  test('is asked again after a cancelled chooser, and at once after needs-chooser', async () => {
    bluetooth.requestDevice.mockRejectedValueOnce(new DOMException('User cancelled', 'NotFoundError'))
    expect([await connect(), await connect()]).toEqual(['cancelled', 2])
    const forgotten = new DOMException('Bluetooth Device is no longer in range.', 'NetworkError')
    vi.spyOn(bluetooth.device.gatt, 'connect').mockRejectedValueOnce(forgotten)
    bluetooth.device.gatt.disconnect()
    await vi.advanceTimersByTimeAsync(10)
    expect([client.status.error.code, await connect()]).toEqual(['needs-chooser', 3])
  })

  test('has its link ended by forget, even after a second client was refused', async () => {
    expect([await connect(), await connect(createClient(transport))]).toEqual([1, 'connect-failed'])
    await transport.forget()
    expect(client.status).toMatchObject({ state: 'disconnected', error: { code: 'needs-chooser' } })
  })
})
