import { stored } from '../data/tables.js'
import { $preferences } from '../preferences/preferences.js'
import type { Session } from '../session/session.js'
import { BRIEFLY_MS, notify, report } from '../shell/notices.js'
import { counted } from '../ui/words.js'
import { applyState, switchesEuro } from './detector-state.js'
import { changeDetector } from './saved-state.js'

const KEY = 'profile'

async function apply(session: Session, id: string) {
  const profile = (await stored.profiles.read()).rows.get(id)
  if (!profile) return
  const name = `Profile “${profile.name}”`
  const warn = (text: string) => notify({ key: KEY, tone: 'warning', text: `${name} ${text}` })
  if (session.client.detector?.legacy) return warn('was not applied: the detector is in Legacy mode.')
  if (switchesEuro(session, profile.state)) {
    return warn('was not applied: it switches Euro mode, which resets custom frequencies. Apply it from Profiles.')
  }
  const quietly = () => {}
  const results = await changeDetector(session, quietly, () => applyState(session, profile.state, quietly))
  const missed = results.filter(({ outcome }) => outcome !== 'changed')
  if (missed[0]) return warn(`was applied except for ${counted(missed.length, 'part')}. ${missed[0].text}`)
  notify({ key: KEY, tone: 'info', text: `${name} is applied.`, lifeMs: BRIEFLY_MS })
}

/** Once a session. After a dropout it would undo what the driver has changed since. */
export function applyOnConnect(session: Session) {
  const id = $preferences.get().profileOnConnect
  if (!id || session.source === 'replay') return undefined
  const { client, signal } = session
  const stop = client.on('display', (display) => {
    if (!display?.searching || !(client.detector?.version || display.legacy)) return
    stop()
    apply(session, id).catch((error) => signal.aborted || report('The profile was not applied.', error))
  })
  return stop
}
