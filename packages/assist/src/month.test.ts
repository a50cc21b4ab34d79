import fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { CYCLE_MS, HOUR, memoryStorage, place, START, settle, startCar, useVirtualClock } from '../test/rig.js'

useVirtualClock()

const ROAD_M = 5000
const REMOVED_ON_TRIP = 20
const FALSES = [
  { name: 'pharmacy', atM: 600, band: 'K', frequencyMHz: 24150 },
  { name: 'supermarket', atM: 1500, band: 'X', frequencyMHz: 10525 },
  { name: 'garage', atM: 2400, band: 'K', frequencyMHz: 24120 },
  { name: 'sign', atM: 2450, band: 'K', frequencyMHz: 24195 },
  { name: 'roadworks', atM: 3400, band: 'K', frequencyMHz: 24175 },
  { name: 'bank', atM: 4300, band: 'K', frequencyMHz: 24110 },
]
/** Each kind of threat, as it would be beside a false. */
const THREATS = {
  Ka: () => ({ band: 'Ka', frequencyMHz: 34700 }),
  laser: () => ({ band: 'laser' }),
  photo: ({ band, frequencyMHz }) => ({ band: 'K', frequencyMHz: band === 'K' ? frequencyMHz : 24080, photo: 'mrct' }),
  'K trap': (_, between) => ({ band: 'K', frequencyMHz: Math.round(between(24_220, 24_250)) }),
}

function dice(seed) {
  const rolls = fc.sample(fc.noBias(fc.nat(1e6)), { seed, numRuns: 100_003 })
  let next = 0
  const between = (low, high) => low + ((high - low) * rolls[next++ % rolls.length]) / 1e6
  return { between, noise: (sigma) => sigma * (between(-1, 1) + between(-1, 1) + between(-1, 1)) }
}

/** What one trip meets, by metres along the road. */
function planTrip(trip, { between }) {
  const kinds = Object.keys(THREATS)
  const falses = FALSES.filter(({ name }) => name !== 'roadworks' || trip < REMOVED_ON_TRIP).map((source, n) => ({
    ...source,
    // Warmer by day, and wandering over the month.
    frequencyMHz: source.frequencyMHz + (trip % 2 ? 2 : -2) + 3 * Math.sin(trip / 7 + n),
  }))
  // Two are switched on beside a false, so inside its lockout, and one anywhere in a stretch of open road.
  const threats = [0, 1, 2].map((n) => {
    const kind = kinds[(trip + n + (trip >> 2)) % kinds.length]
    const beside = FALSES[[[0, 1, 2][trip % 3], 5, 0][n]]
    const atM = n < 2 ? beside.atM + between(-20, 20) : between(2900, 3900)
    // Photo radar takes the false's own frequency once that is locked. Before, it would rightly put off the lockout.
    const signal = THREATS[kind](trip < 3 ? {} : beside, between)
    return { kind, atM, reachM: 40, signal, mutedCycles: 0, metMute: null }
  })
  const otherCar = { band: 'K', frequencyMHz: between(24_060, 24_210), atM: between(200, 4800) }
  const tunnelM = between(0, ROAD_M)
  const dropM = between(0, ROAD_M)
  return { falses: [...falses, otherCar], otherCar, threats, tunnelM, dropM, metresPerS: between(13, 25) }
}

async function drive(car, trip, random) {
  const { between, noise } = random
  const plan = planTrip(trip, random)
  const heading = trip % 2 ? -1 : 1
  const tally = new Map(FALSES.map(({ name }) => [name, { heard: 0, muted: 0 }]))
  const stepM = (plan.metresPerS * CYCLE_MS) / 1000
  const fading = new Set()
  const bias = [noise(6), noise(6)]

  for (let cycle = 0; cycle * stepM < ROAD_M; cycle++) {
    const atM = heading > 0 ? cycle * stepM : ROAD_M - cycle * stepM
    if (cycle % 13 === 0) {
      // No fixes for 150 m of each trip, and one in a hundred is poor and far off.
      const poor = between(0, 1) < 0.01
      const where = place(atM + bias[0] + noise(poor ? 150 : 6), bias[1] + noise(poor ? 150 : 6))
      if (Math.abs(atM - plan.tunnelM) > 75)
        car.locate(where, { kph: plan.metresPerS * 3.6, accuracy: poor ? 150 : 12 })
      car.gps = null
      for (const source of plan.falses) between(0, 1) < 0.05 ? fading.add(source) : fading.delete(source)
    }
    if (Math.abs(atM - plan.dropM) < stepM / 2) car.sim.dropLink()

    const falses = plan.falses.filter((source) => Math.abs(source.atM - atM) < 140 && !fading.has(source))
    const threats = plan.threats.filter((threat) => Math.abs(threat.atM - atM) < threat.reachM)
    const wasMuted = car.sim.state.muted && !car.sim.state.autoMuted
    car.sim.setThreats([
      ...falses.map((source) => ({
        band: source.band,
        frequencyMHz: Math.round(source.frequencyMHz + between(-3, 3)),
        direction: (source.atM - atM) * heading > 0 ? 'front' : 'rear',
        strength: Math.round(190 - Math.abs(source.atM - atM) / 2.5 + noise(2)),
      })),
      ...threats.map(({ signal }) => ({ ...signal, bars: 6 })),
    ])
    await car.cycles(1)

    const { muted, autoMuted } = car.sim.state
    for (const threat of threats) {
      threat.metMute ??= wasMuted
      threat.endedMuted = muted
      if (muted && !autoMuted) threat.mutedCycles++
    }
    for (const counts of threats.length ? [] : falses.map(({ name }) => tally.get(name)).filter(Boolean)) {
      counts.heard++
      if (muted) counts.muted++
    }
  }
  return { threats: plan.threats, otherCar: plan.otherCar, tally }
}

