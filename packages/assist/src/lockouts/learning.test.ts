import { describe, expect, test, vi } from 'vitest'
import { DOOR, HOME, HOUR, KA, PHOTO, place, record, settle, startCar, TRAP, useVirtualClock } from '../../test/rig.js'

useVirtualClock()

const learningCar = ({ options, ...setup } = {}) =>
  startCar({ options: { learning: true, lockoutMuting: true, ...options }, ...setup })

async function passes(car, count, threats, how) {
  const muted = []
  for (let n = 0; n < count; n++) muted.push(await car.pass(threats, how))
  return muted
}

describe('learning', () => {
  test.each([
    ['at mid latitude', HOME, DOOR],
    ['on X band', HOME, { band: 'X' }],
    ['on the date line', { latitude: -16.8, longitude: 180 }, DOOR],
    ['in the Arctic', { latitude: 78.2, longitude: 15.6 }, DOOR],
  ])('takes three passes and mutes the fourth, %s', async (_, at, threat) => {
    const car = await learningCar()
    expect(await passes(car, 4, [threat], { at })).toEqual([false, false, false, true])
    expect(await car.storage.load()).toMatchObject([{ state: 'learned', hits: 4, ...threat }])
  })

  test('follows its options', async () => {
    const car = await learningCar({ options: { learnPasses: 2, passGapHours: 0, unlearnPasses: 1 } })
    expect(await passes(car, 3, [DOOR], { hours: 0 })).toEqual([false, false, true])
    await car.pass([])
    expect(car.assist.listLockouts()).toEqual([])
  })

  test('counts only passes 4 h apart', async () => {
    const car = await learningCar()
    await passes(car, 4, [DOOR], { hours: 1.5 })
    expect(car.assist.listLockouts()).toMatchObject([{ state: 'learning', hits: 2 }])
  })

  test('counts a day parked by a flickering signal as one pass, despite reloads and a wild fix', async () => {
    let car = await learningCar()
    for (let n = 0; n < 5; n++) {
      car.locate(place(2000))
      car.locate(place(n * 10))
      await car.hear([DOOR])
      await car.hear([], 4000)
      vi.setSystemTime(Date.now() + 5 * HOUR)
      if (n !== 2) continue
      await car.client.disconnect()
      car = await learningCar({ storage: car.storage })
    }
    car.locate(place(500))
    await car.wait(2000)
    expect(car.assist.listLockouts()).toMatchObject([{ state: 'learning', hits: 1 }])
  })

  test.each([
    ['Ka', [KA]],
    ['Ku or junk', [{ band: 'Ku' }, { ...DOOR, junk: true }]],
    ['photo radar', [PHOTO]],
    ['from poor fixes', [DOOR], { accuracy: 80 }],
    ['while the version is unknown', [DOOR], {}, { faults: { loseIds: [0x02] } }],
    ['while switched off', [DOOR], {}, { options: { learning: false } }],
  ])('stores nothing: %s', async (_, threats, how = {}, setup = {}) => {
    const car = await learningCar(setup)
    await car.pass(threats, how)
    expect(car.storage.put).not.toHaveBeenCalled()
  })

  test('gives no credit for photo radar on the same frequency', async () => {
    const car = await learningCar({ lockouts: [record({ state: 'learning', hits: 2 })] })
    await car.pass([PHOTO])
    expect(car.assist.listLockouts()).toMatchObject([{ state: 'learning', hits: 2 }])
  })

  test.each([
    ['that is locked already', [record()], 150],
    ['heard only at its edge', [], 280],
  ])('gives no credit for a neighbouring source %s', async (_, lockouts, eastM) => {
    const stray = record({ id: 'stray', state: 'learning', hits: 2, ...place(eastM) })
    const car = await learningCar({ lockouts: [stray, ...lockouts] })
    await car.pass([DOOR])
    car.locate(place(900))
    await car.wait(2000)
    expect(car.assist.listLockouts()).toContainEqual(expect.objectContaining({ id: 'stray', hits: 2, misses: 1 }))
  })

  test('deletes a passing car after two quiet passes', async () => {
    const car = await learningCar()
    await car.pass([TRAP])
    expect(car.storage.rows.size).toBe(1)
    await passes(car, 2, [])
    expect(car.storage.rows.size).toBe(0)
  })
})

