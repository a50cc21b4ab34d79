import { describe, expect, test, vi } from 'vitest'
import { DOOR, HOME, KA, LASER, PHOTO, place, record, settle, startCar, TRAP, useVirtualClock } from '../../test/rig.js'

useVirtualClock()

async function atDoor({ options, ...setup } = {}) {
  const car = await startCar({ lockouts: [record()], options: { lockoutMuting: true, ...options }, ...setup })
  car.locate(HOME)
  return car
}

async function mutedAtDoor(setup) {
  const car = await atDoor(setup)
  await car.hear([DOOR], 1500)
  expect(car.assist.state.mutedBy).toBe('assist')
  return car
}

/** Stops when the mute has been written, and has yet to land. */
async function muteInFlight(delayMs = 0) {
  const car = await atDoor()
  car.sim.setFaults(delayMs ? { busy: 1, busyMs: delayMs } : {})
  car.sim.setThreats([DOOR])
  while (!car.sent.length) await car.cycles(1)
  expect(car.sim.state.muted).toBe(false)
  return car
}

test('nothing is muted until it is switched on', async () => {
  const car = await startCar({ lockouts: [record()] })
  car.locate(HOME, { kph: 0 })
  await car.hear([DOOR])
  expect(car.sent).toEqual([])
  car.assist.setOptions({ lockoutMuting: true })
  await car.cycles(2)
  expect(car.assist.state).toEqual({
    mutedBy: 'assist',
    releasing: false,
    blocked: null,
    excuses: { 1: { reason: 'lockout', lockoutId: 'door' } },
  })
})

describe('our mute ends within two cycles', () => {
  test.each([
    ['Ka appears', (car) => car.sim.setThreats([DOOR, KA])],
    ['laser appears', (car) => car.sim.setThreats([DOOR, LASER])],
    ['K appears on another frequency', (car) => car.sim.setThreats([DOOR, TRAP])],
    ['a second K appears on the locked frequency', (car) => car.sim.setThreats([DOOR, DOOR])],
    ['the car leaves', (car) => car.locate(place(205))],
    ['the position is lost', (car) => car.tracker.setFix(null)],
    ['the fix turns poor', (car) => car.locate(HOME, { accuracy: 300 })],
    ['the feature is switched off', (car) => car.assist.setOptions({ lockoutMuting: false })],
    ['the band is taken out of lockouts', (car) => car.assist.setOptions({ lockoutBands: ['X'] })],
    ['the driver unlocks it', (car) => car.assist.unlock(1)],
    ['the driver bars lockouts here', (car) => car.assist.neverLockHere()],
    ['it is released', (car) => car.assist.release()],
    ['the assist is disposed', (car) => car.assist.dispose()],
    ['the tracker is disposed', (car) => car.tracker.dispose()],
  ])('when %s', async (_, act) => {
    const car = await mutedAtDoor()
    act(car)
    car.gps = null
    await car.cycles(2)
    expect(car.sim.state.muted).toBe(false)
    await car.wait(3000)
    expect(car.sent).toEqual(['mute', 'unmute'])
  })

  test.each([[KA], [TRAP]])('when the display shows %o and no table does', async (threat) => {
    const car = await mutedAtDoor()
    car.sim.setFaults({ loseIds: [0x43] })
    car.sim.setThreats([DOOR, threat])
    await car.cycles(2)
    expect(car.client.alerts).toMatchObject([DOOR])
    expect(car.sim.state.muted).toBe(false)
  })
})

test.each([[PHOTO], [TRAP]])('%o taking the place of the false is heard once a table shows it', async (threat) => {
  const car = await mutedAtDoor()
  car.sim.setThreats([threat])
  await car.cycles(3)
  expect(car.sim.state.muted).toBe(false)
})

test('two lockouts on one frequency do not excuse two signals', async () => {
  const car = await atDoor({ lockouts: [record(), record({ id: 'twin', ...place(50) })] })
  await car.hear([DOOR, { ...DOOR, frequencyMHz: 24155 }])
  expect([car.sent, car.assist.state.excuses]).toEqual([[], {}])
})

test('two signals with a lockout each are muted', async () => {
  const car = await atDoor({ lockouts: [record(), record({ id: 'other', ...TRAP })] })
  await car.hear([DOOR, TRAP])
  expect(car.sim.state.muted).toBe(true)
})

