import { EspError, hasCode } from '../errors.js'
import { asked } from './asked.js'
import { type LinkScope, type OpenedLink, openLink } from './link.js'
import type { Transport } from './types.js'

/** A platform where a person grants access to a device through a chooser. */
export interface ChooserPlatform<Device> {
  /** A device that the page chose. A failed tap doesn't replace it. */
  device?: Device
  /** Whether a person has just touched the page. Without that, a device that failed is tried again. */
  hasGesture(): boolean
  /** Looks for a device from an earlier visit. Returns no promise if there is none to look for. */
  recall(scope: LinkScope): Promise<Device | undefined> | undefined
  /** Opens the chooser, and rejects as the browser does. */
  choose(): Promise<Device>
  /** Rejects with `needs-chooser` or `permission-denied` if the device is of no more use. */
  connect(scope: LinkScope, device: Device): Promise<OpenedLink>
}

/** Where no client says which it is, an attempt this soon after a link or a retry has ended is a retry. */
const RETRY_GAP_MS = 3000

const needsChooser = (cause?: unknown) =>
  new EspError('needs-chooser', 'Tap Connect and choose the detector.', { cause })

/** Chromium gives most failures one of two names, so the message decides. Bluefy rejects with plain strings too. */
function explainChooser(cause: unknown): never {
  const text = String(cause)
  if (/gesture/.test(text)) throw needsChooser(cause)
  if (/^Security|^NotAllowed|denied|disabled|blocked/.test(text)) {
    throw new EspError('permission-denied', 'Allow Bluetooth for this site and this browser.', { cause })
  }
  if (/not (available|supported)/.test(text)) {
    throw new EspError('unavailable', 'This device has no Bluetooth that the browser can use.', { cause })
  }
  if (/^NotFound(?!.*exist)|cancel/i.test(text)) {
    throw new EspError('cancelled', 'No detector was chosen. Is Bluetooth on, and no other app using it?', { cause })
  }
  throw cause
}

/**
 * A transport that opens the chooser when it knows no device, or when the last tap failed to reach the one that it
 * knows, and never during a reconnect. `forget` ends any link with `needs-chooser` and returns the device let go.
 */
export function createChooserTransport<Device>(
  platform: ChooserPlatform<Device>,
): Transport & { forget(): Device | undefined } {
  let held = platform.device
  /** What we know has failed us, so the next tap gets the chooser. */
  let askNext = false
  /** Looking in vain may outlast a tap's right to a chooser, and must not use up the next tap's too. */
  let lookedInVain = false
  let retryUntil = 0
  const scopes = new Set<LinkScope>()

  async function find(scope: LinkScope, retry: boolean, tap: boolean) {
    if (held && !(tap && askNext)) return held
    if (retry) throw needsChooser()
    const recalling = !askNext && !(tap && lookedInVain) && platform.recall(scope)
    if (recalling) {
      const known = await scope.wait(recalling)
      if (known) return known
      lookedInVain = true
    }
    // Even with no gesture: a browser refuses by itself, and an injected platform may need none.
    return platform.choose().catch(explainChooser)
  }

  function forget() {
    const device = held
    for (const scope of scopes) scope.lose(needsChooser())
    held = undefined
    askNext = true
    retryUntil = 0
    return device
  }

  return {
    forget,
    open(sink, signal) {
      const retry = !(asked.get(signal) ?? performance.now() >= retryUntil)
      const tap = !retry && platform.hasGesture()
      let retryFollows = !tap && !!held
      return openLink(sink, signal, async (scope) => {
        scopes.add(scope)
        let device: Device | undefined
        scope.onEnd(() => {
          const { reason } = scope.signal
          scopes.delete(scope)
          retryUntil = retryFollows ? performance.now() + RETRY_GAP_MS : 0
          if (device && hasCode(reason, 'needs-chooser', 'permission-denied')) forget()
          if (tap && device !== platform.device && hasCode(reason, 'connect-failed')) askNext = true
        })
        held = device = await scope.wait(find(scope, retry, tap))
        const link = await scope.wait(platform.connect(scope, device))
        retryFollows = true
        askNext = false
        return link
      })
    },
  }
}
