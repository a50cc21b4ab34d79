import { describe, expect, test } from 'vitest'
import {
  AUX0,
  collect,
  flip,
  IDLE,
  identifiedBus,
  K_ALERT,
  packet,
  row,
  scriptedBus,
  track,
  wait,
} from '../../../testing/src/scripted-bus.js'

const frequencies = (tables) => tables.map((table) => table.map(({ frequencyMHz }) => frequencyMHz))

describe('tables', () => {
  /** One item a cycle; null for a cycle with no row. */
  async function play(...rows) {
    const { client, bus } = await identifiedBus()
    const tables = collect(client, 'alerts')
    for (const item of rows) await bus.cycles(1, ...[item ?? []].flat())
    return frequencies(tables)
  }
  const [a1, a2, a3] = [1, 2, 3].map((i) => row(i, 3, 24100 + i))
  const [b1, b2, b3] = [1, 2, 3].map((i) => row(i, 3, 24200 + i))
  const [A, B] = [
    [24101, 24102, 24103],
    [24201, 24202, 24203],
  ]

  test.each([
    ['whole passes', [a1, a2, a3, null, b1, b2, b3, row(0, 0)], [A, B, []]],
    ['a lost row', [a1, null, a3, null, b1, b2, b3], [B]],
    ['joining midway', [a2, a3, null, b1, b2, b3], [B]],
    ['a change of count', [a1, row(2, 2), a3], []],
    ['rows out of order', [a1, a3, a2, a3], []],
    [
      'repeated rows',
      [
        [a1, a1],
        [a2, a2],
        [a3, a3],
      ],
      [A],
    ],
    ['the end of one pass and the start of the next lost', [a1, null, null, null, null, b2, b3], []],
    ['an index beyond the count', [row(1, 2), row(3, 2), row(2, 2)], []],
    [
      "another accessory's stream between ours",
      [[a1, row(3, 3, 1, { to: 0 })], [a2, row(1, 3, 1, { to: 0 })], a3],
      [A],
    ],
  ])('%s', async (_, rows, expected) => {
    expect(await play(...rows)).toEqual(expected)
  })

  test('two passes are not joined when the displays between were lost too', async () => {
    const { client, bus } = await identifiedBus()
    for (let i = 0; i < 40; i++) await wait(i % 2 ? 150 : 0).then(() => bus.cycles())
    bus.feed(a1)
    await wait(5 * 75)
    bus.feed(b2, b3)
    expect(client.alerts).toEqual([])
  })

  test('but a replay at a fifth of the speed keeps its tables', async () => {
    const { client, bus } = await identifiedBus()
    for (const rows of [...Array(10).fill([]), [a1], [a2], [a3]]) await wait(300).then(() => bus.cycles(1, ...rows))
    expect(frequencies([client.alerts])).toEqual([A])
  })

  test('an unchanged table, row or display is the same object', async () => {
    const { client, bus } = await identifiedBus()
    const [tables, displays] = [collect(client, 'alerts'), collect(client, 'display')]
    await bus.cycles(1, a1, a2, a3)
    // Reserved bits mean nothing.
    bus.display = IDLE.with(6, IDLE[6] | 3)
    await bus.cycles(1, a1, a2, a3, a1, a2, b3)
    expect(tables[1]).toBe(tables[0])
    expect(tables[2]).not.toBe(tables[0])
    expect(tables[2][0]).toBe(tables[0][0])
    expect(displays[1]).toBe(displays[0])
  })

  test.each([
    ['V3.8952', false, null],
    ['V4.1031', false, null],
    ['V4.1032', true, null],
    ['V4.1037', true, 'mrct'],
  ])('%s reads junk as %s and photo as %s', async (version, junk, photo) => {
    const { client, bus } = await identifiedBus({}, version)
    bus.feed(row(1, 1, 24150, { aux: 0x41 }))
    expect(client.alerts).toMatchObject([{ junk, photo, bars: 3 }])
  })
})

describe('the display', () => {
  test('gives the counter, its dot and blinking lamps', async () => {
    const { client, bus } = await identifiedBus()
    bus.feed(packet(0x31, [0x9e, 0x80, 0x1f, 0x3a, 0x28, 0x8d, 0x78, 0x73], { to: 8 }))
    expect(client.display).toMatchObject({
      bogey: { char: 'J', dot: 'on', segments: [0x1e, 0] },
      bars: 5,
      bands: { Ka: 'blinking', X: 'on', K: 'off' },
      muteLamp: 'blinking',
      bluetoothLamp: 'blinking',
      mode: 'logic',
      autoMuted: true,
      doubleTap: true,
      displayActive: true,
      volume: { main: 7, muted: 3 },
    })
  })

  test.each([
    [0x77, 'all-bogeys'],
    [0xb9, 'all-bogeys'],
    [0x18, 'logic'],
    [0x58, 'logic'],
    [0x38, 'advanced-logic'],
    [0x79, null],
    [0x00, null],
  ])('on old firmware, the idle glyph %i is mode %s', async (glyph, mode) => {
    const { client, bus } = await identifiedBus({}, 'V4.1018')
    bus.feed(packet(0x31, IDLE.with(0, glyph).with(1, glyph), { to: 8 }))
    expect(client.display).toMatchObject({ mode, alerting: false, volume: null, autoMuted: null, displayActive: null })
  })
})

