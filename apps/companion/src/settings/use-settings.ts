import type { SettingInfo, Settings, SettingsPatch } from '@v1esp/core'
import { useRef, useState } from 'preact/hooks'
import { changeDetector } from '../profiles/saved-state.js'
import type { Session } from '../session/session.js'
import { useStore } from '../ui/use-store.js'

/** The detector's settings, and a way to change one. While `current` is false, `settings` is only the last known. */
export function useSettings(session: Session) {
  const { value, loading, error } = useStore(session.stores.$settings)
  // The store reads again after a write, and until it has, the write's own read-back is the newer.
  const [readBack, setReadBack] = useState<{ settings: Settings; over: Settings | null } | null>(null)
  const settings = loading && readBack?.over === value ? readBack.settings : value
  const last = useRef(settings)
  last.current = settings ?? last.current

  const write = (key: string) => async (next: SettingInfo['choices'][number], say: (text: string) => void) => {
    const patch = { [key]: next } as SettingsPatch
    const settings = await changeDetector(session, say, () => session.client.updateSettings(patch))
    setReadBack({ settings, over: session.stores.$settings.get().value })
  }
  return { settings: last.current, current: !!settings, error, write }
}
