import { EspError } from '@v1esp/core'

/** A rejection's name and message, for matching. Bluefy rejects with strings and numbers too. */
export const matches = (pattern: RegExp, cause: unknown) => pattern.test(String(cause))

export const needsChooser = (cause?: unknown) =>
  new EspError('needs-chooser', 'Tap Connect and choose the detector.', { cause })

export const denied = (cause: unknown) =>
  new EspError('permission-denied', 'Allow Bluetooth for this site and this browser.', { cause })

export const unavailable = (cause?: unknown) =>
  new EspError('unavailable', 'Bluetooth is not available. Use Chrome, over HTTPS.', { cause })

/** Chromium gives most of these one of two names, so the message decides. */
export function explainChooser(cause: unknown): never {
  if (matches(/gesture/, cause)) throw needsChooser(cause)
  if (matches(/^Security|^NotAllowed|denied|disabled/, cause)) throw denied(cause)
  if (matches(/not (available|supported)/, cause)) throw unavailable(cause)
  if (matches(/^NotFound|cancel/i, cause) && !matches(/exist/, cause)) {
    throw new EspError('cancelled', 'No detector was chosen. Is Bluetooth on, and no other app using it?', { cause })
  }
  throw cause
}
