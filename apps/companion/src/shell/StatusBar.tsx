import { endSession, type Session } from '../session/session.js'
import { Icon } from '../ui/Icon.js'
import { useStore } from '../ui/use-store.js'

/** Says on every screen where the data comes from. */
export function StatusBar({ session }: { session: Session | null }) {
  if (session) return <SessionStatus session={session} />
  return (
    <div class="status">
      <b class="brand">v1esp</b>
      <span class="dim">Not connected</span>
    </div>
  )
}

function SessionStatus({ session }: { session: Session }) {
  const { real, source, title, stores } = session
  const { state, device } = useStore(stores.$status)
  const live = useStore(stores.$live)
  const legacy = useStore(stores.$legacy)
  return (
    <div class={real ? 'status' : 'status pretend'}>
      {real ? <Icon name={live ? 'bluetooth' : 'warning'} /> : <b class="badge">{source}</b>}
      <span class="device">{title ?? device?.name ?? (device ? 'Detector' : 'Connecting…')}</span>
      {live && !legacy && <Battery session={session} />}
      <button type="button" class="plain" onClick={() => endSession()}>
        {real ? (state === 'connecting' ? 'Cancel' : 'Disconnect') : `End ${source}`}
      </button>
    </div>
  )
}

function Battery({ session }: { session: Session }) {
  const { value, error } = useStore(session.stores.$battery)
  if (value === null || error) return null
  return (
    <span class="battery">
      <Icon name="battery" />
      <span class="unseen">Battery </span>
      {`${value.toFixed(1)} V`}
    </span>
  )
}
