import type { Threat } from '../session/scene.js'
import type { Assistance } from '../session/session.js'
import { BRIEFLY_MS, report, withdraw } from '../shell/notices.js'
import { Icon } from '../ui/Icon.js'
import { gigahertz } from '../ui/words.js'

const FAILED = 'The lockout was not changed.'

/** What one tap does to a threat's lockout, or null if it can't have one. */
export function lockAction(threat: Threat | undefined, assistance: Assistance | null) {
  if (!threat?.frequencyMHz || threat.photo || !assistance?.lockable.includes(threat.band)) return null
  const locked = assistance.excuses[threat.id]?.reason === 'lockout'
  return {
    label: locked ? 'Undo lockout' : 'Lock out',
    subject: `${threat.band} ${gigahertz(threat.frequencyMHz)}`,
    run() {
      try {
        assistance.assist[locked ? 'unlock' : 'lock'](threat.id)
        withdraw(FAILED)
      } catch (error) {
        report(FAILED, error, BRIEFLY_MS)
      }
    },
  }
}

export function LockButton({ threat, assistance }: { threat: Threat | undefined; assistance: Assistance }) {
  const action = lockAction(threat, assistance)
  return (
    <button type="button" class="lock" aria-disabled={!action} onClick={action?.run}>
      <Icon name="lock" />
      {action?.label ?? 'Lock out'}
    </button>
  )
}
