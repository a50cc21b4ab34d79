import { useState } from 'preact/hooks'
import type { Session } from '../session/session.js'
import { Lazy } from '../ui/Lazy.js'
import { useStore } from '../ui/use-store.js'
import { modeName } from '../ui/words.js'

export type Control = 'Mode' | 'Volume' | 'Display'

const loadDialog = () => import('./ControlDialog.js')

/** Mode, volume and display at a glance. A tap opens the control, so that a bump in the road changes nothing. */
export function QuickControls({ session }: { session: Session }) {
  const { stores } = session
  const [control, setControl] = useState<Control | null>(null)
  const mode = useStore(stores.$mode)
  const volume = useStore(stores.$volume)
  const euro = useStore(stores.$euro)
  const displayOn = useStore(stores.$displayOn)
  const detector = useStore(stores.$detector)
  const usable = !!detector?.version && !detector.legacy && session.source !== 'replay'
  const values: [Control, string | null, boolean][] = [
    ['Mode', mode && modeName(mode, euro), usable],
    ['Volume', volume && `${volume.main} · muted ${volume.muted}`, usable && detector.capabilities.volume],
    ['Display', displayOn ? 'On' : 'Off', usable],
  ]
  return (
    <div class="quick">
      {values.map(([name, value, enabled]) => (
        <button key={name} type="button" disabled={!enabled} onClick={() => setControl(name)}>
          <small>{name}</small> {(detector && value) ?? '–'}
        </button>
      ))}
      {control && <Lazy load={loadDialog} props={{ session, control, onClose: () => setControl(null) }} />}
    </div>
  )
}
