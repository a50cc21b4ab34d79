import { $preferences } from '../preferences/preferences.js'
import type { Session } from '../session/session.js'
import { $attentive } from './visibility.js'
import { onBlindness } from './warnings.js'

const URGENT = [200, 80, 200, 80, 200]
const PLAIN = [200]
const BLIND = [700]

/** One buzz for each signal, once it is neither junk nor excused from sounding, and one if it proves to be photo radar. */
export function vibrate(session: Session) {
  /** By track id, whether it was photo radar. */
  const told = new Map<number, boolean>()
  const buzz = (pattern: number[]) => $preferences.get().vibration && $attentive.get() && navigator.vibrate?.(pattern)
  function check() {
    const excuses = session.$assistance.get()?.excuses
    const felt = session.tracker.tracks.filter(
      ({ id, junk, photo }) => told.get(id) !== !!photo && !junk && !excuses?.[id],
    )
    for (const { id, photo } of felt) told.set(id, !!photo)
    if (felt.length) buzz(felt.some(({ band }) => band === 'Ka' || band === 'laser') ? URGENT : PLAIN)
  }
  const stops = [
    onBlindness(session, () => buzz(BLIND)),
    // After the assist has judged them.
    session.tracker.on('tracks', () => queueMicrotask(check)),
    session.$assistance.listen(() => queueMicrotask(check)),
    session.tracker.on('encounter', ({ trackId }) => told.delete(trackId)),
  ]
  return () => {
    for (const stop of stops) stop()
  }
}
