import type { Display } from '@v1esp/core'
import type { Threat } from '../session/scene.js'
import type { Assistance } from '../session/session.js'
import { Icon } from '../ui/Icon.js'
import { BANDS, DIRECTIONS, gigahertz, PHOTO_RADARS } from '../ui/words.js'

const HINDRANCES = { 'no-fix': 'No GPS fix', firmware: 'No auto-mute' }

interface Props {
  lead: Threat | undefined
  display: Display | null
  assistance: Assistance | null
}

/** The highest threat, as large as the screen allows. */
export function Readout({ lead, display, assistance }: Props) {
  const legacy = display?.legacy
  const tags = [
    lead?.junk && 'Junk',
    lead && assistance?.excuses[lead.id]?.reason === 'lockout' && 'Locked out',
    legacy ? 'Legacy mode: no frequencies' : lead?.id === 0 && 'No frequency yet',
    assistance?.hindrance && HINDRANCES[assistance.hindrance],
  ].filter((tag) => !!tag)
  const name = lead && BANDS[lead.band]

  return (
    <div class="readout">
      <p class="heading" aria-live="assertive" aria-atomic="true">
        {lead ? (
          <>
            {lead.frequencyMHz !== null && <b class="band">{name}</b>}{' '}
            {lead.frequencyMHz === null && <span class="unseen">{name} </span>}
            <span>
              {lead.direction !== 'unknown' && <Icon name={lead.direction} />}
              {DIRECTIONS[lead.direction]}
            </span>
          </>
        ) : (
          <span class="watching">
            <Icon name="check" />
            Scanning
          </span>
        )}
      </p>
      <p class="figure">{lead ? (lead.frequencyMHz === null ? name : gigahertz(lead.frequencyMHz)) : 'No alerts'}</p>
      <p class="tags">
        {lead?.photo && <b class="tag band">{`Photo radar${PHOTO_RADARS[lead.photo]}`}</b>}
        {tags.map((tag) => (
          <span key={tag} class="tag">
            {tag}
          </span>
        ))}
      </p>
    </div>
  )
}
