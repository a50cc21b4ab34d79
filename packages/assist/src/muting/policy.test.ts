import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { DOOR, HOME, KA, LASER, PHOTO, place, record, START, startCar, TRAP, useVirtualClock } from '../../test/rig.js'

useVirtualClock()

const X_DOOR = { band: 'X', frequencyMHz: 10525 }
const TWIN = { ...DOOR, frequencyMHz: 24153 }
const LOCKED_PHOTO = { ...PHOTO, frequencyMHz: 24100 }
const LOCKOUTS = [record(), record({ id: 'x', ...X_DOOR }), record({ id: 'p', frequencyMHz: 24100 })]
/** A table of three rows that has just begun, the next one, and our packet's way to the detector. */
const REACTION_CYCLES = 10
/** Longer than the pause before muting again and the wait for a late mute together. */
const PATIENCE_CYCLES = 90

const RUNS = { seed: Number(process.env.SEED ?? 8), numRuns: Number(process.env.RUNS ?? 100) }

/** The policy, said again over the truth rather than over what the client has heard. */
function qualifies({ threats, where, kph, lockoutMuting, lowSpeedMuting }) {
  const slow = lowSpeedMuting && where !== 'lost' && kph === 10
  const crowded = threats.includes(DOOR) && threats.includes(TWIN)
  const locked = (threat) => lockoutMuting && where === 'in' && threat !== TRAP && (threat === X_DOOR || !crowded)
  const harmless = (threat) => ![KA, LASER, LOCKED_PHOTO].includes(threat)
  return threats.length > 0 && threats.every((threat) => harmless(threat) && (slow || locked(threat)))
}

const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })))
const CHANGES = [
  [5, fc.record({ threats: fc.shuffledSubarray([DOOR, X_DOOR]) })],
  [
    4,
    fc.record({ threats: fc.shuffledSubarray([DOOR, X_DOOR, TWIN, TRAP, KA, LASER, LOCKED_PHOTO], { maxLength: 3 }) }),
  ],
  [2, fc.record({ where: fc.constantFrom('in', 'in', 'out', 'lost'), kph: fc.constantFrom(10, 100, null) })],
  [1, fc.record({ lockoutMuting: fc.constantFrom(true, true, false), lowSpeedMuting: fc.boolean() })],
]
const cycles = fc.constantFrom(1, 1, 2, 3, 4, 6, 15, 40, 100)
const steps = (...more) => fc.array(fc.tuple(weighted(...CHANGES, ...more), cycles), { minLength: 25, maxLength: 40 })

async function startWorld(seed) {
  vi.clearAllTimers()
  vi.setSystemTime(START)
  const car = await startCar({ lockouts: LOCKOUTS, seed })
  const world = { threats: [], where: 'in', kph: 100, lockoutMuting: true, lowSpeedMuting: false }
  function change(patch) {
    const { threats, where, kph, lockoutMuting, lowSpeedMuting } = Object.assign(world, patch)
    car.sim.setThreats(threats)
    car.locate(where === 'out' ? place(400) : HOME, { kph, accuracy: where === 'lost' ? 500 : 8 })
    car.assist.setOptions({ lockoutMuting, lowSpeedMuting })
  }
  change({})
  return { car, world, change }
}

test('whatever the road and the driver do, only what qualifies is muted, and the driver has the last word', async () => {
  const seen = { muted: 0, threat: 0, driverMuted: 0, driverUnmuted: 0 }
  const tap = fc.record({ tap: fc.constantFrom('mute', 'unmute', 'button') })

  const property = fc.asyncProperty(steps([2, tap]), async (script) => {
    const { car, world, change } = await startWorld(1)
    let driver = null
    let vetoed = false
    const run = { qualifying: 0, not: 0, quiet: 0, sinceWrite: 0 }
    car.client.on('packet', ({ direction }) => {
      if (direction === 'tx') run.sinceWrite = 0
    })

    async function tick() {
      await car.cycles(1)
      const ok = qualifies(world)
      run.qualifying = ok ? run.qualifying + 1 : 0
      run.not = ok ? 0 : run.not + 1
      run.quiet = world.threats.length ? 0 : run.quiet + 1
      run.sinceWrite++
      if (run.quiet) driver = null
      if (run.quiet > 45) vetoed = false
    }

    function judge() {
      const { muted } = car.sim.state
      const [kind, expected] =
        driver === 'muted'
          ? ['driverMuted', true]
          : driver === 'unmuted'
            ? ['driverUnmuted', false]
            : driver === null && run.not > REACTION_CYCLES && !run.quiet
              ? ['threat', false]
              : driver === null && run.qualifying > PATIENCE_CYCLES && !vetoed
                ? ['muted', true]
                : []
      if (!kind) return
      seen[kind]++
      expect([kind, muted]).toEqual([kind, expected])
    }

    for (const [{ tap, ...patch }, count] of script) {
      change(patch)
      // Any change may raise a doubt, and with it a pause.
      if (!tap) run.qualifying = 0
      // Nothing can tell that one signal has replaced another until the next table.
      if (patch.threats && !car.sim.state.muted) run.not = 0
      if (tap) {
        const { muted } = car.sim.state
        const shown = car.client.display.alerting
        const clear = tap === 'button' && !muted && run.sinceWrite > 45
        const result = tap === 'button' ? car.sim.pressMute() : car.assist[tap]()
        for (let n = 0; n < 12; n++) await tick()
        vetoed ||= tap === 'unmute'
        if (!shown || run.quiet) driver = run.quiet ? null : 'unclear'
        else if (tap === 'unmute') driver = 'unmuted'
        else if (tap === 'mute') driver = (await result) ? 'muted' : 'unclear'
        // A press that crosses a packet of ours can't be told from it.
        else driver = driver === 'muted' || (clear && run.sinceWrite > 45) ? 'muted' : 'unclear'
      }
      for (let n = 0; n < count; n++) {
        await tick()
        judge()
      }
    }
    expect(car.errors).toEqual([])
  })
  await fc.assert(property, RUNS)
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(200)
}, 600_000)

test('however the link fails, no threat is left muted once it works again', async () => {
  let threatsFoundMuted = 0
  const faults = fc.constantFrom(
    {},
    { loss: 0.4 },
    { delayMs: 900 },
    { duplication: 0.5, loss: 0.1, delayMs: 400 },
    { busy: 0.7, busyMs: 1200 },
    { notProcessed: 0.5, dataErrors: 0.3 },
    { drops: 0.05, refusedOpens: 0.5 },
    { loseIds: [0x31] },
    { loseIds: [0x43] },
    { ignoreIds: [0x35] },
  )
  const threat = fc.constantFrom(KA, LASER, LOCKED_PHOTO)
  const trouble = steps([3, fc.record({ faults })], [1, fc.record({ threat })])

  const property = fc.asyncProperty(trouble, fc.nat(), async (script, seed) => {
    const { car, world, change } = await startWorld(seed)
    for (const [{ faults, threat, ...patch }, count] of script) {
      change(threat ? { threats: [...new Set([...world.threats, threat])] } : patch)
      if (faults) car.sim.setFaults(faults)
      await car.cycles(count)
      if (!threat) continue
      if (car.sim.state.muted) threatsFoundMuted++
      car.sim.setFaults({})
      await car.wait(10_000)
      expect(car.sim.state.muted).toBe(false)
    }
  })
  await fc.assert(property, RUNS)
  expect(threatsFoundMuted).toBeGreaterThan(10)
}, 600_000)