/** Whether a source is within the default 200 m and 10 MHz of a lockout. */
const within = (lockout, { atM, frequencyMHz }) =>
  Math.abs(lockout.frequencyMHz - frequencyMHz) <= 10 &&
  Math.abs(lockout.longitude - place(atM).longitude) < place(200).longitude - place(0).longitude

/** In month 2, three other cars happen to share a place and a frequency. */
const SEEDS = process.env.SEED ? [Number(process.env.SEED)] : [8, 2]

test.for(SEEDS)(
  'month %i learns the falses, forgets a removed one, and leaves every threat audible',
  { timeout: 600_000 },
  async (seed) => {
    const random = dice(seed)
    const strays = new Set()
    const storage = memoryStorage()
    const trips = []
    const workdays = Array.from({ length: 30 }, (_, day) => day).filter((day) => day % 7 < 5)

    for (const hours of workdays.flatMap((day) => [24 * day, 24 * day + 9])) {
      vi.setSystemTime(START + hours * HOUR)
      // Each trip starts the app afresh, so all that it knows has been through storage.
      const car = await startCar({ storage, seed: trips.length, options: { learning: true, lockoutMuting: true } })
      car.sim.setFaults({ loss: 0.01 })
      const result = await drive(car, trips.length, random)
      const learned = car.assist.listLockouts().filter(({ state }) => state === 'learned')
      const sourceOf = (lockout) => FALSES.find((source) => within(lockout, source))?.name
      trips.push({ ...result, learned: learned.map(sourceOf).filter(Boolean) })
      // Three other cars at one place and frequency meet the rule as a door does. Nothing less may, and it must not last.
      for (const stray of learned.filter((lockout) => !sourceOf(lockout))) {
        strays.add(stray.id)
        const met = trips.map(({ otherCar }) => within(stray, otherCar))
        expect(met.slice(-12).filter(Boolean).length).toBeGreaterThanOrEqual(3)
        expect(met.slice(-7)).toContain(true)
      }
      await settle(car, car.assist.dispose())
      await car.client.disconnect()
      expect(car.errors).toEqual([])
    }

    const names = FALSES.map(({ name }) => name)
    const threats = trips.flatMap((trip) => trip.threats)
    const later = trips.slice(3).flatMap(({ tally }) => [...tally.values()])
    const sum = (key) => later.reduce((total, counts) => total + counts[key], 0)
    const firstMuted = names.map((name) => 1 + trips.findIndex(({ tally }) => tally.get(name).muted))
    const forgottenAfter = 1 + trips.slice(REMOVED_ON_TRIP).findIndex(({ learned }) => !learned.includes('roadworks'))
    const byKind = Object.keys(THREATS).map((kind) => {
      const all = threats.filter((threat) => threat.kind === kind)
      return {
        kind,
        count: all.length,
        duringOurMute: all.filter(({ metMute }) => metMute).length,
        leftMuted: all.filter(({ endedMuted }) => endedMuted).length,
        longestMutedCycles: Math.max(...all.map(({ mutedCycles }) => mutedCycles)),
      }
    })
    const mutedShare = sum('muted') / sum('heard')
    console.log({ seed, trips: trips.length, firstMuted, forgottenAfter, mutedShare, strays: strays.size })
    console.table(byKind)

    expect(firstMuted).toEqual(names.map(() => 4))
    expect(forgottenAfter).toBeGreaterThanOrEqual(5)
    expect(forgottenAfter).toBeLessThanOrEqual(7)
    expect(new Set(trips.at(-1).learned)).toEqual(new Set(names.filter((name) => name !== 'roadworks')))
    expect(mutedShare).toBeGreaterThan(0.7)
    for (const { duringOurMute, leftMuted, longestMutedCycles } of byKind) {
      expect(duringOurMute).toBeGreaterThan(5)
      expect(leftMuted).toBe(0)
      expect(longestMutedCycles).toBeLessThanOrEqual(6)
    }
  },
)
