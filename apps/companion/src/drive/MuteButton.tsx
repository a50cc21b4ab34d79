import { useEffect, useState } from 'preact/hooks'
import type { Scene } from '../session/scene.js'
import type { Assistance, Session } from '../session/session.js'
import { BRIEFLY_MS, report, withdraw } from '../shell/notices.js'
import { Icon } from '../ui/Icon.js'

const EXCUSES = { lockout: 'Lockout', 'low-speed': 'Low speed' }

function whyMuted({ display }: Scene, assistance: Assistance | null) {
  if (assistance?.releasing) return 'Unmuting…'
  if (assistance?.mutedBy === 'assist') {
    return [...new Set(Object.values(assistance.excuses).map(({ reason }) => EXCUSES[reason]))].join(', ')
  }
  // The detector doesn't say whether its button, an accessory or, on older firmware, its own logic did it.
  return display?.autoMuted ? 'By the detector' : 'At the detector'
}

interface Props {
  session: Session
  scene: Scene
  assistance: Assistance | null
}

/** Says "Muted" only once the detector does. */
export function MuteButton({ session, scene, assistance }: Props) {
  const [attempt, setAttempt] = useState<'pending' | 'failed' | null>(null)
  const [ours, setOurs] = useState(false)
  const alerting = scene.kind === 'alert'
  const muted = (alerting || scene.kind === 'clear') && !!scene.display?.muted
  const verb = muted ? 'Unmute' : 'Mute'
  const replay = session.source === 'replay'
  const usable = !replay && (muted ? !scene.display?.legacy : alerting)

  // What was said of one state is not true of the next.
  useEffect(() => {
    setAttempt(null)
    if (!muted) setOurs(false)
  }, [muted, alerting])

  useEffect(() => setAttempt((old) => (old === 'failed' ? null : old)), [scene.threats[0]?.id])

  async function toggle() {
    if (!usable || attempt === 'pending') return
    const failure = `${verb} failed.`
    const { client, $scene } = session
    setAttempt('pending')
    withdraw(failure)
    try {
      const result = await (assistance?.assist ?? client)[muted ? 'unmute' : 'mute']()
      setOurs(result)
      setAttempt(result === muted && $scene.get().kind === 'alert' ? 'failed' : null)
    } catch (error) {
      setAttempt('failed')
      if (!session.signal.aborted) report(failure, error, BRIEFLY_MS)
    }
  }

  let label = muted ? 'Muted' : 'Mute'
  let note = muted ? (ours && assistance?.mutedBy !== 'assist' ? 'By you' : whyMuted(scene, assistance)) : ''
  if (muted && usable) note += ' · tap to unmute'
  if (replay && !muted) note = 'Not in a replay'
  if (attempt === 'pending') label = muted ? 'Unmuting…' : 'Muting…'
  if (attempt === 'failed') [label, note] = [muted ? 'Still muted' : 'Not muted', 'Tap to try again']

  return (
    <button
      type="button"
      class={`mute ${attempt ?? ''} ${muted ? 'muted' : ''}`}
      aria-disabled={!usable}
      onClick={toggle}
    >
      <Icon name={attempt === 'failed' ? 'warning' : muted ? 'muted' : 'sound'} />
      <b>{label}</b> {note && <small>{note}</small>}
    </button>
  )
}
