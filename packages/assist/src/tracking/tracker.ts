import type { Client } from '@v1esp/core'
import { createEmitter } from '../emitter.js'
import { createReading } from '../reading.js'
import { between, check, OBJECT } from '../rules.js'
import { readSignals } from './signals.js'
import { pair, Trail } from './trail.js'
import type { Fix, GeolocationFix, Track, Tracker, TrackerEvents, TrackerOptions } from './types.js'

/** Weak signals leave a real detector's table for up to 2.7 s and come back. */
export const GAP_MS = 3000

function readFix({ coords }: GeolocationFix, maxAccuracyM: number): Fix | null {
  const { latitude, longitude, accuracy, speed } = coords
  const within = (value: unknown, min: number, max: number) => between(min, max)[0](value)
  if (!within(latitude, -90, 90) || !within(longitude, -180, 180) || !within(accuracy, 0, maxAccuracyM)) return null
  return { latitude, longitude, speedKph: typeof speed === 'number' && speed >= 0 ? speed * 3.6 : null }
}

/**
 * Follows a client's alerts, giving each signal one identity for as long as it lasts. It sends nothing and sets no
 * timer. Throws `invalid-argument` for an option out of range.
 */
export function createTracker(client: Client, options: TrackerOptions = {}): Tracker {
  const { now = () => Date.now(), maxAccuracyM = 50, maxFixAgeMs = 5000 } = options
  check('maxAccuracyM', maxAccuracyM, between(1, 1000))
  check('maxFixAgeMs', maxFixAgeMs, between(100, 60_000))
  const { on, emit } = createEmitter<TrackerEvents>()
  const fix = createReading<Fix>(now, maxFixAgeMs)
  let trails: Trail[] = []
  let tracks: readonly Track[] = []
  let lastId = 0

  function update(live: boolean, freshTable = false): void {
    const time = now()
    const ended = trails.filter((trail) => !live || (!trail.present && Math.abs(time - trail.lastSeen) > GAP_MS))
    trails = trails.filter((trail) => !ended.includes(trail))

    const signals = live ? readSignals(client) : []
    const pairs = pair(signals, trails)
    for (const trail of trails) trail.present = false
    for (const signal of signals) {
      const trail = pairs.get(signal) ?? new Trail(++lastId, signal, time)
      if (!pairs.has(signal)) trails.push(trail)
      trail.present = true
      trail.see(signal, time, fix.get(), freshTable)
    }

    const next = trails.filter((trail) => trail.present).map((trail) => trail.track)
    if (next.length !== tracks.length || next.some((track, index) => track !== tracks[index])) {
      tracks = next
      emit('tracks', tracks)
    }
    for (const trail of ended) emit('encounter', trail.encounter())
  }

  const stops = [client.on('display', () => update(client.live)), client.on('alerts', () => update(client.live, true))]
  update(client.live, true)

  return {
    client,
    now,
    on,
    get tracks() {
      return tracks
    },
    get fix() {
      return fix.get()
    },
    setFix(next) {
      // Forget the old one first, so that a bad call can't leave it in use.
      fix.set(null)
      if (next !== null) {
        check("A fix's coords", next?.coords, OBJECT)
        fix.set(readFix(next, maxAccuracyM), Number(next.timestamp))
      }
      emit('fix', fix.get())
    },
    dispose() {
      for (const stop of stops) stop()
      update(false)
    },
  }
}
