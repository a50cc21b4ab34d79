import { createClient } from '@v1esp/core'
import { createSimulator } from '@v1esp/simulator'
import { expect, onTestFinished, test, vi } from 'vitest'
import { collect, track, wait } from '../../testing/src/scripted-bus.js'
import { createStores } from './index.js'

const KA = { band: 'Ka', frequencyMHz: 34700, bars: 6 }

function setUp(simulator = {}, options = {}) {
  vi.useFakeTimers()
  const sim = createSimulator({ scenario: 'quiet', ...simulator })
  const client = createClient(sim, options)
  onTestFinished(() => client.disconnect().then(() => vi.useRealTimers()))
  return { sim, client, stores: createStores(client) }
}

async function connected(simulator, options) {
  const rig = setUp(simulator, options)
  track(rig.client.connect())
  await wait(2000)
  return rig
}

function record($store) {
  const values = []
  return Object.assign(values, { off: $store.listen((value) => values.push(value)) })
}

const requests = (packets, id) => packets.filter((packet) => packet.direction === 'tx' && packet.id === id).length

test('reading or listening opens no link and leaves no timer', () => {
  const { sim, stores } = setUp()
  for (const $store of Object.values(stores)) $store.subscribe(() => $store.get())()
  for (const $store of Object.values(stores)) $store.get()
  expect([sim.state.connected, vi.getTimerCount()]).toEqual([false, 0])
  expect(stores.$settings.get()).toEqual({ value: null, loading: false, error: null })
})

test('the atoms follow the detector, with or without listeners', async () => {
  const { sim, stores } = await connected()
  sim.setThreats([{ band: 'K', junk: true }, KA])
  await wait(1000)
  const values = Object.fromEntries(Object.entries(stores).map(([name, $store]) => [name, $store.get()]))
  expect(values).toMatchObject({
    $status: { state: 'connected' },
    $live: true,
    $detector: { version: 'V4.1038' },
    $capabilities: { volume: true },
    $alerts: { length: 2 },
    $priorityAlert: KA,
    $junkAlerts: [{ band: 'K' }],
    $laser: null,
    $mode: sim.state.mode,
    $volume: sim.state.volume,
    $muted: false,
    $displayOn: true,
    $displayActive: true,
    $euro: false,
    $legacy: false,
    $timeSlicing: true,
    $searching: true,
  })
})

test('laser has its own direction among other alerts', async () => {
  const { sim, stores } = await connected()
  sim.setThreats([KA, { band: 'laser', direction: 'rear' }])
  await wait(500)
  expect(stores.$laser.get()).toBe('rear')
})

test('the mode is remembered through an alert that hides it, but not through a silence', async () => {
  const { sim, client, stores } = await connected({ firmware: 'V3.8952' })
  sim.setThreats([KA])
  await wait(500)
  expect([client.display.mode, stores.$mode.get()]).toEqual([null, sim.state.mode])
  sim.powerOff()
  await wait(1600)
  expect(stores.$mode.get()).toBeNull()
})

test('unchanged traffic notifies nobody, and a change only those that it concerns', async () => {
  const { sim, stores } = await connected()
  sim.setThreats([KA, { band: 'K', bars: 1 }])
  const records = Object.entries(stores).map(([name, $store]) => [name, record($store)])
  const notified = async (ms) => {
    await wait(ms)
    return records.filter(([, values]) => values.splice(0).length).map(([name]) => name)
  }
  await notified(5000)
  expect(await notified(60_000)).toEqual([])
  sim.setThreats([KA, { band: 'K', bars: 2 }])
  expect(await notified(1000)).toEqual(['$alerts'])
})

test("one packet's changes land together", async () => {
  const { sim, stores } = await connected()
  sim.setThreats([KA])
  stores.$alerts.listen(() => {})
  stores.$settings.listen(() => {})
  await wait(1000)
  const seen = []
  stores.$status.listen(() =>
    seen.push(
      [stores.$live, stores.$display, stores.$alerts].map(({ value }) => value),
      stores.$settings.value.value,
    ),
  )
  sim.dropLink()
  expect(seen).toEqual([[false, null, []], null])
})