test('a table that stops arriving ends the mute before the client clears it', async () => {
  const car = await mutedAtDoor()
  car.sim.setFaults({ loseIds: [0x43] })
  await car.cycles(10)
  expect([car.client.alerts.length, car.sim.state.muted]).toEqual([1, false])
  await car.wait(5000)
  expect([car.client.alerts, car.sent]).toEqual([[], ['mute', 'unmute']])
})

test("the last alert's table does not excuse the next alert", async () => {
  const car = await mutedAtDoor()
  car.sim.setFaults({ loseIds: [0x43] })
  await car.hear([], 75)
  await car.hear([TRAP], 500)
  expect([car.client.alerts.length, car.sent]).toEqual([1, ['mute']])
})

test('a table with more rows than the display counts starts no mute', async () => {
  const car = await atDoor({ lockouts: [record(), record({ id: 'other', ...TRAP })] })
  car.locate(place(400))
  await car.hear([DOOR, TRAP])
  car.sim.setFaults({ loseIds: [0x43] })
  await car.hear([PHOTO], 150)
  car.locate(HOME)
  await car.wait(500)
  expect([Object.keys(car.assist.state.excuses), car.sent]).toEqual([['1', '2'], []])
})

test('a fix that goes stale with no event ends the mute, and a new one brings it back', async () => {
  const car = await mutedAtDoor()
  car.locate(HOME)
  car.gps = null
  await car.wait(5200)
  expect(car.sim.state.muted).toBe(false)
  car.locate(HOME)
  await car.wait(2500)
  expect(car.sim.state.muted).toBe(true)
})

test('nothing is muted or locked while the version is unknown', async () => {
  const car = await atDoor({ faults: { loseIds: [0x02] }, options: { allowOldFirmware: true } })
  await car.hear([PHOTO], 2000)
  expect(car.tracker.tracks).toMatchObject([{ photo: null }])
  expect(car.assist.state).toMatchObject({ blocked: 'unidentified', excuses: {} })
  expect(() => car.assist.lock(1)).toThrow("photo radar can't be ruled out")
  car.sim.setFaults({})
  await car.wait(15_000)
  expect([car.assist.state.blocked, car.sent]).toEqual([null, []])
})

describe('firmware that cannot unmute laser', () => {
  test('is not muted by default', async () => {
    const car = await atDoor({ firmware: 'V4.1028' })
    await car.hear([DOOR])
    expect([car.assist.state.blocked, car.sent]).toEqual(['old-firmware', []])
  })

  test('once allowed, is unmuted as soon as the laser ends', async () => {
    const car = await mutedAtDoor({ firmware: 'V3.8952', options: { allowOldFirmware: true } })
    await car.hear([DOOR, LASER, KA], 4000)
    expect(car.assist.state).toMatchObject({ mutedBy: 'assist', releasing: true })
    await car.hear([DOOR, KA], 500)
    expect(car.sim.state.muted).toBe(false)
  })
})