describe('nothing stale is shown', () => {
  test('silence takes everything down after exactly silenceMs, and data brings it back', async () => {
    const { client, bus } = await identifiedBus({ alerts: 'always' })
    await bus.cycles(1, row(1, 1))
    await wait(1499)
    expect(client.alerts).toHaveLength(1)
    await wait(1)
    expect(client).toMatchObject({
      live: false,
      display: null,
      alerts: [],
      detector: null,
      status: { state: 'connected' },
    })
    bus.feed(row(1, 1))
    expect(client.alerts).toEqual([])
    bus.forget()
    await bus.cycles(3)
    expect([bus.ids(), client.detector.version]).toEqual([[0x41, 0x01], 'V4.1038'])
  })

  test('when only the rows stop, the stream is restarted and the table expires', async () => {
    const { client, bus } = await identifiedBus({ alerts: 'always' })
    await bus.cycles(1, row(1, 1))
    await bus.cycles(8)
    expect(bus.ids()).toEqual([0x41, 0x01])
    await bus.cycles(12)
    expect(client).toMatchObject({ live: true, alerts: [] })
  })

  test('so it does when rows come but never make a table', async () => {
    const { client, bus } = await identifiedBus()
    await bus.cycles(1, row(1, 1))
    await bus.cycles(20, row(1, 2))
    expect(client.alerts).toEqual([])
  })

  test('a table of 15 outlasts one spoilt pass', async () => {
    const { client, bus } = await identifiedBus()
    const tables = collect(client, 'alerts')
    for (let i = 0; i < 48; i++) await bus.cycles(1, ...(i % 16 && i !== 20 ? [row(i % 16, 15)] : []))
    expect(tables.map(({ length }) => length)).toEqual([15, 15])
  })

  test('a sign-on clears the table at once, and the stream and version follow it', async () => {
    const { client, bus } = await identifiedBus({ alerts: 'always' })
    await bus.cycles(1, row(1, 1))
    bus.display = flip(IDLE, AUX0.holdoff | AUX0.searching)
    await bus.cycles()
    expect(client.alerts).toEqual([])
    bus.display = IDLE
    await bus.cycles(3)
    expect(bus.ids()).toEqual([0x41, 0x01])
  })
})

describe('the alert stream', () => {
  test('a healthy idle stream causes no traffic', async () => {
    const { bus } = await identifiedBus({ alerts: 'always' })
    for (let i = 0; i < 10; i++) await bus.cycles(1, row(0, 0)).then(() => bus.cycles(13))
    expect(bus.writes).toEqual([])
  })

  test('is restarted when another accessory stops it', async () => {
    const { bus } = await identifiedBus({ alerts: 'always' })
    await bus.cycles(1, packet(0x42, [], { from: 3, to: 10 }))
    expect(bus.ids()).toEqual([0x41])
  })

  test('on demand, it runs while anyone listens', async () => {
    const { client, bus } = await identifiedBus({ alerts: 'on-demand' })
    const [first, second] = [client.on('alerts', () => {}), client.on('alerts', () => {})]
    await bus.cycles(3, row(1, 1))
    first()
    await bus.cycles(3, row(1, 1))
    expect(bus.ids()).toEqual([0x41])
    second()
    await bus.cycles(4)
    expect([bus.ids(), client.alerts]).toEqual([[0x41, 0x42], []])
  })

  test('started by hand, it resolves on a row and survives a reconnect; stopped, it stays stopped', async () => {
    const { client, bus } = await identifiedBus()
    const started = track(client.startAlerts())
    await bus.cycles(5)
    expect(started.settled).toBe(false)
    await bus.cycles(1, row(0, 0))
    expect(started).toEqual({ settled: true, value: undefined })
    bus.sinks[0].closed()
    await bus.cycles(4)
    track(client.stopAlerts())
    await bus.cycles(50)
    expect(bus.ids()).toEqual([0x41, 0x41, 0x01, 0x42])
  })
})

describe('the detector', () => {
  test.each([
    ['V3.8920', { generation: 1, checksums: false, capabilities: { defaultSweeps: false } }],
    ['V4.1026', { generation: 2, checksums: true, capabilities: { volume: true, displayStatus: false } }],
    ['V4.2001', { generation: 2, capabilities: { keepVolumeOnDisconnect: true } }],
  ])('%s is identified', async (version, expected) => {
    const { client, bus } = scriptedBus({}, version)
    await client.connect()
    const detector = track(client.identify())
    await bus.cycles(3)
    expect(detector.value).toMatchObject({ version, legacy: false, ...expected })
  })

  test('Legacy mode is believed after five packets, leaves only mute, and can end', async () => {
    const { client, bus } = await identifiedBus({ alerts: 'always' })
    bus.display = flip(K_ALERT, AUX0.legacy | AUX0.holdoff)
    await bus.cycles(4, row(1, 1))
    const waiting = track(client.getBatteryVoltage())
    expect(client.detector.legacy).toBe(false)
    await bus.cycles()
    expect(client).toMatchObject({ detector: { legacy: true }, display: { legacy: true, volume: null }, alerts: [] })
    const later = [client.unmute(), client.getSettings(), client.mute()].map(track)
    await bus.cycles(2)
    expect([waiting, ...later].map(({ code }) => code)).toEqual([...Array(3).fill('legacy-mode'), undefined])
    bus.display = IDLE
    await bus.cycles(3)
    expect([bus.ids(), client.detector.capabilities.volume]).toEqual([[0x34, 0x41, 0x01], true])
  })
})