test('a listener that throws starves no other store, and is reported', async () => {
  const { sim, client, stores } = await connected()
  const errors = collect(client, 'error')
  stores.$alerts.listen(() => {
    throw 'oops'
  })
  const priority = record(stores.$priorityAlert)
  for (const threats of [[KA], []]) {
    sim.setThreats(threats)
    await wait(1500)
  }
  expect([[...priority], errors]).toMatchObject([
    [KA, null],
    ['oops', 'oops'],
  ])
})

test('on demand, only the alert stores run the stream', async () => {
  const { sim, stores } = await connected({}, { alerts: 'on-demand' })
  record(stores.$display)
  stores.$alerts.get()
  await wait(500)
  expect(sim.state.streaming).toBe(false)
  const { off } = record(stores.$priorityAlert)
  await wait(500)
  expect(sim.state.streaming).toBe(true)
  off()
  await wait(500)
  expect(sim.state.streaming).toBe(false)
})

test('settings are read once listened to, and after a write, ours or not', async () => {
  const { sim, client, stores } = await connected()
  const packets = collect(client, 'packet')
  await wait(1000)
  expect(requests(packets, 0x11)).toBe(0)
  record(stores.$settings)
  expect(stores.$settings.get().loading).toBe(true)
  await wait(500)
  track(client.updateSettings({ xBand: false }))
  await wait(1500)
  expect(stores.$settings.get()).toMatchObject({ value: { values: { xBand: false } }, loading: false, error: null })
  sim.sendFromAccessory({ id: 0x14 })
  await wait(1500)
  expect(stores.$settings.get().value.values.xBand).toBe(true)
})

test('sweeps follow a write and a Euro switch', async () => {
  const { sim, client, stores } = await connected()
  record(stores.$sweeps)
  const ranges = [
    { lowerMHz: 24000, upperMHz: 24200 },
    { lowerMHz: 34000, upperMHz: 35000 },
  ]
  for (const write of [() => client.setSweeps(ranges), () => client.updateSettings({ euro: true })]) {
    const before = sim.state.sweeps
    track(write())
    await wait(6000)
    expect(sim.state.sweeps).not.toEqual(before)
    expect(stores.$sweeps.get()).toEqual({ value: sim.state.sweeps, loading: false, error: null })
  }
})

test("another detector's settings are never shown as this one's", async () => {
  const { sim, stores } = await connected()
  const seen = record(stores.$settings)
  await wait(1000)
  sim.dropLink()
  sim.swapDetector({ firmware: 'V3.8952' })
  expect(stores.$settings.get().value).toBeNull()
  await wait(3000)
  expect(seen.map(({ value }) => value?.kind).filter(Boolean)).toEqual(['gen2', 'gen1'])
})

test('a failed read is an error, and is tried again', async () => {
  const { sim, stores } = await connected()
  sim.setFaults({ ignoreIds: [0x11] })
  record(stores.$settings)
  await wait(3000)
  expect(stores.$settings.get()).toMatchObject({ value: null, loading: false, error: { code: 'timeout' } })
  sim.setFaults({})
  await wait(6000)
  expect(stores.$settings.get()).toMatchObject({ value: { kind: 'gen2' }, error: null })
})

test('in Legacy mode the fetched stores say so', async () => {
  const { stores } = await connected({ legacy: true })
  record(stores.$sweeps)
  await wait(100)
  expect([stores.$legacy.get(), stores.$sweeps.get().error.code]).toEqual([true, 'legacy-mode'])
})

test('the battery is polled only while listened to and connected', async () => {
  const { client, stores } = await connected()
  const packets = collect(client, 'packet')
  const { off } = record(stores.$battery)
  await wait(25_000)
  expect(stores.$battery.get().value).toBeGreaterThan(11)
  off()
  await wait(60_000)
  expect(requests(packets, 0x62)).toBe(3)
  record(stores.$battery)
  await wait(1000)
  await client.disconnect()
  expect([requests(packets, 0x62), vi.getTimerCount()]).toEqual([4, 0])
})
