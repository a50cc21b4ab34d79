import { endSession, type Session } from '../session/session.js'

const LOCK = 'v1esp-companion/detector'

/** Tabs can share a Bluetooth link, and two would log everything twice and fight over muting. The newest wins. */
export function claimDetector({ real, stores, signal }: Session) {
  if (!real || !navigator.locks) return undefined
  let claimed = false
  return stores.$status.subscribe(({ state }) => {
    if (state !== 'connected' || claimed) return
    claimed = true
    const untilEnd = () =>
      new Promise((resolve) => (signal.aborted ? resolve(null) : signal.addEventListener('abort', resolve)))
    navigator.locks.request(LOCK, { steal: true }, untilEnd).catch((error) => {
      // Any other error is a browser that refuses locks, as it does with site data blocked.
      if (error?.name === 'AbortError' && !signal.aborted) {
        endSession({ kind: 'lost', message: 'Another tab has taken over the detector.' })
      }
    })
  })
}

/** Whether any tab of this app is using a detector. */
export async function anyTabConnected() {
  const locks = await navigator.locks?.query().catch(() => undefined)
  return !!locks?.held?.some(({ name }) => name === LOCK)
}
