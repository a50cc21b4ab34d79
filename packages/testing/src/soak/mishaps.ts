import type { Client } from '@v1esp/core'
import type { Faults, Simulator, Threat } from '@v1esp/simulator'
import type { Random } from './random.js'

export const MAX_DELAY_MS = 300
const FIRMWARE = ['V3.8930', 'V3.8952', 'V4.1018', 'V4.1031', 'V4.1037', 'V4.1038']

export interface World {
  readonly sim: Simulator
  readonly client: Client
  readonly random: Random
  /** Without checksums a flipped bit can't be detected, so that detector is spared corruption. */
  readonly checksums: boolean
  /** Packets are being delayed or merged, so their timing proves nothing. */
  jitter: boolean
  /** Follows a promise that must settle. */
  follow(name: string, promise: Promise<unknown>): void
}

export const randomDetector = ({ random, checksums }: Pick<World, 'random' | 'checksums'>) => {
  const firmware = checksums ? random.pick(FIRMWARE) : 'V3.8920'
  const k = firmware[1] === '4' ? [{ lowerMHz: 23908, upperMHz: 24252 }] : []
  // Enough sections to need chunks.
  const ka = [
    { lowerMHz: 33360, upperMHz: 34770 },
    { lowerMHz: 34774, upperMHz: 35200 },
    { lowerMHz: 35204, upperMHz: 36072 },
  ]
  return random.chance(0.3) ? { firmware, sweepSections: [...k, ...ka] } : { firmware }
}

/** Frequencies differ every time, so that a spliced table is not one that the detector ever sent. */
export const randomThreats = (random: Random): Threat[] =>
  Array.from({ length: random.pick([0, 1, 2, 2, 3, 3, 6, 15]) }, () =>
    random.pick<Threat>([
      { band: 'K', frequencyMHz: random.between(24060, 24240), bars: random.between(1, 8) },
      { band: 'Ka', frequencyMHz: random.between(33500, 35900), direction: 'rear' },
      { band: 'X', frequencyMHz: random.between(10501, 10549) },
    ]),
  )

function randomFaults({ random, checksums }: World): Faults {
  const sometimes = (maxPercent: number) => (random.chance(0.35) ? random.between(1, maxPercent) / 100 : 0)
  return {
    loss: sometimes(40),
    corruption: checksums ? sometimes(20) : 0,
    duplication: sometimes(30),
    delayMs: sometimes(100) * MAX_DELAY_MS,
    split: sometimes(100),
    merge: sometimes(60),
    reorderChunks: sometimes(100),
    drops: sometimes(2),
    refusedOpens: sometimes(100),
    busy: sometimes(50),
    notProcessed: sometimes(30),
    dataErrors: sometimes(5),
    ignoreIds: random.chance(0.15) ? [random.pick([0x13, 0x15, 0x18, 0x34, 0x35, 0x36, 0x39, 0x41, 0x75])] : [],
  }
}

export function setFaults(world: World, faults: Faults) {
  world.jitter = !!(faults.delayMs || faults.merge)
  world.sim.setFaults(faults)
}

const reconnect = ({ client, follow }: World) => follow('connect', client.connect())

/** Each with its weight. */
const MISHAPS: [number, (world: World) => void][] = [
  [8, (world) => setFaults(world, randomFaults(world))],
  [3, (world) => setFaults(world, {})],
  [2, ({ sim }) => sim.dropLink()],
  [1, ({ sim }) => sim.powerOff()],
  [6, ({ sim }) => sim.powerOn()],
  [1, ({ sim }) => [sim.powerOff(), sim.powerOn()]],
  [1, ({ sim }) => sim.setLegacy(true)],
  [6, ({ sim }) => sim.setLegacy(false)],
  [2, ({ sim }) => sim.sendFromAccessory({ id: 0x42 })],
  [2, ({ sim }) => sim.pressMute()],
  [1, (world) => [world.sim.dropLink(), world.sim.swapDetector(randomDetector(world))]],
  [1, ({ client, follow }) => follow('disconnect', client.disconnect())],
  [1, (world) => [world.follow('disconnect', world.client.disconnect()), reconnect(world)]],
  [8, reconnect],
]
const WEIGHTED = MISHAPS.flatMap(([weight, mishap]) => Array<typeof mishap>(weight).fill(mishap))

export const randomMishap = (world: World) => world.random.pick(WEIGHTED)(world)