describe('on a bad link', () => {
  test.each([0, 1000, 6000])('a mute that lands %i ms after a threat appeared is taken back', async (delayMs) => {
    const car = await muteInFlight(delayMs)
    car.sim.setThreats([DOOR, KA])
    await car.cycles(1)
    car.sim.setFaults({})
    await car.wait(delayMs + 500)
    expect([car.sim.state.muted, car.sent]).toEqual([false, ['mute', 'unmute']])
  })

  test.each([
    ['a mute that was given up', (car) => car.sent.length > 0],
    ['a repeat of a mute that worked', (car) => car.client.display.muted],
  ])('%s is taken back if it lands on the next alert', async (_, reached) => {
    let landed = 0
    for (let seed = 1; seed <= 8; seed++) {
      const car = await atDoor({ seed })
      car.sim.setFaults({ delayMs: { tx: 1500 } })
      car.sim.setThreats([DOOR])
      while (!reached(car)) await car.cycles(1)
      await car.hear([], 75)
      car.sim.setThreats([KA])
      car.client.on('display', (display) => {
        if (display?.muted) landed++
      })
      await car.wait(8000)
      expect(car.sim.state.muted).toBe(false)
      await car.client.disconnect()
    }
    expect(landed).toBeGreaterThan(0)
  })

  test('a failed unmute is reported once, and retried until it works', async () => {
    const car = await mutedAtDoor()
    car.sim.setFaults({ ignoreIds: [0x35] })
    await car.hear([DOOR, KA], 12_000)
    expect(car.assist.state).toMatchObject({ mutedBy: 'assist', releasing: true })
    expect(car.errors).toMatchObject([{ code: 'not-confirmed' }])
    expect(await settle(car, car.assist.release())).toBe(false)
    car.sim.setFaults({})
    await car.wait(600)
    expect(car.sim.state.muted).toBe(false)
  })

  test('our mute is still ours after the link has dropped', async () => {
    const car = await mutedAtDoor()
    car.sim.dropLink()
    car.sim.setThreats([DOOR, KA])
    await car.wait(600)
    expect([car.sim.state.muted, car.sent]).toEqual([false, ['mute', 'unmute']])
  })

  test('release resolves once the detector is audible', async () => {
    const car = await muteInFlight()
    expect(await settle(car, car.assist.release())).toBe(true)
    expect([car.sim.state.muted, car.sent]).toEqual([false, ['mute', 'unmute']])
  })
})

describe("the driver's tap is for what was alerting at the time", () => {
  test.each([
    ['joins it', [DOOR, TRAP]],
    ['replaces it', [TRAP]],
  ])('not for a K trap that %s while our unmute is awaited', async (_, threats) => {
    const car = await mutedAtDoor()
    car.sim.setFaults({ busy: 1, busyMs: 900 })
    car.locate(place(2000))
    await car.cycles(5)
    expect([car.sim.state.muted, car.sent]).toEqual([true, ['mute', 'unmute']])
    const tap = car.assist.mute()
    car.sim.setThreats(threats)
    expect(await settle(car, tap)).toBe(false)
    await car.wait(2000)
    expect([car.sim.state.muted, car.sent]).toEqual([false, ['mute', 'unmute']])
  })

  test('not for a Ka that the display had yet to show under our mute', async () => {
    const car = await mutedAtDoor()
    car.sim.setFaults({ loseIds: [0x31, 0x43] })
    await car.hear([DOOR, KA], 600)
    const tap = car.assist.mute()
    car.sim.setFaults({})
    expect(await settle(car, tap)).toBe(false)
    await car.wait(1000)
    expect(car.sim.state.muted).toBe(false)
  })
})

describe("the driver's mute is never undone", () => {
  test.each([
    ['on the detector', (car) => car.sim.pressMute()],
    ['in the app', (car) => car.assist.mute()],
    ['through the client', (car) => car.client.mute()],
  ])('%s', async (_, mute) => {
    const car = await atDoor()
    await car.hear([DOOR, KA])
    mute(car)
    for (const threats of [[DOOR, KA], [DOOR], [DOOR, KA]]) await car.hear(threats)
    expect(car.sent).not.toContain('unmute')
    expect(car.assist.state.mutedBy).toBe('driver')
  })

  test.each([
    ['in force', mutedAtDoor],
    ['in flight', muteInFlight],
  ])('when ours is %s', async (_, start) => {
    const car = await start()
    expect(await settle(car, car.assist.mute())).toBe(true)
    await car.hear([DOOR, KA], 4000)
    await settle(car, car.assist.dispose())
    expect([car.sim.state.muted, car.sent]).toEqual([true, ['mute']])
  })

  test('when our unmute is in flight', async () => {
    const car = await mutedAtDoor()
    car.sim.setThreats([DOOR, KA])
    while (car.sent.length < 2) await car.cycles(1)
    expect(await settle(car, car.assist.mute())).toBe(true)
    await car.wait(4000)
    expect([car.assist.state.mutedBy, car.sent]).toEqual(['driver', ['mute', 'unmute', 'mute']])
  })

  test('just after our unmute', async () => {
    const car = await atDoor()
    await car.hear([DOOR], 400)
    await car.hear([DOOR, KA], 400)
    car.sim.pressMute()
    await car.wait(2000)
    expect([car.assist.state.mutedBy, car.sent]).toEqual(['driver', ['mute', 'unmute']])
  })
})

