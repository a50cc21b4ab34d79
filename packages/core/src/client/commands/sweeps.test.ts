import { expect, test } from 'vitest'
import { fromHex, identifiedBus, packet, toHex, track } from '../../../../testing/src/scripted-bus.js'
import { checkSweeps } from '../../index.js'

const range = (lowerMHz, upperMHz) => ({ lowerMHz, upperMHz })
const DEFAULTS = [range(33900, 34106), range(34180, 34475), range(34563, 34652), range(35467, 35526)]
const slots = (ranges) =>
  Array.from({ length: 6 }, (_, i) => {
    const { lowerMHz, upperMHz } = ranges[i] ?? range(0, 0)
    return packet(0x17, [0x80 + i, upperMHz >> 8, upperMHz & 255, lowerMHz >> 8, lowerMHz & 255])
  })

async function gen1() {
  const { client, bus } = await identifiedBus({}, 'V3.8930')
  bus.replies[0x22] = () => [fromHex('AA D6 EA 23 0B 12 8C E8 87 D6 22 87 D2 82 67 DF AB')]
  bus.replies[0x19] = () => [fromHex('AA D6 EA 20 02 05 91 AB')]
  bus.replies[0x15] = (request) => (request[5] & 0x40 ? [packet(0x21, [0])] : [])
  bus.replies[0x16] = () => slots(DEFAULTS)
  return { client, bus }
}

// The table leaves out the write result that its diagram shows, so it is played both ways.
test.each([true, false])("reproduces the specification's table 7.1; with the write result: %s", async (result) => {
  const { client, bus } = await gen1()
  const before = ['80853A846CB6', '8186AB858442', '82875C870376', '838AC68A8B6F', '84000000000B', '85000000000C']
  const after = before.with(4, '848CAD8AD5A3')
  bus.replies[0x16] = () => (bus.count(0x15) ? after : before).map((slot) => fromHex(`AAD6EA1706${slot}AB`))
  if (!result) delete bus.replies[0x15]
  const outcome = track(
    (async () => [
      await client.getSweepSections(),
      await client.getSweepCapacity(),
      await client.setSweeps([...(await client.getSweeps()), range(35550, 36000)]),
    ])(),
  )
  await bus.cycles(25)
  expect(outcome.value).toEqual([[range(34774, 36072), range(33383, 34770)], 6, [...DEFAULTS, range(35541, 36013)]])
  expect(bus.writes.map(toHex)).toEqual([
    'AADAE622018DAB',
    'AADAE6190184AB',
    'AADAE6160181AB',
    'AADAE6150680853A846CB4AB',
    'AADAE615068186AB858440AB',
    'AADAE6150682875C870374AB',
    'AADAE61506838AC68A8B6DAB',
    'AADAE61506C48CA08ADEDDAB',
    'AADAE6160181AB',
  ])
})

test('a lost middle packet is never success, and everything is written again', async () => {
  const { client, bus } = await gen1()
  bus.replies[0x16] = () => slots(DEFAULTS.with(1, range(0, 0)))
  const outcome = track(client.setSweeps(DEFAULTS))
  await bus.cycles(30)
  expect([outcome.code, bus.count(0x15)]).toEqual(['not-confirmed', 12])
})

test("when the commit goes unanswered, old ranges don't pass for snapped new ones", async () => {
  const { client, bus } = await gen1()
  delete bus.replies[0x15]
  const outcome = track(client.setSweeps(DEFAULTS.with(0, range(33930, 34106))))
  await bus.cycles(60)
  expect(outcome.code).toBe('not-confirmed')
  const written = bus.writes.filter((bytes) => bytes[3] === 0x15).map((bytes) => bytes[5])
  expect(written).toEqual(Array(3).fill([0x80, 0x81, 0x82, 0xc3]).flat())
})

test('a refused slot is named', async () => {
  const { client, bus } = await gen1()
  bus.replies[0x15] = (request) => (request[5] & 0x40 ? [packet(0x21, [2])] : [])
  const outcome = track(client.setSweeps(DEFAULTS))
  await bus.cycles(10)
  expect(outcome).toMatchObject({ code: 'rejected', message: expect.stringContaining('34180–34475') })
})

test('a slot lost on its way back is asked for again', async () => {
  const { client, bus } = await gen1()
  bus.replies[0x16] = () => slots(DEFAULTS).toSpliced(bus.count(0x16), 1)
  const outcome = track(client.getSweeps())
  await bus.cycles(12)
  expect(outcome.value).toEqual(DEFAULTS)
})

test('sections may come in several packets', async () => {
  const { client, bus } = await gen1()
  bus.replies[0x22] = () =>
    ['14 0002 0001 24 0004 0003 34 0006 0005', '44 0008 0007'].map((hex) => packet(0x23, fromHex(hex)))
  const outcome = track(client.getSweepSections())
  await bus.cycles()
  expect(outcome.value).toEqual([range(1, 2), range(3, 4), range(5, 6), range(7, 8)])
})

test('progress runs from 0 to 1, and a callback that throws harms nothing', async () => {
  const { client, bus } = await gen1()
  const [fractions, errors] = [[], []]
  client.on('error', (error) => errors.push(error))
  const onProgress = (fraction) => {
    throw fractions.push(fraction)
  }
  const outcome = track(client.setSweeps(DEFAULTS, { onProgress }))
  await bus.cycles(10)
  expect([outcome.value, fractions, errors.length]).toEqual([DEFAULTS, [0, 0.2, 0.4, 0.6, 0.8, 1], 6])
})

test('a range across two sections is refused before any write', async () => {
  const { client, bus } = await gen1()
  const outcome = track(client.setSweeps([range(34700, 34800)]))
  await bus.cycles(5)
  expect(outcome).toMatchObject({ code: 'invalid-sweep', message: expect.stringMatching(/34700–34800.*33383–34770/) })
  expect(bus.count(0x15)).toBe(0)
})

test('checkSweeps says which range is at fault, and what the whole list lacks', () => {
  const sections = [range(23908, 24252), range(33398, 36002)]
  expect(checkSweeps([range(23908, 24252), range(34000, 34100)], sections, 2)).toEqual([])
  expect(checkSweeps([range(34000, 34100), range(36000, 36100), range(35000, 35000)], sections, 2)).toMatchObject([
    { index: 2 },
    { index: 1 },
    { index: null, message: expect.stringContaining('up to 2') },
    { index: null, message: expect.stringContaining('one K range') },
  ])
})
