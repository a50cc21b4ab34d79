import { createTracker } from '@v1esp/assist'
import { expect, test, vi } from 'vitest'
import { DOOR, HOME, KA, LASER, PHOTO, place, startCar, TRAP, useVirtualClock } from '../../test/rig.js'

useVirtualClock()

test('identities survive reordering and 5 MHz of jitter either way', async () => {
  const car = await startCar()
  for (const [index, jitter] of [5, -5, 4, -5, 5, 0, -3, -1].entries()) {
    const threats = [DOOR, { ...DOOR, frequencyMHz: 24172 }, KA].map((threat, n) => ({
      ...threat,
      frequencyMHz: threat.frequencyMHz + (n % 2 ? -jitter : jitter),
    }))
    await car.hear(index % 2 ? threats.reverse() : threats, 600)
    expect(car.tracker.tracks.map(({ id, frequencyMHz }) => [id, frequencyMHz])).toEqual([
      [1, 24150 + jitter],
      [2, 24172 - jitter],
      [3, 34700 + jitter],
    ])
  }
  expect(Math.abs(car.tracker.tracks[0].averageMHz - 24150)).toBeLessThanOrEqual(1)
})

test('two signals on one frequency keep apart by direction', async () => {
  const car = await startCar()
  const behind = { ...DOOR, direction: 'rear' }
  await car.hear([DOOR, behind])
  await car.hear([behind, DOOR])
  expect(car.tracker.tracks).toMatchObject([
    { id: 1, direction: 'front', passed: false },
    { id: 2, direction: 'rear', passed: false },
  ])
})

test('a source that is driven past rises, passes, falls, and ends as one encounter placed at its peak', async () => {
  const car = await startCar()
  const firstSeen = Date.now()
  const seen = []
  const road = [1, 3, 5, 7, 4, 2, 1].map((bars, n) => ({ bars, direction: n < 3 ? 'front' : n > 3 ? 'rear' : 'side' }))
  for (const [n, step] of road.entries()) {
    car.locate(place(30 * n))
    await car.hear([{ ...KA, ...step }], 1500)
    seen.push(car.tracker.tracks[0])
  }
  expect([0, 2, 6].map((n) => [seen[n].trend, seen[n].passed])).toEqual([
    ['steady', false],
    ['rising', false],
    ['falling', true],
  ])
  await car.hear([], 4500)
  expect(car.encounters).toMatchObject([
    { trackId: 1, ...KA, direction: 'front', peakBars: 7, passed: true, position: place(90) },
  ])
  expect(Math.abs(car.encounters[0].firstSeen - firstSeen)).toBeLessThan(300)
  expect(Math.abs(car.encounters[0].durationMs - 10_500)).toBeLessThan(300)
})

test('a gap hides the track at once, and keeps its identity for 3 s', async () => {
  const car = await startCar()
  await car.hear([DOOR])
  await car.hear([], 2000)
  expect(car.tracker.tracks).toEqual([])
  await car.hear([DOOR])
  expect(car.tracker.tracks[0].id).toBe(1)
  await car.hear([], 4000)
  await car.hear([DOOR])
  expect(car.tracker.tracks[0].id).toBe(2)
  expect(car.encounters).toMatchObject([{ trackId: 1, position: null }])
})

test('laser is tracked from the display, and the lamp test at sign-on is not', async () => {
  const car = await startCar()
  car.sim.powerOff()
  car.sim.powerOn()
  await car.wait(3000)
  await car.hear([{ ...LASER, direction: 'rear' }, DOOR])
  expect(car.tracker.tracks).toMatchObject([{ id: 1, band: 'laser', frequencyMHz: null, direction: 'rear' }, DOOR])
  await car.hear([], 4000)
  expect(car.encounters.map(({ band }) => band)).toEqual(['laser', 'K'])
})

test('in Legacy mode tracks come from the lamps', async () => {
  const car = await startCar({ legacy: true })
  await car.hear([KA])
  expect(car.tracker.tracks).toMatchObject([{ band: 'Ka', frequencyMHz: null, direction: 'front' }])
})

test('a signal stays photo radar once it has been called so', async () => {
  const car = await startCar()
  for (const threat of [DOOR, PHOTO, DOOR]) await car.hear([threat])
  expect(car.tracker.tracks).toMatchObject([{ id: 1, photo: 'mrct' }])
})

test.each([
  ['data stops', (car) => car.sim.powerOff()],
  ['it is disposed', (car) => car.tracker.dispose()],
])('every track ends when %s', async (_, end) => {
  const car = await startCar()
  await car.hear([DOOR, TRAP])
  end(car)
  await car.wait(1600)
  expect(car.tracker.tracks).toEqual([])
  expect(car.encounters).toHaveLength(2)
})

test('a steady signal causes one event, and a listener that throws starves no other', async () => {
  const car = await startCar()
  const [listener, onError] = [vi.fn(), vi.fn()]
  car.tracker.on('error', onError)
  car.tracker.on('tracks', () => {
    throw new Error('oops')
  })
  car.tracker.on('tracks', listener)
  await car.hear([DOOR], 5000)
  expect(listener.mock.calls).toEqual([[car.tracker.tracks]])
  expect(onError.mock.calls).toEqual([[new Error('oops')]])
})

test.each([
  ['inaccurate', { accuracy: 51 }, 0],
  ['of unknown accuracy', { accuracy: undefined }, 0],
  ['off the globe', { latitude: 91 }, 0],
  ['not a number', { longitude: Number.NaN }, 0],
  ['from a cache', {}, -6000],
  ['undated', {}, Number.NaN],
])('a fix that is %s is no fix', async (_, coords, offsetMs) => {
  const car = await startCar()
  car.locate(HOME)
  expect(car.tracker.fix).toMatchObject(HOME)
  car.tracker.setFix({ coords: { ...car.gps, ...coords }, timestamp: Date.now() + offsetMs })
  expect(car.tracker.fix).toBeNull()
})

test.each([5001, -1])('a fix dated in the future is stale once the clock moves by %i ms', async (ms) => {
  const { tracker } = await startCar()
  tracker.setFix({ coords: { ...HOME, accuracy: 5, speed: 10 }, timestamp: Date.now() + 60_000 })
  expect(tracker.fix).toEqual({ ...HOME, speedKph: 36 })
  vi.setSystemTime(Date.now() + ms)
  expect(tracker.fix).toBeNull()
})

test('misuse is named', async () => {
  const { client, tracker } = await startCar()
  expect(() => tracker.setFix(HOME)).toThrow("A fix's coords must be an object")
  expect(() => createTracker(client, { maxFixAgeMs: 0 })).toThrow('maxFixAgeMs must be a number from 100 to 60000')
})
