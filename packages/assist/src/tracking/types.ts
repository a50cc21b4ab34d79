import type { Alert, Client } from '@v1esp/core'
import type { On } from '../emitter.js'

/** A place, in WGS 84 degrees. */
export interface Position {
  readonly latitude: number
  readonly longitude: number
}

/** What `watchPosition` gives: a browser's `GeolocationPosition` fits as it is. */
export interface GeolocationFix {
  /** `accuracy` is in metres, and `speed` in metres a second. */
  readonly coords: Position & { readonly accuracy: number; readonly speed?: number | null }
  /** When it was measured, in ms on the tracker's clock. */
  readonly timestamp: number
}

/** A fix that is recent and accurate enough to act on. */
export interface Fix extends Position {
  readonly speedKph: number | null
}

/** One signal, followed from table to table. */
export interface Track {
  /** Unique within its tracker. It survives a gap of up to 3 s. */
  readonly id: number
  readonly band: Alert['band']
  /** As last reported. Null for laser and in Legacy mode, which are read from the lamps. */
  readonly frequencyMHz: number | null
  /** The frequency with its jitter averaged out, in whole MHz. */
  readonly averageMHz: number | null
  readonly direction: Alert['direction']
  /** 0–8. */
  readonly bars: number
  readonly peakBars: number
  readonly trend: 'rising' | 'steady' | 'falling'
  /** It was ahead, and has since been behind. */
  readonly passed: boolean
  readonly priority: boolean
  readonly junk: boolean
  /** Once a signal has been called photo radar, it stays so. */
  readonly photo: Alert['photo']
  /** In ms on the tracker's clock. */
  readonly firstSeen: number
}

/** A track that has ended. Plain JSON. */
export interface Encounter extends Pick<Track, 'band' | 'peakBars' | 'passed' | 'junk' | 'photo' | 'firstSeen'> {
  readonly trackId: number
  readonly durationMs: number
  /** The track's `averageMHz`. */
  readonly frequencyMHz: number | null
  /** Where it came from when first seen. */
  readonly direction: Alert['direction']
  /** Where the car was at the strongest moment that had a good fix. Null if none had. */
  readonly position: Position | null
}

/** Each tracker event's value. */
export interface TrackerEvents {
  /** Emitted when anything in the list changes. */
  readonly tracks: readonly Track[]
  /** Emitted 3 s after a signal was last seen, or at once when data stops. */
  readonly encounter: Encounter
  /** Emitted for every `setFix`, with null for a poor one. A fix goes stale with no event. */
  readonly fix: Fix | null
  /** What a listener threw. With no listener it goes to the console. */
  readonly error: unknown
}

/** Options of `createTracker`. */
export interface TrackerOptions {
  /** The time in ms since 1970. `Date.now` by default. */
  now?: () => number
  /** A fix less accurate than this many metres is no fix. 50 by default. */
  maxAccuracyM?: number
  /** A fix older than this many ms is no fix. 5000 by default. */
  maxFixAgeMs?: number
}

/** Follows one client's signals, and knows where the car is. */
export interface Tracker {
  readonly client: Client
  /** The clock that it was given. */
  readonly now: () => number
  /** What is alerting now, laser included, oldest first. The same array while nothing changes. */
  readonly tracks: readonly Track[]
  /** The last fix, or null if it is poor or has gone stale. */
  readonly fix: Fix | null
  /** Takes a fix, or null when the position is lost. Throws `invalid-argument` if it has no `coords`. */
  setFix(fix: GeolocationFix | null): void
  readonly on: On<TrackerEvents>
  /** Ends every track, with its encounter, and stops listening to the client. */
  dispose(): void
}
