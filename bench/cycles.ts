import { createStores } from '@v1esp/stores'
import type { Figure } from './figure.js'
import { onVirtualClock, type Rig } from './virtual.js'

const CYCLE_MS = 75
const ONE_ALERT = { scenario: [{ durationMs: Number.POSITIVE_INFINITY, threats: [{ band: 'Ka' as const }] }] }

/** The time until a promise resolves, in cycles, rounded up. */
async function cyclesUntil({ clock }: Rig, promise: Promise<unknown>): Promise<number> {
  const start = clock.now
  let end: number | undefined
  const settled = promise.finally(() => {
    end = clock.now
  })
  settled.catch(() => {})
  while (end === undefined && clock.now - start < 60_000) await clock.tickAsync(CYCLE_MS)
  if (end === undefined) throw new Error('It never finished.')
  await settled
  return Math.ceil((end - start) / CYCLE_MS)
}

/** The worst case over moments spread across `spanMs`, once the client has settled. */
async function worst(spanMs: number, measure: (rig: Rig, offsetMs: number) => Promise<number>): Promise<number> {
  let cycles = 0
  for (let offsetMs = 0; offsetMs < spanMs; offsetMs += 7) {
    const result = await onVirtualClock(ONE_ALERT, (rig) =>
      rig.clock.tickAsync(1000).then(() => measure(rig, offsetMs)),
    )
    cycles = Math.max(cycles, result)
  }
  return cycles
}

const firstTable = () =>
  onVirtualClock(ONE_ALERT, (rig) =>
    cyclesUntil(
      rig,
      new Promise((resolve) => rig.client.on('alerts', (alerts) => alerts.length === 1 && resolve(alerts))),
    ),
  )

const muteDuringSweepWrite = () =>
  worst(20 * CYCLE_MS, async (rig, offsetMs) => {
    const ranges = [23950, 33500, 33900, 34600, 35000, 35400].map((lowerMHz) => ({
      lowerMHz,
      upperMHz: lowerMHz + 200,
    }))
    const written = rig.client.setSweeps(ranges)
    await rig.clock.tickAsync(offsetMs)
    const cycles = await cyclesUntil(rig, rig.client.mute())
    if (!rig.sim.state.muted) throw new Error('The mute failed.')
    await cyclesUntil(rig, written)
    return cycles
  })

const readEverything = () =>
  worst(CYCLE_MS, async (rig, offsetMs) => {
    const { client, clock } = rig
    await clock.tickAsync(offsetMs)
    return cyclesUntil(rig, Promise.all([client.getSettings(), client.getSweepSections(), client.getSweeps()]))
  })

/** The slots come one a cycle from the cycle of their request; the other three requests fit in meanwhile. */
const busBound = () =>
  onVirtualClock({}, async (rig) => {
    const capacity = rig.client.getSweepCapacity()
    await cyclesUntil(rig, capacity)
    return Math.max(4, await capacity)
  })

const notifications = () =>
  onVirtualClock(ONE_ALERT, async ({ client, clock }) => {
    let count = 0
    for (const $store of Object.values(createStores(client))) $store.listen(() => count++)
    await clock.tickAsync(5000)
    if (!count) throw new Error('The stores never changed, so their silence would prove nothing.')
    count = 0
    await clock.tickAsync(60_000)
    return count
  })

/** The same on every machine. */
export async function measureCycles(): Promise<Figure[]> {
  return [
    { name: 'Link open to first table', value: await firstTable(), limit: 3, unit: 'cycles' },
    {
      name: 'Tap to confirmed mute during a sweep write',
      value: await muteDuringSweepWrite(),
      limit: 3,
      unit: 'cycles',
    },
    {
      name: 'Settings, sections and sweeps',
      value: await readEverything(),
      limit: 1.25 * (await busBound()),
      unit: 'cycles',
    },
    { name: 'Store notifications in a minute of unchanged traffic', value: await notifications(), limit: 0, unit: '' },
  ]
}