describe('unlearning', () => {
  test('takes five quiet passes in a row', async () => {
    const car = await learningCar({ lockouts: [record()] })
    await passes(car, 4, [])
    await car.pass([DOOR])
    await passes(car, 4, [])
    expect(car.assist.listLockouts()).toMatchObject([{ state: 'learned', misses: 4 }])
    await car.pass([])
    expect(await car.storage.load()).toMatchObject([{ state: 'removed' }])
    expect(await car.pass([DOOR])).toBe(false)
  })

  const command = (send) => (car) => settle(car, send(car.client))
  const narrowK = async (client) => {
    await client.setSweeps([
      { lowerMHz: 24200, upperMHz: 24250 },
      { lowerMHz: 34600, upperMHz: 34800 },
    ])
    await client.updateSettings({ customFrequencies: true })
  }
  const kaOnly = (client) => client.updateSettings({ euro: true }).then(() => client.setMode('logic'))

  test.each([
    ['nothing wrong', 1, () => {}],
    ['the detector off', 0, (car) => car.sim.powerOff()],
    ['no link', 0, (car) => car.client.disconnect()],
    ['no alert tables', 0, (car) => car.sim.setFaults({ loseIds: [0x43] })],
    ['Legacy mode', 0, (car) => car.sim.setLegacy(true)],
    ['the band off', 0, command((client) => client.updateSettings({ kBand: false }))],
    ['another band off', 1, command((client) => client.updateSettings({ xBand: false }))],
    ['the frequency outside custom ranges', 0, command(narrowK)],
    ['Ka only', 0, command(kaOnly)],
    ['poor fixes', 0, () => {}, { accuracy: 80 }],
    ['the car on the next street', 0, () => {}, { northM: 150 }],
  ])('a quiet pass with %s counts %i', async (_, misses, prepare, how = {}) => {
    const car = await learningCar({ lockouts: [record()] })
    await prepare(car)
    await car.pass([], how)
    expect(car.assist.listLockouts()).toMatchObject([{ misses }])
  })

  test.each([
    ['lags', [], 1],
    ['never lists it', [0x43], 0],
  ])('when the K lamp lights and the table %s', async (_, loseIds, misses) => {
    const car = await learningCar({ lockouts: [record()] })
    car.locate(HOME)
    car.sim.setFaults({ loseIds })
    await car.hear([TRAP], 1800)
    car.locate(place(900))
    await car.wait(2000)
    expect(car.assist.listLockouts()).toMatchObject([{ misses }])
  })

  test('needs the settings', async () => {
    const car = await learningCar({ lockouts: [record()], faults: { loseIds: [0x12] } })
    await car.pass([])
    car.sim.setFaults({})
    await car.wait(12_000)
    await car.pass([])
    expect(car.assist.listLockouts()).toMatchObject([{ misses: 1 }])
  })

  test("spares the driver's own lockouts", async () => {
    const car = await learningCar({ lockouts: [record({ state: 'manual' })], options: { unlearnPasses: 1 } })
    await car.pass([])
    expect(await car.pass([DOOR])).toBe(true)
  })
})

describe('reach', () => {
  test.each([
    [HOME, place(195), 24160, true],
    [HOME, place(0, 205), 24150, false],
    [HOME, HOME, 24161, false],
    [{ latitude: 0, longitude: 179.9995 }, { latitude: 0, longitude: -179.9995 }, 24150, true],
    [{ latitude: 80, longitude: 0 }, { latitude: 80, longitude: 0.01 }, 24150, true],
    [{ latitude: 0, longitude: 0 }, { latitude: 0, longitude: 0.002 }, 24150, false],
    [{ latitude: 89.9992, longitude: 10 }, { latitude: 89.9992, longitude: -170 }, 24150, true],
  ])('a lockout at %o, from %o on %i MHz: %s', async (centre, here, frequencyMHz, muted) => {
    const car = await learningCar({ lockouts: [record(centre)] })
    car.locate(here)
    await car.hear([{ band: 'K', frequencyMHz }])
    expect(car.sim.state.muted).toBe(muted)
  })
})

describe('by hand', () => {
  test('one tap locks, even after an unmute, and one undoes it, even after a double tap', async () => {
    const car = await learningCar()
    car.locate(HOME)
    await car.hear([DOOR])
    await settle(car, car.assist.unmute())
    car.assist.lock(1)
    car.assist.lock(1)
    await car.wait(500)
    const { id } = car.assist.lock(1)
    expect(car.assist.listLockouts()).toMatchObject([{ id, state: 'manual', ...DOOR, ...HOME }])
    expect(car.sim.state.muted).toBe(true)
    expect([car.assist.removeLockout(id), car.assist.removeLockout(id)]).toEqual([true, false])
    await car.wait(500)
    expect(car.sim.state.muted).toBe(false)
  })

  test('unlock removes every lockout that covers the signal, and no other', async () => {
    const lockouts = [record(), record({ id: 'twin', ...place(120) }), record({ id: 'other', ...TRAP })]
    const car = await learningCar({ lockouts })
    car.locate(HOME)
    await car.hear([DOOR])
    expect(car.assist.unlock(1)).toHaveLength(2)
    expect(car.assist.listLockouts()).toMatchObject([{ id: 'other' }])
  })

  test('a never place bars muting and learning until it is removed, but not a later lock', async () => {
    const car = await learningCar({ lockouts: [record()] })
    const never = car.assist.neverLockHere(place(-150))
    expect(await car.pass([DOOR])).toBe(false)
    await car.pass([TRAP])
    expect(car.assist.listLockouts()).toHaveLength(2)
    car.locate(HOME)
    await car.hear([TRAP])
    car.assist.lock(car.tracker.tracks[0].id)
    expect(await car.pass([TRAP])).toBe(true)
    car.assist.removeLockout(never.id)
    expect(await car.pass([DOOR])).toBe(true)
  })

  test('what cannot be locked says why', async () => {
    const car = await learningCar()
    await car.hear([KA, PHOTO, TRAP])
    expect(() => car.assist.lock(1)).toThrow("don't apply to Ka")
    expect(() => car.assist.lock(2)).toThrow("don't apply to photo radar")
    expect(() => car.assist.lock(3)).toThrow('no recent, accurate position')
    expect(() => car.assist.lock(4)).toThrow('has ended')
    expect(() => car.assist.neverLockHere({ latitude: 100, longitude: 0 })).toThrow('latitude')
    expect(car.storage.put).not.toHaveBeenCalled()
  })
})
