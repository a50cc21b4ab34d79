import type { Track, Tracker } from '@v1esp/assist'
import type { ClientState, Display } from '@v1esp/core'
import { atom, type ReadableAtom } from 'nanostores'

/** A track or, with id 0, an alert that only the lamps tell of. */
export type Threat = Pick<Track, 'id' | 'band' | 'frequencyMHz' | 'direction' | 'bars' | 'junk' | 'photo'>

/** The ways of not knowing what is on the road. */
export type Blindness = 'connecting' | 'reconnecting' | 'silent' | 'fault' | 'not-searching'

/** What the driver is told. `clear` is the only kind that says there are no alerts. */
export interface Scene {
  readonly kind: Blindness | 'clear' | 'alert'
  /** The highest first. Empty unless `kind` is `alert`. */
  readonly threats: readonly Threat[]
  readonly display: Display | null
}

const rank = ({ band, priority, junk }: Track) =>
  band === 'laser' ? 4 : priority ? 3 : junk ? 0 : band === 'Ka' ? 2 : 1

function fromLamps({ bands, arrows, bars }: Display): Threat {
  const band = (['laser', 'Ka', 'K', 'X'] as const).find((name) => bands[name] !== 'off') ?? 'unknown'
  const [arrow = 'unknown', another] = (['front', 'side', 'rear'] as const).filter((name) => arrows[name] !== 'off')
  return { id: 0, band, frequencyMHz: null, direction: another ? 'unknown' : arrow, bars, junk: false, photo: null }
}

export function readScene({ status, display }: ClientState, tracks: readonly Track[]): Scene {
  const scene = (kind: Scene['kind'], threats: Threat[] = []) => ({ kind, threats, display })
  if (status.state !== 'connected') return scene(status.state === 'connecting' ? 'connecting' : 'reconnecting')
  if (!display) return scene('silent')
  // During an alert, E is a count of 14.
  const { char, segments } = display.bogey
  if (char === 'E' && segments[0] === segments[1] && !display.alerting) return scene('fault')
  if (!display.searching) return scene('not-searching')

  const threats: Threat[] = tracks.toSorted((a, b) => rank(b) - rank(a))
  if (display.alerting) {
    // The table lags the lamps by up to a second, and a new Ka must not wait behind an old K.
    const lamps = fromLamps(display)
    const unlistedKa = lamps.band === 'Ka' && !tracks.some(({ band }) => band === 'Ka')
    if (!tracks.length || unlistedKa) threats.unshift(lamps)
  }
  return scene(threats.length ? 'alert' : 'clear', threats)
}

/** Notifies only when the client or the tracker has something new. */
export function watchScene(tracker: Tracker): ReadableAtom<Scene> {
  const { client } = tracker
  let { status } = client
  let { tracks } = tracker
  const $scene = atom(readScene(client, tracks))
  function update() {
    if (status === client.status && tracks === tracker.tracks && $scene.get().display === client.display) return
    status = client.status
    tracks = tracker.tracks
    $scene.set(readScene(client, tracks))
  }
  for (const event of ['status', 'display', 'alerts'] as const) client.on(event, update)
  return $scene
}

export const isBlind = (kind: Scene['kind']): kind is Blindness => kind !== 'clear' && kind !== 'alert'
