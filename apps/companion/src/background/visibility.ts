import { atom } from 'nanostores'
import type { Session } from '../session/session.js'
import { BRIEFLY_MS, notify } from '../shell/notices.js'
import { duration } from '../ui/time.js'

/** Packets that queued up while the page was frozen arrive within this long of its waking. */
const BURST_MS = 1000

/** False while the page is hidden and just after, when what arrives may be old. Nothing is announced then. */
export const $attentive = atom(true)

export function watchVisibility({ signal }: Session) {
  let hiddenAt = Date.now()
  let timer: ReturnType<typeof setTimeout> | undefined
  function onChange() {
    clearTimeout(timer)
    if (document.hidden) {
      hiddenAt = Date.now()
      $attentive.set(false)
      return
    }
    const text = `The app was hidden for ${duration(Date.now() - hiddenAt)}. It announced nothing, and may have missed alerts.`
    notify({ key: 'hidden', tone: 'warning', text, lifeMs: BRIEFLY_MS })
    timer = setTimeout(() => $attentive.set(true), BURST_MS)
  }
  $attentive.set(!document.hidden)
  document.addEventListener('visibilitychange', onChange, { signal })
  return () => clearTimeout(timer)
}