test.each([
  ['in the app', (car) => car.assist.unmute()],
  ['through the client', (car) => car.client.unmute()],
  ['from an accessory', (car) => car.sim.sendFromAccessory({ id: 0x35 })],
])("the driver's unmute %s stands through a gap, until the alerts have ended", async (_, unmute) => {
  const car = await mutedAtDoor()
  unmute(car)
  await car.wait(5000)
  await car.hear([], 1500)
  await car.hear([DOOR], 5000)
  expect(car.sim.state.muted).toBe(false)
  await car.hear([], 4000)
  await car.hear([DOOR])
  expect(car.sim.state.muted).toBe(true)
})

describe("the detector's own mute", () => {
  async function autoMuted() {
    const car = await atDoor()
    await settle(car, car.client.setMode('logic'))
    await car.hear([{ ...DOOR, bars: 1 }])
    expect(car.assist.state.mutedBy).toBe('detector')
    return car
  }

  test('is left alone', async () => {
    const car = await autoMuted()
    car.locate(place(500))
    await car.wait(1000)
    expect([car.sim.state.autoMuted, car.sent]).toEqual([true, []])
  })

  test('gives way to ours when the false grows', async () => {
    const car = await autoMuted()
    await car.hear([{ ...DOOR, bars: 5 }], 300)
    expect(car.assist.state.mutedBy).toBe('assist')
  })

  test('is not replaced when the driver ends it', async () => {
    const car = await autoMuted()
    car.sim.sendFromAccessory({ id: 0x35 })
    await car.wait(3000)
    expect([car.sim.state.muted, car.sent]).toEqual([false, []])
  })
})

describe('low speed', () => {
  const slowCar = (options) => startCar({ options: { lowSpeedMuting: true, ...options } })

  test.each([
    ['mph', [41, 40, 43, 44, 42, 39]],
    ['km/h', [25.5, 24, 26, 27.5, 26, 24]],
  ])('mutes under 25 %s, and until 27', async (speedUnit, speeds) => {
    const car = await slowCar({ speedUnit })
    const muted = []
    for (const kph of speeds) {
      car.locate(HOME, { kph })
      await car.hear([TRAP, { band: 'X' }], 2500)
      muted.push(car.sim.state.muted)
    }
    expect(muted).toEqual([false, true, true, false, false, true])
    expect(car.assist.state.excuses[1]).toEqual({ reason: 'low-speed' })
  })

  test.each([[KA], [LASER], [PHOTO]])('never mutes %o', async (threat) => {
    const car = await slowCar()
    car.locate(HOME, { kph: 0 })
    await car.hear([threat], 3000)
    expect(car.sent).toEqual([])
  })

  test.each([[{ kph: null }], [{ kph: Number.NaN }], [{ kph: -1 }], [{ kph: 0, accuracy: 900 }]])(
    'is unknown from a fix with %o',
    async (fix) => {
      const car = await slowCar()
      car.locate(HOME, fix)
      await car.hear([DOOR])
      expect(car.sent).toEqual([])
    },
  )

  test("the car's own speed needs no fix, goes stale, and yields to a faster fix", async () => {
    const car = await slowCar()
    car.assist.setSpeed(10)
    await car.hear([DOOR])
    expect(car.sim.state.muted).toBe(true)
    await car.wait(2300)
    expect(car.sim.state.muted).toBe(false)
    await car.wait(2000)
    car.locate(HOME, { kph: 90 })
    car.assist.setSpeed(10)
    await car.wait(1000)
    expect(car.sent).toEqual(['mute', 'unmute'])
  })
})

test('a bad option is named, and changes nothing', async () => {
  const { assist } = await startCar()
  const listener = vi.fn()
  assist.on('state', listener)
  expect(() => assist.setOptions({ voice: true, radiusM: '200' })).toThrow('radiusM must be a number from 50 to 1000')
  expect(() => assist.setOptions({ lockoutBands: ['Ka'] })).toThrow('only "X" and "K"')
  expect(() => assist.setOptions({ radius: 200 })).toThrow('not "radius"')
  expect(() => assist.setSpeed(Number.NaN)).toThrow('not NaN')
  expect(assist.options.voice).toBe(false)
  expect(listener).not.toHaveBeenCalled()
})
