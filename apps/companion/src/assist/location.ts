import type { Tracker } from '@v1esp/assist'
import { notify, withdraw } from '../shell/notices.js'

const KEY = 'location'
/** Chromium reports a loss whenever it changes its source of positions, a moment before the next fix. */
const GRACE_MS = 250
const OPTIONS = { enableHighAccuracy: true, maximumAge: 0 }

function warnIfDenied(error?: GeolocationPositionError) {
  if (error && error.code !== error.PERMISSION_DENIED) return
  const text = 'Location is blocked, so nothing is muted or logged by place or GPS speed. Allow it for this site.'
  notify({ key: KEY, tone: 'warning', text })
}

/** Brings up the permission prompt while the car is still parked. */
export function askForLocation() {
  if (navigator.geolocation) navigator.geolocation.getCurrentPosition(() => withdraw(KEY), warnIfDenied, OPTIONS)
  else warnIfDenied()
}

/** Feeds the tracker until the returned function is called. */
export function followLocation(tracker: Tracker) {
  let loss: ReturnType<typeof setTimeout> | undefined
  const watch = navigator.geolocation?.watchPosition(
    (fix) => {
      clearTimeout(loss)
      loss = undefined
      withdraw(KEY)
      tracker.setFix(fix)
    },
    (error) => {
      loss ??= setTimeout(() => tracker.setFix(null), GRACE_MS)
      warnIfDenied(error)
    },
    OPTIONS,
  )
  return () => {
    clearTimeout(loss)
    navigator.geolocation?.clearWatch(watch)
    tracker.setFix(null)
  }
}
