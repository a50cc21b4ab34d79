import type { SerialLike } from './platform.js'

/** Whether this browser can connect. `message` tells a person what to do about `reason`. */
export type SerialSupport =
  | { readonly supported: true }
  | {
      readonly supported: false
      readonly reason: 'insecure-context' | 'unsupported-browser' | 'blocked'
      readonly message: string
    }

export const MESSAGES = {
  'insecure-context': 'Web Serial works only on a secure page. Open this one over HTTPS.',
  'unsupported-browser': 'This browser has no Web Serial. Use Chrome 117 on a computer or 138 on Android, or later.',
  blocked: 'Serial ports are blocked in this frame. Open the page in its own tab.',
}

export const browserSerial = (): SerialLike | undefined => globalThis.navigator?.serial

/** Asks whether this browser has Web Serial and lets the page use it, without any prompt. Never rejects. */
export async function serialSupport({
  serial = browserSerial(),
}: {
  serial?: SerialLike
} = {}): Promise<SerialSupport> {
  const absent = globalThis.isSecureContext === false ? 'insecure-context' : 'unsupported-browser'
  let reason: keyof typeof MESSAGES | undefined = serial ? undefined : absent
  try {
    await serial?.getPorts()
  } catch (error) {
    if (/^Security/.test(String(error))) reason = 'blocked'
  }
  return reason ? { supported: false, reason, message: MESSAGES[reason] } : { supported: true }
}
