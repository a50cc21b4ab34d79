import type { Session } from '../session/session.js'
import { notify, withdraw } from '../shell/notices.js'

const KEY = 'wake-lock'

/** Keeps the screen on. The browser drops the lock whenever the page is hidden, and a battery saver may too. */
export function keepAwake({ signal }: Session) {
  let held: WakeLockSentinel | undefined
  const warn = () =>
    notify({
      key: KEY,
      tone: 'warning',
      text: 'The screen may turn off, which stops alerts. Turn off battery saver or auto-lock.',
    })

  async function take() {
    if (document.hidden || (held && !held.released)) return
    try {
      const lock = await navigator.wakeLock.request('screen')
      if (signal.aborted) return void lock.release()
      held = lock
      withdraw(KEY)
      // Hiding releases the lock a moment before `hidden` says so.
      lock.addEventListener('release', () => setTimeout(() => signal.aborted || take(), 1000), { signal })
    } catch {
      if (!signal.aborted && !document.hidden) warn()
    }
  }

  void take()
  document.addEventListener('visibilitychange', take, { signal })
  return () => {
    withdraw(KEY)
    void held?.release()
  }
}
