import type { AssistOptions } from '../options.js'
import { createReading } from '../reading.js'
import { between, check } from '../rules.js'
import type { Tracker } from '../tracking/types.js'

const KPH = { mph: 1.609344, 'km/h': 1 }
const MAX_AGE_MS = 3000

/** Decides whether the car is slow, from its own speed and the fix's. */
export function createSpeedGate(tracker: Tracker) {
  const vehicle = createReading<number>(tracker.now, MAX_AGE_MS)
  let slow = false

  return {
    set(kph: number | null): void {
      vehicle.set(null)
      if (kph !== null) check('The speed in km/h', kph, between(0, 1000))
      vehicle.set(kph)
    },

    isSlow({ lowSpeedMuting, lowSpeed, hysteresis, speedUnit }: AssistOptions): boolean {
      const speeds = [vehicle.get(), tracker.fix?.speedKph].filter((kph) => typeof kph === 'number')
      const limit = (lowSpeed + (slow ? hysteresis : 0)) * KPH[speedUnit]
      slow = lowSpeedMuting && speeds.length > 0 && speeds.every((kph) => kph < limit)
      return slow
    },
  }
}
