import type { Threat } from '../session/scene.js'
import type { Assistance } from '../session/session.js'
import { Icon } from '../ui/Icon.js'
import { BANDS, DIRECTIONS, gigahertz } from '../ui/words.js'
import { lockAction } from './LockButton.js'

/** Above this many, rows shrink so that a full table of 15 fits, and are too small to tap. */
const ROOMY = 4

export function OtherAlerts({ threats, assistance }: { threats: readonly Threat[]; assistance: Assistance | null }) {
  const roomy = threats.length <= ROOMY
  return (
    <ul class={roomy ? 'others' : 'others dense'} aria-label="Other alerts">
      {threats.map((threat) => {
        const { id, band, frequencyMHz, direction, bars, photo, junk } = threat
        const action = roomy && lockAction(threat, assistance)
        const locked = assistance?.excuses[id]?.reason === 'lockout'
        const note = photo ? 'Photo' : junk ? 'Junk' : locked && 'Locked'
        return (
          <li key={id} data-band={band}>
            <p>
              <b>{BANDS[band]}</b> <span>{frequencyMHz !== null && gigahertz(frequencyMHz)}</span>
              {note && <small>{note}</small>}
              <Icon name={direction} />
              <span class="unseen">{` ${DIRECTIONS[direction]}, ${bars} bars `}</span>
              <i style={{ transform: `scaleX(${bars / 8})` }} />
            </p>
            {action && <button type="button" aria-label={`${action.label} ${action.subject}`} onClick={action.run} />}
          </li>
        )
      })}
    </ul>
  )
}
