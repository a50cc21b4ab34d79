import { expect, test } from 'vitest'
import { DOOR, HOME, KA, LASER, PHOTO, record, startCar, TRAP, useVirtualClock } from '../../test/rig.js'

useVirtualClock()

/** Each phrase takes `phraseMs`. One that is cut short is noted with a dash. */
async function talkingCar({ phraseMs = 1500, options = {}, ...setup } = {}) {
  const said = []
  const speak = (text, signal) =>
    new Promise((resolve, reject) => {
      const index = said.push(text) - 1
      setTimeout(resolve, phraseMs)
      signal.addEventListener('abort', () => {
        said[index] += ' -'
        reject(signal.reason)
      })
    })
  return Object.assign(await startCar({ speak, options: { voice: true, ...options }, ...setup }), { said })
}

test.each([
  [KA, 'Ka, 34.7, ahead'],
  [{ band: 'Ka', frequencyMHz: 35_497, direction: 'rear' }, 'Ka, 35.5, behind'],
  [{ band: 'X', direction: 'side' }, 'X, 10.5, side'],
  [{ ...PHOTO, frequencyMHz: 24_120 }, 'Photo radar, 24.1, ahead'],
  [LASER, 'Laser, ahead'],
])('%o is announced once', async (threat, text) => {
  const car = await talkingCar()
  await car.hear([threat], 10_000)
  expect(car.said).toEqual([text])
})

test('after that only a ramp, a settled direction and a new bogey are', async () => {
  const car = await talkingCar()
  for (const bars of [2, 3, 4, 6, 7]) await car.hear([{ ...KA, bars }], 2000)
  await car.hear([{ ...KA, direction: 'side' }], 300)
  await car.hear([{ ...KA, direction: 'rear' }], 3000)
  await car.hear([], 1500)
  await car.hear([{ ...KA, direction: 'rear' }, TRAP], 3000)
  expect(car.said).toEqual(['Ka, 34.7, ahead', 'Ka, stronger', 'Ka, behind', 'K, 24.2, ahead'])
})

test('a higher threat interrupts, and the lower one is then said as it is by then', async () => {
  const car = await talkingCar()
  await car.hear([TRAP], 500)
  await car.hear([{ ...TRAP, direction: 'rear' }, KA], 5000)
  expect(car.said).toEqual(['K, 24.2, ahead -', 'Ka, 34.7, ahead', 'K, 24.2, behind'])
  expect(car.errors).toEqual([])
})

test('a lower threat waits, and is dropped if it ends first', async () => {
  const car = await talkingCar()
  await car.hear([KA], 300)
  await car.hear([KA, TRAP], 500)
  await car.hear([KA], 4000)
  expect(car.said).toEqual(['Ka, 34.7, ahead'])
})

test.each([
  ['the alert ends', (car) => car.sim.setThreats([])],
  ['the link is closed', (car) => car.client.disconnect()],
  ['voice is switched off', (car) => car.assist.setOptions({ voice: false })],
  ['the assist is disposed', (car) => car.assist.dispose()],
])('speech stops when %s', async (_, act) => {
  const car = await talkingCar()
  await car.hear([KA], 300)
  act(car)
  await car.wait(300)
  expect(car.said).toEqual(['Ka, 34.7, ahead -'])
})

test('K that proves to be photo radar is announced again', async () => {
  const car = await talkingCar()
  await car.hear([DOOR], 2000)
  await car.hear([PHOTO], 2000)
  expect(car.said).toEqual(['K, 24.2, ahead', 'Photo radar, 24.2, ahead'])
})

test('locked and junk signals are passed over, and a threat among them is not', async () => {
  const car = await talkingCar({ lockouts: [record()], options: { lockoutMuting: true } })
  car.locate(HOME)
  await car.hear([DOOR, { ...TRAP, junk: true }], 2000)
  await car.hear([DOOR, KA], 4000)
  expect(car.said).toEqual(['Ka, 34.7, ahead'])
})

test("under the driver's mute only new bogeys are announced", async () => {
  const car = await talkingCar()
  await car.hear([TRAP], 2000)
  car.sim.pressMute()
  await car.hear([{ ...TRAP, bars: 8, direction: 'rear' }, KA], 5000)
  expect(car.said).toEqual(['K, 24.2, ahead', 'Ka, 34.7, ahead'])
})

test('speech that never ends does not silence what follows', async () => {
  const car = await talkingCar({ phraseMs: 1e9 })
  await car.hear([KA, TRAP], 7000)
  expect(car.said).toEqual(['Ka, 34.7, ahead -', 'K, 24.2, ahead'])
})

test('speech that throws is reported, and not tried for ever', async () => {
  const speak = () => {
    throw new Error('no voices')
  }
  const car = await talkingCar({ speak })
  await car.hear([KA], 3000)
  expect(car.errors).toEqual([new Error('no voices')])
})
