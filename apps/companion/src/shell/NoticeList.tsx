import { $ending } from '../session/session.js'
import { Icon } from '../ui/Icon.js'
import { useStore } from '../ui/use-store.js'
import { $notices, withdraw } from './notices.js'

/** Notices take room rather than float, so that none can cover an alert. */
export function NoticeList({ offDrive }: { offDrive: boolean }) {
  const notices = useStore($notices)
  const ending = useStore($ending)
  return (
    <>
      {offDrive && ending?.kind === 'lost' && (
        <p class="strip blind" role="alert">
          <b>No data</b> Connection lost
        </p>
      )}
      <div class="notices" aria-live="polite">
        {notices.toReversed().map(({ key, tone, text, action }) => (
          <div key={key} class={`notice ${tone}`}>
            <Icon name={tone} />
            <p>{text}</p>
            {action && (
              <button type="button" onClick={action.run}>
                {action.label}
              </button>
            )}
            <button type="button" class="plain" aria-label="Dismiss" onClick={() => withdraw(key)}>
              <Icon name="close" />
            </button>
          </div>
        ))}
      </div>
    </>
  )
}
