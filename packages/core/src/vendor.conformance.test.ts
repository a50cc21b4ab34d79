import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  collect,
  fromHex,
  identifiedBus,
  K_ALERT,
  packet,
  scriptedBus,
  toHex,
  track,
  wait,
} from '../../testing/src/scripted-bus.js'
import { readSharedData, readSharedLines } from '../../testing/src/shared-data.js'
import { parseCapture } from './index.js'

const { entries } = parseCapture(readSharedData('gen2-drive.capture.txt'))
const tables = readSharedLines('gen2-drive.tables.jsonl')
const vectors = readSharedLines('vendor-vectors.jsonl')
const ofKind = (kind) => vectors.filter((vector) => vector.kind === kind)

test('the evidence is whole', () => {
  expect([entries.length, tables.length]).toEqual([650, 130])
  expect(['alert', 'display', 'settings', 'request'].map((kind) => ofKind(kind).length)).toEqual([240, 120, 96, 56])
  expect(vectors).toHaveLength(512)
})

test("the real drive, cut at random byte boundaries, gives the vendor's 130 tables", async () => {
  const stream = Buffer.concat(entries.map(({ bytes }) => bytes))
  await fc.assert(
    fc.asyncProperty(fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1, size: 'large' }), async (sizes) => {
      const { client, bus } = scriptedBus()
      const [seen, dropped] = [collect(client, 'alerts'), collect(client, 'dropped')]
      await client.connect()
      for (let start = 0, i = 0; start < stream.length; start += sizes[i++ % sizes.length]) {
        bus.feed(stream.subarray(start, start + sizes[i % sizes.length]))
      }
      expect(seen).toEqual(tables)
      expect(dropped).toEqual([])
    }),
    { seed: 1, numRuns: 50 },
  )
})

test('so it does with its recorded timing, and never goes stale', async () => {
  const { client, bus } = scriptedBus()
  const [seen, live] = [collect(client, 'alerts'), collect(client, 'live')]
  await client.connect()
  for (const [i, { atMs, bytes }] of entries.entries()) {
    await wait(atMs - (entries[i - 1]?.atMs ?? 0))
    bus.feed(bytes)
  }
  expect(seen).toEqual(tables)
  expect(live).toEqual([true])
})

test.each(ofKind('alert'))('alert row $frame on $firmware', async ({ firmware, frame, expect: fields }) => {
  const { client, bus } = await identifiedBus({}, firmware)
  bus.feed(fromHex(frame))
  expect(client.alerts).toMatchObject([fields])
})

test.each(ofKind('display'))('display $frame on $firmware', async ({ firmware, frame, expect: fields }) => {
  const { client, bus } = await identifiedBus({}, firmware)
  bus.feed(fromHex(frame))
  expect(client.display).toMatchObject(fields)
})

test.each(ofKind('settings'))('user bytes $bytes on $firmware', async ({ firmware, bytes, expect: values }) => {
  const from = firmware[0] === 'T' ? 0 : 10
  const { client, bus } = await identifiedBus({}, from ? firmware : undefined)
  bus.replies[0x01] = () => [packet(0x02, Buffer.from(firmware), { from })]
  bus.replies[0x11] = () => [packet(0x12, fromHex(bytes), { from })]
  const settings = track(client.getSettings({ device: from }))
  await bus.cycles(4)
  expect(settings.value.values).toEqual(values)
})

const range = (lowerMHz, upperMHz) => ({ lowerMHz, upperMHz })
const CALLS = {
  'reqVersion to the detector': (client) => client.getVersion(),
  'reqVersion to the V1connection': (client) => client.getVersion({ device: 'v1connection' }),
  'reqSerialNumber to the SAVVY': (client) => client.getSerialNumber({ device: 'savvy' }),
  reqUserBytes: (client) => client.getUserBytes(),
  'reqUserBytes to the Tech Display': (client) => client.getUserBytes({ device: 'tech-display' }),
  'reqWriteUserBytes FE FF F7 FF FF FF': (client) => client.setUserBytes(fromHex('FEFFF7FFFFFF')),
  reqFactoryDefault: (client) => client.restoreFactoryDefaults(),
  'reqWriteSweepDefinition slot 4, 35500-36000, commit': (client) =>
    client.setSweeps([...Array(4).fill(range(34900, 35000)), range(35500, 36000)]),
  reqAllSweepDefinitions: (client) => client.getSweeps(),
  reqDefaultSweeps: (client) => client.restoreDefaultSweeps(),
  reqMaxSweepIndex: (client) => client.getSweepCapacity(),
  reqSweepSections: (client) => client.getSweepSections(),
  // V3.8920, the one firmware without checksums, predates it: only a raw send gets it out there.
  reqDefaultSweepDefinitions: (client) => (client.detector.checksums ? client.getDefaultSweeps() : client.send(0x24)),
  reqTurnOffMainDisplay: (client) => client.setDisplay(false),
  reqTurnOnMainDisplay: (client) => client.setDisplay(true),
  reqMuteOn: (client) => client.mute(),
  reqMuteOff: (client) => client.unmute(),
  'reqChangeMode 2': (client) => client.setMode('logic'),
  reqStartAlertData: (client) => client.startAlerts(),
  reqStopAlertData: (client) => client.stopAlerts(),
  reqBatteryVoltage: (client) => client.getBatteryVoltage(),
  reqSavvyStatus: (client) => client.getSavvyStatus(),
  reqVehicleSpeed: (client) => client.getVehicleSpeed(),
  'reqOverrideThumbwheel 72': (client) => client.setSavvyThreshold(72),
  'reqSetSavvyUnmuteEnable 1': (client) => client.setSavvyUnmute(true),
  'reqTurnOffMainDisplay, keep Bluetooth lamp': (client) => client.setDisplay(false, { keepBluetoothLamp: true }),
  reqCurrentVolume: (client) => client.getVolume(),
  'reqWriteVolume 7, 2, flags 05': (client) => client.setVolume({ main: 7, muted: 2 }, { feedback: true, save: true }),
  reqAbortAudioDelay: (client) => client.abortAudioDelay(),
  reqDisplayCurrentVolume: (client) => client.showVolume(),
  reqAllVolume: (client) => client.getAllVolumes(),
}

test.each(ofKind('request'))('$name, checksum $checksum', async ({ checksum, name, frame }) => {
  const { client, bus } = await identifiedBus({}, checksum ? 'V4.1038' : 'V3.8920')
  bus.display = K_ALERT
  bus.replies[0x19] = () => [bus.reply(0x20, [5])]
  bus.replies[0x22] = () => [bus.reply(0x23, fromHex('11 8CE8 8267'))]
  await bus.cycles()
  track(CALLS[name](client))
  await bus.cycles(12)
  expect(bus.writes.map(toHex)).toContain(frame)
})
