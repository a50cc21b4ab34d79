import type { Client, CommandOptions, FrequencyRange } from '@v1esp/core'
import type { SimulatorState } from '@v1esp/simulator'
import type { Random } from './random.js'

export interface Command {
  readonly name: string
  /** Resolves to false if it makes no claim about the detector. */
  readonly done: Promise<unknown>
  /** What the detector must have been at some moment between the call and its success. */
  readonly holds?: (state: SimulatorState) => boolean
}

type Maker = (client: Client, random: Random, options: CommandOptions) => Omit<Command, 'name'>

const near = (stored: readonly FrequencyRange[], wanted: readonly FrequencyRange[]) =>
  stored.length === wanted.length &&
  wanted.every(({ lowerMHz, upperMHz }, i) =>
    [lowerMHz - (stored[i]?.lowerMHz ?? 0), upperMHz - (stored[i]?.upperMHz ?? 0)].every((gap) => Math.abs(gap) <= 60),
  )

const MAKERS: Record<string, Maker> = {
  mute: (client, _, options) => ({ done: client.mute(options), holds: ({ muted }) => muted }),
  unmute: (client, _, options) => ({
    done: client.unmute(options).then((muted) => !muted),
    holds: ({ muted }) => !muted,
  }),
  setMode(client, random, options) {
    const mode = random.pick(['all-bogeys', 'logic', 'advanced-logic'] as const)
    return { done: client.setMode(mode, options), holds: (state) => state.mode === mode }
  },
  setDisplay(client, random, options) {
    const on = random.chance(0.5)
    return { done: client.setDisplay(on, options), holds: ({ displayOn }) => displayOn === on }
  },
  setVolume(client, random, options) {
    const main = random.between(0, 9)
    const save = random.chance(0.5) || undefined
    return {
      done: client.setVolume({ main }, { ...options, save }),
      holds: ({ volume, savedVolume }) => volume.main === main && (!save || savedVolume.main === main),
    }
  },
  updateSettings(client, random, options) {
    const [key, bit] = random.pick([
      ['xBand', 1],
      ['laser', 8],
    ] as const)
    const on = random.chance(0.5)
    return {
      done: client.updateSettings({ [key]: on }, options),
      holds: ({ userBytes: [first = 0] }) => !!(first & bit) === on,
    }
  },
  techDisplay(client, random, options) {
    const on = random.chance(0.5)
    return {
      done: client.updateSettings({ techDisplay: on }, { ...options, device: 'tech-display' }),
      holds: ({ techDisplay }) => !!((techDisplay?.userBytes[0] ?? 0) & 2) === on,
    }
  },
  setSweeps(client, random, options) {
    // Every Ka range covers the threat that shows recovery.
    const ranges = Array.from({ length: random.between(1, 4) }, () => ({
      lowerMHz: random.between(33550, 33750),
      upperMHz: random.between(34400, 34700),
    }))
    if (client.detector?.generation === 2) ranges.push({ lowerMHz: random.between(23950, 24050), upperMHz: 24200 })
    return { done: client.setSweeps(ranges, options), holds: ({ sweeps }) => near(sweeps, ranges) }
  },
  restoreDefaultSweeps: (client, _, options) => ({
    done: client.restoreDefaultSweeps(options),
    // No default begins where the ranges written above do.
    holds: ({ sweeps }) => Math.abs((sweeps[0]?.lowerMHz ?? 33650) - 33650) > 160,
  }),
  restoreFactoryDefaults: (client, _, options) => ({
    done: client.restoreFactoryDefaults(options),
    holds: ({ userBytes, mode }) => userBytes[0] === 0xff && mode === 'all-bogeys',
  }),
  setSavvyThreshold(client, random, options) {
    const kph = random.between(1, 20)
    return { done: client.setSavvyThreshold(kph, options), holds: ({ savvy }) => savvy?.threshold === kph }
  },
  read(client, random, options) {
    const method = random.pick([
      'identify',
      'getVersion',
      'getSerialNumber',
      'getBatteryVoltage',
      'getSettings',
      'getSweeps',
      'getSweepSections',
      'getDefaultSweeps',
      'getAllVolumes',
      'getVehicleSpeed',
      'showVolume',
      'startAlerts',
    ] as const)
    return { done: client[method](options) }
  },
  absent: (client, _, options) => ({ done: client.getVersion({ ...options, device: 'remote-audio' }) }),
}

export const COMMAND_NAMES = Object.keys(MAKERS)

export function randomCommand(client: Client, random: Random): Command {
  const [name, make] = random.pick(Object.entries(MAKERS))
  const controller = new AbortController()
  if (random.chance(0.1)) setTimeout(() => controller.abort(), random.between(0, 600))
  return { name, ...make(client, random, { signal: controller.signal }) }
}
