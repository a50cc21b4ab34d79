import { isBlind } from '../session/scene.js'
import type { Session } from '../session/session.js'
import { Icon } from '../ui/Icon.js'
import { useStore } from '../ui/use-store.js'
import { BANDS, DIRECTIONS, gigahertz } from '../ui/words.js'
import { BLINDNESS } from './Blind.js'
import { MuteButton } from './MuteButton.js'

/** The drive screen in one line, for wherever that is out of sight. Its height never changes. */
export function AlertStrip({ session }: { session: Session }) {
  const scene = useStore(session.$scene)
  const assistance = useStore(session.$assistance)
  const [lead, ...others] = scene.threats
  if (isBlind(scene.kind)) {
    const [headline, cause] = BLINDNESS[scene.kind]
    return (
      <p class="strip blind">
        <b>{headline}</b> {cause}
      </p>
    )
  }
  if (!lead) {
    return (
      <p class="strip watching">
        <Icon name="check" /> No alerts
      </p>
    )
  }
  return (
    <div class="strip alert" data-band={lead.band}>
      <b class="band">{BANDS[lead.band]}</b> {lead.frequencyMHz !== null && <b>{gigahertz(lead.frequencyMHz)}</b>}
      <Icon name={lead.direction} />
      <span class="unseen">{DIRECTIONS[lead.direction]}</span>
      {lead.photo ? <small>Photo</small> : others.length > 0 && <span>+{others.length}</span>}
      <MuteButton session={session} scene={scene} assistance={assistance} />
    </div>
  )
}
