import { $preferences } from '../preferences/preferences.js'
import type { Session } from '../session/session.js'
import { $attentive } from './visibility.js'
import { onBlindness } from './warnings.js'

const URGENT = [200, 80, 200, 80, 200]
const PLAIN = [200]
const BLIND = [700]

/** One buzz for each new signal that isn't junk or excused from sounding. */
export function vibrate(session: Session) {
  let newest = 0
  const buzz = (pattern: number[]) => $preferences.get().vibration && $attentive.get() && navigator.vibrate?.(pattern)
  const stops = [
    onBlindness(session, () => buzz(BLIND)),
    session.tracker.on('tracks', (tracks) => {
      const fresh = tracks.filter(({ id }) => id > newest)
      newest = Math.max(newest, ...tracks.map(({ id }) => id))
      // After the assist has judged them.
      queueMicrotask(() => {
        const excuses = session.$assistance.get()?.excuses
        const felt = fresh.filter(({ id, junk }) => !junk && !excuses?.[id])
        if (felt.length) buzz(felt.some(({ band }) => band === 'Ka' || band === 'laser') ? URGENT : PLAIN)
      })
    }),
  ]
  return () => {
    for (const stop of stops) stop()
  }
}
